//! What is wrong with a piece that the grammar refuses, and the words for it.

use std::ops::Range;

use pest::Parser;
use purview_frontend::parse_errors::expected_tokens;
use purview_frontend::phrases;

use super::lexer::{Kind, Token, Tokens, word_at};
use super::{Grammar, Rule, nesting, words};

pub(crate) struct Fault {
    pub(crate) place: Range<usize>,
    pub(crate) message: String,
    pub(crate) help: Option<&'static str>,
    /// The start of the first token that does not fit.
    pub(crate) misfit: usize,
    /// Whether the next piece starts at `misfit`, and this one is only cut short.
    pub(crate) is_cut_short: bool,
}

/// `rule` must fail on the text from `start`.
pub(crate) fn describe(rule: Rule, text: &str, start: usize) -> Fault {
    let reached = start + expected_tokens(|| Grammar::parse(rule, &text[start..]).err()).0;
    let (mut previous, mut found, mut open_braces) = (None, None, Vec::new());
    for token in Tokens::new(text, start) {
        if matches!(token.kind, Kind::UnclosedString | Kind::Endless) {
            return unclosed(text, token);
        } else if token.end > reached {
            found = Some(token);
            break;
        }
        match token.kind {
            Kind::Sign(b'{') => open_braces.push(token),
            Kind::Sign(b'}') => _ = open_braces.pop(),
            _ => {}
        }
        previous = Some(token);
    }
    if let (None, Some(brace)) = (found, open_braces.pop()) {
        return Fault { misfit: text.len(), ..Fault::at(brace, "this `{` is never closed".into()) };
    }
    // The grammar takes a keyword for a name, so it may have gone one token into the next piece.
    let starts_next = |token: &Token| {
        token.start > start
            && words::starts_piece(&text[token.start..token.end])
            && nesting::indentation(text, token.start).is_some()
    };
    if let Some(keyword) = previous.filter(|it| starts_next(it) && open_braces.is_empty()) {
        previous = Tokens::new(text, start).take_while(|it| it.start < keyword.start).last();
        found = Some(keyword);
    }
    let next_starts = found.as_ref().is_some_and(starts_next);
    let mut fault = match previous {
        Some(previous) => misfit(rule, text, start, previous, found),
        None => bad_start(rule, text, start, found),
    };
    fault.is_cut_short |= next_starts;
    if let Some((message, help)) = out_of_place(rule, text, start) {
        (fault.place, fault.message) = (start..start + word_at(text, start).len(), message);
        (fault.help, fault.is_cut_short) = (Some(help), false);
    }
    fault
}

impl Fault {
    fn at(token: Token, message: String) -> Self {
        let (place, misfit) = (token.start..token.end, token.start);
        Self { place, message, help: None, misfit, is_cut_short: false }
    }
}

fn unclosed(text: &str, token: Token) -> Fault {
    let (message, help) = match token.kind {
        _ if text[token.start..].starts_with('/') => ("this comment is never closed", None),
        Kind::Endless => ("this string is never closed", None),
        _ => (
            "this string is not closed on its line",
            Some("a string of several lines stands between `\"\"\"`"),
        ),
    };
    Fault { help, ..Fault::at(Token { end: token.start + 1, ..token }, message.into()) }
}

fn bad_start(rule: Rule, text: &str, start: usize, found: Option<Token>) -> Fault {
    let (expected, help) = match rule {
        Rule::definition if text[start..].starts_with('<') => {
            ("a definition", Some("templates are not read, only scripts"))
        }
        Rule::definition => (
            "a definition",
            Some("statements belong in a function; a variable is declared with `var`"),
        ),
        Rule::closing_while => ("`while`", None),
        _ => ("a statement", None),
    };
    let message = format!("expected {expected}, found {}", quoted(text, found));
    let token = found.unwrap_or(Token { kind: Kind::Word, start, end: start });
    Fault { help, ..Fault::at(token, message) }
}

fn misfit(rule: Rule, text: &str, start: usize, previous: Token, found: Option<Token>) -> Fault {
    // The blank keeps out whatever would only lengthen the last token.
    let accepted = format!("{} ", &text[start..previous.end]);
    let tried = expected_tokens(|| Grammar::parse(rule, &accepted).err()).1;
    let has = |token: &str| tried.iter().any(|it| it == token);
    let message = match expectation(&has) {
        Some(expected) => format!("expected {expected}, found {}", quoted(text, found)),
        None => format!("{} cannot stand here", quoted(text, found)),
    };
    let is_on_later_line = |it: &Token| {
        matches!(it.kind, Kind::Word | Kind::Sign(b'}'))
            && text[previous.end..it.start].contains(['\n', '\r'])
    };
    let first = word_at(text, start);
    match found.filter(|it| !is_on_later_line(it)) {
        Some(found) => {
            Fault { help: advice(rule, first, found, &has), ..Fault::at(found, message) }
        }
        // What is missing belongs at the end of the earlier line.
        None => Fault {
            place: text.floor_char_boundary(previous.end - 1)..previous.end,
            misfit: found.map_or(text.len(), |it| it.start),
            is_cut_short: has(";") && !matches!(first, "for" | "foreach"),
            ..Fault::at(previous, message)
        },
    }
}

fn expectation(has: &dyn Fn(&str) -> bool) -> Option<String> {
    if has("\\{") {
        return Some("an expression".to_owned());
    }
    let follows_operand = has("&&");
    let signs: &[&str] = if follows_operand && has(";") {
        &[")", ";"]
    } else if follows_operand {
        &[")", "]", "}", ":"]
    } else {
        &["(", ")", "{", "=", ",", ";", ":", "extends", "implements", "as", "var", "function"]
    };
    let name = has("a..z").then(|| "a name".to_owned());
    let signs = signs.iter().filter(|it| has(it)).map(|it| format!("`{it}`"));
    let items: Vec<String> = name.into_iter().chain(signs).collect();
    (!items.is_empty()).then(|| phrases::alternatives(&items))
}

fn quoted(text: &str, token: Option<Token>) -> String {
    const LONGEST: usize = 40;
    let Some(token) = token else { return "the end of the file".to_owned() };
    let written = &text[token.start..token.end];
    match (token.kind, written.chars().next()) {
        (Kind::Text | Kind::TextBeforeCode, Some('}')) => "`}`".to_owned(),
        (Kind::Text | Kind::TextBeforeCode, _) => "a string".to_owned(),
        (Kind::Sign(_), Some(sign)) if !sign.is_ascii_graphic() => {
            format!("the character U+{:04X}", u32::from(sign))
        }
        _ => format!("`{}`", &written[..written.floor_char_boundary(LONGEST)]),
    }
}

fn advice(
    rule: Rule,
    first: &str,
    found: Token,
    has: &dyn Fn(&str) -> bool,
) -> Option<&'static str> {
    match found.kind {
        Kind::Sign(b'=') if rule == Rule::statement && first == "var" && has(";") => Some(
            "in a function `var` marks one name, and starts no list; write a statement for each",
        ),
        Kind::Sign(b'=') if has("&&") => {
            Some("an assignment is a statement of its own; to compare, write `==`")
        }
        Kind::Sign(b'{') if has("\\{") => Some("a list starts with `\\{`"),
        _ => None,
    }
}

/// A piece whose first word shows that it is in the wrong place, whatever follows.
fn out_of_place(rule: Rule, text: &str, start: usize) -> Option<(String, &'static str)> {
    let mut tokens = Tokens::new(text, start);
    let (first, second) = (word_at(text, start), tokens.nth(1)?);
    let is_definition = words::is_definition_only(first)
        && matches!(second.kind, Kind::Word | Kind::Text)
        && rule == Rule::statement;
    is_definition.then(|| {
        let help = "move it to the module or to a class";
        (format!("`{first}` cannot start a definition inside a function"), help)
    })
}
