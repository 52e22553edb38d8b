//! Turns a failed parse into a syntax error message.

use std::ops::Range;

use pest::Parser;
use purview_frontend::parse_errors::expected_tokens;
use purview_frontend::phrases;

use super::scan::ERROR_PLACEHOLDER;
use super::{Grammar, Rule, first_word, is_inner_keyword, is_keyword, is_name_byte, starts_name};

/// A syntax error. Its offsets are relative to the code that was parsed.
pub(crate) struct SyntaxError {
    pub(crate) at: Range<usize>,
    /// `None` if the scanner has already reported the cause.
    pub(crate) message: Option<String>,
    pub(crate) help: Option<&'static str>,
    /// Where the next statement may start.
    pub(crate) resume: usize,
}

/// Explains why `code` does not match `rule`.
pub(crate) fn diagnose(rule: Rule, code: &str) -> SyntaxError {
    let (position, candidates) = expected_tokens(|| Grammar::parse(rule, code).err());
    let has = |token: &str| candidates.iter().any(|it| it == token);
    let position = code.floor_char_boundary(position);
    let resume = statement_end(code, position);
    if code[..position].ends_with('\\') && has("(") {
        let escape = position - 1..code.ceil_char_boundary(position + 1);
        let message = format!("`{}` is not an escape", &code[escape.clone()]);
        let help = Some("write `\\\\` for a backslash, or use a `$\"...\"` string");
        return SyntaxError { at: escape, message: Some(message), help, resume };
    }
    // The grammar accepts a keyword as a name, so the parse fails only after it.
    let before = code[..position].trim_ascii_end();
    let word_start = before.bytes().rposition(|it| !is_name_byte(it)).map_or(0, |it| it + 1);
    let word = &before[word_start..];
    let is_reserved = (word_start > 0 || rule == Rule::expression_statement)
        && is_keyword(word)
        && !is_inner_keyword(word);
    let start = match is_reserved {
        true => word_start,
        false => code.len() - code[position..].trim_ascii_start().len(),
    };
    let (found, previous_end) = (first_token(&code[start..]), code[..start].trim_ascii_end().len());
    let expected = if is_reserved { None } else { expectation(&has) };
    let at = start..start + found.len();
    if previous_end > 0 && (found.is_empty() || code[previous_end..start].contains('\n')) {
        let message = match expected {
            Some(expected) => format!("expected {expected} before the end of the line"),
            None => "this line is not complete".to_owned(),
        };
        let at = code.floor_char_boundary(previous_end - 1)..previous_end;
        let resume = if found.starts_with([')', ']']) { statement_end(code, start) } else { start };
        return SyntaxError { at, message: Some(message), help: None, resume };
    }
    let message = match expected {
        _ if found.as_bytes() == [ERROR_PLACEHOLDER] => None,
        _ if is_keyword(found) => Some(misplaced_keyword(found)),
        Some(expected) => Some(format!("expected {expected}, found {}", describe(found))),
        None => Some(format!("expected the end of the statement, found {}", describe(found))),
    };
    let help = match code[..resume].contains('\u{A0}') {
        true => Some("this line has a no-break space, which Gentee reads as a letter"),
        false => help_for(rule, found),
    };
    SyntaxError { at, message, help, resume }
}

pub(crate) fn misplaced_keyword(keyword: &str) -> String {
    format!("`{keyword}` is a keyword, and cannot be used here")
}

/// Describes the token that `code` starts with, for a message.
pub(crate) fn describe(code: &str) -> String {
    match first_token(code) {
        "\"" => "a string".to_owned(),
        token => phrases::quoted(token),
    }
}

/// The first line end from `position` on that does not follow a comma or an operator.
fn statement_end(code: &str, position: usize) -> usize {
    let mut end = position;
    for line in code[position..].split_inclusive('\n') {
        end += line.len();
        let line = line.trim_ascii_end();
        if !line.ends_with([',', '&', '|', '@', '(']) && !line.ends_with(" +") {
            break;
        }
    }
    end
}

fn expectation(has: &dyn Fn(&str) -> bool) -> Option<String> {
    if has("%{") {
        return Some("an expression".to_owned());
    } else if has("'") {
        return Some("hexadecimal numbers or the closing `'`".to_owned());
    }
    let follows_operand = has("&&");
    let wants_name = has("$") && !follows_operand || has("a..z") && !has("0..9");
    let mut items = Vec::from_iter(wants_name.then(|| "a name".to_owned()));
    if has("\"") && !follows_operand {
        items = vec!["a string".to_owned()];
    }
    let tokens: &[&str] = match (follows_operand, wants_name) {
        (true, _) => &[",", ")", "]", "}"],
        (false, true) => &[")", ">"],
        (false, false) if has(",") || has(")") || has("]") || has("}") => &[",", ")", "]", "}"],
        (false, false) => &["(", ">", "."],
    };
    items.extend(tokens.iter().filter(|it| has(it)).map(|it| format!("`{it}`")));
    (!items.is_empty()).then(|| phrases::alternatives(&items))
}

fn help_for(rule: Rule, found: &str) -> Option<&'static str> {
    match (rule, found) {
        (_, "else" | "elif") => {
            Some("a `:` block lasts to the end of its line, so start this on the next one")
        }
        (_, "?") => Some("a conditional expression is written `?( condition, first, second )`"),
        (Rule::variables, "=" | ".") => {
            Some("a statement that starts with the name of a type is a declaration")
        }
        (Rule::variables, _) if starts_name(found) && !is_keyword(found) => {
            Some("after an initial value, the next variable needs a comma")
        }
        _ => None,
    }
}

fn first_token(code: &str) -> &str {
    match first_word(code) {
        "" if code.starts_with('$') => &code[..1 + first_word(&code[1..]).len()],
        "" => &code[..code.len().min(1)],
        word => word,
    }
}
