//! `FormatStr`, which follows C's `printf`.

use ecow::EcoString;
use purview_frontend::numbers::Printf;

use super::Call;
use crate::runtime::{Result, Value};
use crate::syntax::operator::bits;

const MAX_WIDTH: usize = 1000;

/// A format specifier: the flags, width, precision and conversion letter after a `%`.
struct Specifier<'text> {
    flags: &'text str,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

/// Fails if a width or a precision is too large.
pub(super) fn check_width(call: &Call, width: usize) -> Result<usize> {
    if width > MAX_WIDTH {
        return call.unsupported(&format!("with a width above {MAX_WIDTH}"));
    }
    Ok(width)
}

pub(super) fn format_string(call: &mut Call) -> Result {
    let (template, mut result, mut argument) = (call.text(0)?, EcoString::new(), 0);
    let mut rest = template.as_str();
    while let Some((plain, after)) = rest.split_once('%') {
        call.append(&mut result, plain)?;
        let Some((specifier, after)) = Specifier::parse(after) else {
            return call.error("has a `%` without a letter; write `%%` for a percent sign");
        };
        argument += usize::from(specifier.letter != '%');
        let field = specifier.apply(call, argument)?;
        call.append(&mut result, &field)?;
        rest = after;
    }
    call.append(&mut result, rest).map(|()| Value::Text(result))
}

impl<'text> Specifier<'text> {
    /// Returns the specifier and the text after it.
    fn parse(text: &'text str) -> Option<(Self, &'text str)> {
        let count = |text: &'text str| {
            let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
            (if digits.is_empty() { 0 } else { digits.parse().unwrap_or(usize::MAX) }, rest)
        };
        let (flags, rest) = text.split_at(text.find(|it| !"-+ 0".contains(it))?);
        let (width, rest) = count(rest);
        let precision = rest.strip_prefix('.').map(count);
        let mut rest = precision.map_or(rest, |it| it.1).chars();
        let specifier =
            Self { flags, width, precision: precision.map(|it| it.0), letter: rest.next()? };
        Some((specifier, rest.as_str()))
    }

    fn apply(&self, call: &mut Call, argument: usize) -> Result<String> {
        check_width(call, self.width.max(self.precision.unwrap_or(0)))?;
        let (digits, decimals) = (self.precision.unwrap_or(1), self.precision.unwrap_or(6));
        let text = match self.letter {
            '%' => return Ok("%".into()),
            's' => {
                call.text(argument)?.chars().take(self.precision.unwrap_or(usize::MAX)).collect()
            }
            'c' => char::from(call.integer(argument)? as u8).into(),
            'd' | 'i' => {
                let number = call.integer(argument)?;
                format!("{}{:0digits$}", if number < 0 { "-" } else { "" }, number.unsigned_abs())
            }
            'u' => format!("{:0digits$}", bits(call.number(argument)?)),
            'o' => format!("{:0digits$o}", bits(call.number(argument)?)),
            'x' | 'X' => format!("{:0digits$x}", bits(call.number(argument)?)),
            'f' => Printf::Standard.fixed(call.number(argument)?, decimals),
            'e' | 'E' => Printf::Standard.scientific(call.number(argument)?, decimals),
            'g' | 'G' => Printf::Standard.general(call.number(argument)?, decimals),
            other => return call.unsupported(&format!("with `%{}`", other.escape_debug())),
        };
        Ok(self.padded(if self.letter.is_ascii_uppercase() {
            text.to_ascii_uppercase()
        } else {
            text
        }))
    }

    fn padded(&self, mut text: String) -> String {
        let (has, is_one_of) =
            (|flag| self.flags.contains(flag), |it: &str| it.contains(self.letter));
        if is_one_of("dieEfgG") && !text.starts_with('-') {
            let sign = ['+', ' '].into_iter().find(|it| has(*it));
            sign.into_iter().for_each(|it| text.insert(0, it));
        }
        let missing = self.width.saturating_sub(text.chars().count());
        let takes_zeros = is_one_of("eEfgG") || is_one_of("diuoxX") && self.precision.is_none();
        let (at, filler) = if has('-') {
            (text.len(), " ")
        } else if has('0') && takes_zeros {
            (usize::from(text.starts_with(['-', '+', ' '])), "0")
        } else {
            (0, " ")
        };
        text.insert_str(at, &filler.repeat(missing));
        text
    }
}
