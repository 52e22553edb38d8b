//! Builds the error message for a fragment that the grammar rejects.

use std::ops::Range;

use pest::Parser;
use purview_frontend::parse_errors::expected_tokens;
use purview_frontend::phrases;

use super::lexer::{Kind, Lexer, Token, word_at};
use super::{Grammar, Rule, keywords, nesting};

pub(crate) struct SyntaxError {
    pub(crate) range: Range<usize>,
    pub(crate) message: String,
    pub(crate) help: Option<&'static str>,
    /// The offset of the first unexpected token.
    pub(crate) unexpected_start: usize,
    /// Whether this fragment only lacks its end, so that the next one starts at `unexpected_start`.
    pub(crate) is_incomplete: bool,
}

/// Describes why `rule` fails on the text at `start`. Call this only after it has failed there.
pub(crate) fn describe(rule: Rule, text: &str, start: usize) -> SyntaxError {
    let reached = start + expected_tokens(|| Grammar::parse(rule, &text[start..]).err()).0;
    let (mut previous, mut found, mut open_braces) = (None, None, Vec::new());
    for token in Lexer::new(text, start) {
        if matches!(token.kind, Kind::UnclosedString | Kind::UnclosedMultiline) {
            return unclosed(text, token);
        } else if token.end > reached {
            found = Some(token);
            break;
        }
        match token.kind {
            Kind::Punctuation(b'{') => open_braces.push(token),
            Kind::Punctuation(b'}') => _ = open_braces.pop(),
            _ => {}
        }
        previous = Some(token);
    }
    if let (None, Some(brace)) = (found, open_braces.pop()) {
        return SyntaxError {
            unexpected_start: text.len(),
            ..SyntaxError::at(brace, "this `{` is never closed".into())
        };
    }
    // The grammar accepts a keyword as a name, so it may have consumed one token of the next
    // fragment.
    let starts_next_fragment = |token: &Token| {
        token.start > start
            && keywords::starts_fragment(&text[token.start..token.end])
            && nesting::indentation(text, token.start).is_some()
    };
    if let Some(keyword) = previous.filter(|it| starts_next_fragment(it) && open_braces.is_empty())
    {
        previous = Lexer::new(text, start).take_while(|it| it.start < keyword.start).last();
        found = Some(keyword);
    }
    let is_at_next_fragment = found.as_ref().is_some_and(starts_next_fragment);
    let mut error = match previous {
        Some(previous) => unexpected_token(rule, text, start, previous, found),
        None => unexpected_first_token(rule, text, start, found),
    };
    error.is_incomplete |= is_at_next_fragment;
    if let Some((message, help)) = misplaced_definition(rule, text, start) {
        (error.range, error.message) = (start..start + word_at(text, start).len(), message);
        (error.help, error.is_incomplete) = (Some(help), false);
    }
    error
}

impl SyntaxError {
    fn at(token: Token, message: String) -> Self {
        let (range, unexpected_start) = (token.start..token.end, token.start);
        Self { range, message, help: None, unexpected_start, is_incomplete: false }
    }
}

fn unclosed(text: &str, token: Token) -> SyntaxError {
    let (message, help) = match token.kind {
        _ if text[token.start..].starts_with('/') => ("this comment is never closed", None),
        Kind::UnclosedMultiline => ("this string is never closed", None),
        _ => (
            "this string is not closed on its line",
            Some("enclose a multi-line string in `\"\"\"`"),
        ),
    };
    SyntaxError { help, ..SyntaxError::at(Token { end: token.start + 1, ..token }, message.into()) }
}

fn unexpected_first_token(
    rule: Rule,
    text: &str,
    start: usize,
    found: Option<Token>,
) -> SyntaxError {
    let (expected, help) = match rule {
        Rule::definition if text[start..].starts_with('<') => {
            ("a definition", Some("templates are not supported, only scripts"))
        }
        Rule::definition => (
            "a definition",
            Some("statements belong in a function; a variable is declared with `var`"),
        ),
        Rule::closing_while => ("`while`", None),
        _ => ("a statement", None),
    };
    let message = format!("expected {expected}, found {}", describe_token(text, found));
    let token = found.unwrap_or(Token { kind: Kind::Word, start, end: start });
    SyntaxError { help, ..SyntaxError::at(token, message) }
}

fn unexpected_token(
    rule: Rule,
    text: &str,
    start: usize,
    previous: Token,
    found: Option<Token>,
) -> SyntaxError {
    // The trailing space excludes characters that would only extend the last token.
    let accepted = format!("{} ", &text[start..previous.end]);
    let tried = expected_tokens(|| Grammar::parse(rule, &accepted).err()).1;
    let is_expected = |token: &str| tried.iter().any(|it| it == token);
    let message = match describe_expected(&is_expected) {
        Some(expected) => format!("expected {expected}, found {}", describe_token(text, found)),
        None => format!("{} is not allowed here", describe_token(text, found)),
    };
    let is_on_later_line = |it: &Token| {
        matches!(it.kind, Kind::Word | Kind::Punctuation(b'}'))
            && text[previous.end..it.start].contains(['\n', '\r'])
    };
    let first = word_at(text, start);
    match found.filter(|it| !is_on_later_line(it)) {
        Some(found) => SyntaxError {
            help: help_for(rule, first, found, &is_expected),
            ..SyntaxError::at(found, message)
        },
        // The missing token belongs at the end of the previous line.
        None => SyntaxError {
            range: text.floor_char_boundary(previous.end - 1)..previous.end,
            unexpected_start: found.map_or(text.len(), |it| it.start),
            is_incomplete: is_expected(";") && !matches!(first, "for" | "foreach"),
            ..SyntaxError::at(previous, message)
        },
    }
}

fn describe_expected(is_expected: &dyn Fn(&str) -> bool) -> Option<String> {
    if is_expected("\\{") {
        return Some("an expression".to_owned());
    }
    let follows_operand = is_expected("&&");
    let punctuation: &[&str] = if follows_operand && is_expected(";") {
        &[")", ";"]
    } else if follows_operand {
        &[")", "]", "}", ":"]
    } else {
        &["(", ")", "{", "=", ",", ";", ":", "extends", "implements", "as", "var", "function"]
    };
    let name = is_expected("a..z").then(|| "a name".to_owned());
    let punctuation = punctuation.iter().filter(|it| is_expected(it)).map(|it| format!("`{it}`"));
    let items: Vec<String> = name.into_iter().chain(punctuation).collect();
    (!items.is_empty()).then(|| phrases::alternatives(&items))
}

fn describe_token(text: &str, token: Option<Token>) -> String {
    let Some(token) = token else { return "the end of the file".to_owned() };
    let source_text = &text[token.start..token.end];
    match (token.kind, source_text.chars().next()) {
        (Kind::String | Kind::StringBeforeCode, Some('}')) => "`}`".to_owned(),
        (Kind::String | Kind::StringBeforeCode, _) => "a string".to_owned(),
        (Kind::Punctuation(_), Some(character)) if !character.is_ascii_graphic() => {
            format!("the character U+{:04X}", u32::from(character))
        }
        _ => phrases::quoted(source_text),
    }
}

fn help_for(
    rule: Rule,
    first: &str,
    found: Token,
    is_expected: &dyn Fn(&str) -> bool,
) -> Option<&'static str> {
    match found.kind {
        Kind::Punctuation(b'=')
            if rule == Rule::statement && first == "var" && is_expected(";") =>
        {
            Some("in a function, `var` declares only one name; write a separate statement for each")
        }
        Kind::Punctuation(b'=') if is_expected("&&") => {
            Some("an assignment is a statement, not an expression; to compare, write `==`")
        }
        Kind::Punctuation(b'{') if is_expected("\\{") => Some("a list starts with `\\{`"),
        _ => None,
    }
}

/// Returns a message and a help text if the fragment is a definition that a function cannot
/// contain.
fn misplaced_definition(rule: Rule, text: &str, start: usize) -> Option<(String, &'static str)> {
    let mut tokens = Lexer::new(text, start);
    let (first, second) = (word_at(text, start), tokens.nth(1)?);
    let is_definition = keywords::is_definition_only(first)
        && matches!(second.kind, Kind::Word | Kind::String)
        && rule == Rule::statement;
    is_definition.then(|| {
        let help = "move it to the module or to a class";
        (format!("`{first}` cannot start a definition inside a function"), help)
    })
}
