//! Splits the arguments of a macro call.

use super::cursor::Cursor;
use super::token::{Token, sym};

pub(super) struct Arguments {
    pub(super) values: Vec<Vec<Token>>,
    /// The number of tokens in the list, including its parentheses.
    pub(super) length: usize,
}

/// Reads the list whose `(` is at lookahead position `ahead`. Returns `None` if it is not closed.
pub(super) fn split(cursor: &impl Cursor, ahead: usize) -> Option<Arguments> {
    let (mut values, mut value) = (Vec::new(), Vec::new());
    let (mut at, mut depth) = (ahead + 1, 0usize);
    // After one unclosed `<`, no later one is searched for its `>`.
    let mut may_close = true;
    loop {
        let token = cursor.peek(at)?;
        at += 1;
        let opens_angle =
            token.symbol == sym::LESS && value.is_empty() && !ends_argument(cursor, at);
        let angle_end = (opens_angle && may_close).then(|| closing_angle(cursor, at)).flatten();
        may_close &= !opens_angle || angle_end.is_some();
        match token.symbol {
            _ if let Some(end) = angle_end => {
                // Protect the argument's commas, in case it is passed on to another macro.
                let mut parens = 0;
                for inner in (at..end).filter_map(|index| cursor.peek(index)) {
                    parens += i32::from(inner.symbol == sym::OPEN_PAREN)
                        - i32::from(inner.symbol == sym::CLOSE_PAREN);
                    let is_top_level = inner.symbol == sym::COMMA && parens == 0;
                    value.push(if is_top_level { inner.with(sym::INNER_COMMA) } else { inner });
                }
                at = end + 1;
                continue;
            }
            sym::COMMA | sym::CLOSE_PAREN if depth == 0 => {
                values.push(std::mem::take(&mut value));
                if token.symbol == sym::CLOSE_PAREN {
                    return Some(Arguments { values, length: at - ahead });
                }
                continue;
            }
            sym::OPEN_PAREN | sym::OPEN_BRACE => depth += 1,
            sym::CLOSE_PAREN | sym::CLOSE_BRACE => depth = depth.checked_sub(1)?,
            _ => {}
        }
        value.push(token);
    }
}

/// The position of the `>` that ends an argument in angle brackets whose text begins at `start`.
fn closing_angle(cursor: &impl Cursor, start: usize) -> Option<usize> {
    let mut depth = 0usize;
    for at in start.. {
        match cursor.peek(at)?.symbol {
            sym::GREATER if depth == 0 && ends_argument(cursor, at + 1) => return Some(at),
            sym::OPEN_PAREN => depth += 1,
            sym::CLOSE_PAREN => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

fn ends_argument(cursor: &impl Cursor, at: usize) -> bool {
    matches!(cursor.symbol(at), sym::COMMA | sym::CLOSE_PAREN)
}
