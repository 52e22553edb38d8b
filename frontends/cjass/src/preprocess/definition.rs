//! Parses what follows `define`, `setdef` and `undef`.

use super::Session;
use super::cursor::Cursor;
use super::macros::{Body, Macro};
use super::token::{Symbol, Token, is_word_character, sym};
use crate::shared::rule::Cjass;

/// How far to look for the `>` that ends a macro name in angle brackets.
const MAX_NAME_TOKENS: usize = 64;

/// Parses one definition, or a block of them. `keyword` has already been consumed.
pub(super) fn definitions(
    session: &mut Session,
    cursor: &mut impl Cursor,
    keyword: Token,
) -> Vec<Macro> {
    let is_private = cursor.eat(sym::PRIVATE);
    let newlines = cursor.newlines(0);
    let closer = if cursor.symbol(newlines) == sym::OPEN_BRACE {
        cursor.skip(newlines + 1);
        sym::CLOSE_BRACE
    } else if newlines > 0 {
        sym::END_DEFINE
    } else {
        return definition(session, cursor, keyword, is_private).into_iter().collect();
    };
    let mut found = Vec::new();
    while !session.notes.is_aborted && !cursor.eat(closer) {
        match cursor.peek(0) {
            Some(token) if token.ends_statement() => cursor.skip(1),
            Some(token) if token.symbol != sym::CLOSE_BRACE => {
                let Some(next) = definition(session, cursor, token, is_private) else {
                    if closer == sym::END_DEFINE
                        && cursor.search(session, |it| it == closer).is_none()
                    {
                        session.notes.is_aborted = true;
                        break;
                    }
                    continue;
                };
                found.push(next);
            }
            _ => {
                let closer = if closer == sym::END_DEFINE { "enddefine" } else { "}" };
                let message = format!("this block of macros has no closing `{closer}`");
                session.error(Cjass::UnclosedBlock, keyword, message);
                session.notes.is_aborted = true;
                break;
            }
        }
    }
    found
}

fn definition(
    session: &mut Session,
    cursor: &mut impl Cursor,
    near: Token,
    is_private: bool,
) -> Option<Macro> {
    let has_name_after = !matches!(cursor.symbol(1), sym::EQUALS | sym::NEWLINE | sym::OPEN_PAREN);
    let is_private = is_private || (has_name_after && cursor.eat(sym::PRIVATE));
    if has_name_after {
        cursor.eat(sym::PUBLIC);
    }
    let parsed = header(session, cursor).and_then(|(name, parameters, has_body)| {
        let body = if has_body { body(session, cursor)? } else { Vec::new() };
        Ok(Macro {
            name,
            parameters,
            body: Body::Tokens(body),
            scope: None,
            is_private,
            is_built_in: false,
        })
    });
    parsed
        .inspect_err(|expected| {
            let at = cursor.peek(0).unwrap_or(near);
            if at.symbol != sym::POISON {
                session.error(Cjass::Macro, at, format!("expected {expected}"));
            }
            session.notes.is_partial = true;
            cursor.statement(session);
        })
        .ok()
}

type Header = (Vec<Token>, Option<Vec<Symbol>>, bool);

/// Parses a macro's name and parameters. Also returns whether a body follows.
fn header(session: &mut Session, cursor: &mut impl Cursor) -> Result<Header, &'static str> {
    let (name, consumed_equals) = name(session, cursor)?;
    if consumed_equals {
        return Ok((name, None, true));
    }
    let mut parameters = None;
    if cursor.eat(sym::OPEN_PAREN) {
        let list: &mut Vec<Symbol> = parameters.insert(Vec::new());
        while !cursor.eat(sym::CLOSE_PAREN) {
            if !list.is_empty() && !cursor.eat(sym::COMMA) {
                return Err("`,` or `)` after the macro's parameter");
            }
            // A number is allowed too: the standard `cj_array.j` uses one to distinguish overloads.
            let word = cursor.peek(0).filter(|it| session.text(*it).starts_with(is_word_character));
            list.push(word.ok_or("the name of a parameter")?.symbol);
            cursor.skip(1);
        }
    }
    match cursor.symbol(0) {
        sym::EQUALS => Ok((name, parameters, cursor.eat(sym::EQUALS))),
        sym::OPEN_BRACE => Ok((name, parameters, true)),
        sym::NEWLINE | sym::SEMICOLON | sym::CLOSE_BRACE | sym::STOP => {
            Ok((name, parameters, false))
        }
        _ => Err("`=` after the macro's name"),
    }
}

/// Parses a macro name, which is a word or tokens in angle brackets. Also returns whether the
/// closing bracket was lexed as `>=`, so that the `=` has been consumed too.
pub(super) fn name(
    session: &mut Session,
    cursor: &mut impl Cursor,
) -> Result<(Vec<Token>, bool), &'static str> {
    const EXPECTED: &str = "the name of a macro: a word, or several in `<` and `>`";
    if cursor.eat(sym::LESS) {
        let closes = |at| {
            let may_end_name = matches!(
                cursor.symbol(at + 1),
                sym::EQUALS
                    | sym::OPEN_PAREN
                    | sym::NEWLINE
                    | sym::SEMICOLON
                    | sym::CLOSE_BRACE
                    | sym::STOP
            );
            cursor.symbol(at) == sym::GREATER_EQUAL
                || (cursor.symbol(at) == sym::GREATER && may_end_name)
        };
        let length = (1..)
            .take_while(|at| cursor.symbol(*at) != sym::STOP && cursor.symbol(at - 1) != sym::STOP)
            .take(MAX_NAME_TOKENS)
            .find(|at| closes(*at))
            .ok_or(EXPECTED)?;
        let name = (0..length).filter_map(|_| cursor.advance()).collect();
        return Ok((name, cursor.advance().is_some_and(|it| it.symbol == sym::GREATER_EQUAL)));
    }
    let mut word = cursor.peek(0).filter(|it| session.symbols.is_word(*it)).ok_or(EXPECTED)?;
    cursor.skip(1);
    while cursor.eat(sym::PASTE) {
        let next = cursor.advance().ok_or(EXPECTED)?;
        let joined = format!("{}{}", session.text(word), session.text(next));
        word.symbol = session.symbols.intern(&joined);
    }
    Ok((vec![word], false))
}

fn body(session: &mut Session, cursor: &mut impl Cursor) -> Result<Vec<Token>, &'static str> {
    let newlines = cursor.newlines(0);
    if cursor.symbol(newlines) != sym::OPEN_BRACE {
        let mut tokens = cursor.statement(session);
        if let [first, _, .., last] = tokens[..]
            && (first.symbol, last.symbol) == (sym::LESS, sym::GREATER)
        {
            tokens = tokens[1..tokens.len() - 1].to_vec();
        }
        return Ok(tokens);
    }
    cursor.skip(newlines);
    let mut depth = 0;
    let closer = cursor.search(session, |symbol| {
        depth += i32::from(symbol == sym::OPEN_BRACE) - i32::from(symbol == sym::CLOSE_BRACE);
        depth == 0
    });
    let closer = closer.ok_or("a `}` to close this macro's body")?;
    let tokens: Vec<Token> = (0..=closer).filter_map(|_| cursor.advance()).collect();
    // Trim the line breaks at both ends, so that the macro can be used in the middle of a line.
    let inner = &tokens[1..closer];
    let start = inner.iter().position(|it| it.symbol != sym::NEWLINE).unwrap_or(inner.len());
    let end = inner.iter().rposition(|it| it.symbol != sym::NEWLINE).map_or(start, |it| it + 1);
    Ok(inner[start..end].to_vec())
}
