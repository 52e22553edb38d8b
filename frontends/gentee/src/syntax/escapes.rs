//! Decodes the escapes of a string or binary literal into bytes.

use pest::Parser;

use super::{Grammar, Number, Rule};

/// Describes a feature that cannot be decoded.
type Unsupported = &'static str;

const FILE: Unsupported = "embedding a file with `\\<`";
const NUMBER: Unsupported = "this form of binary data";

/// Decodes the pieces between the interpolations of one literal, in order.
pub(crate) struct Decoder {
    pub(crate) rule: Rule,
    /// The radix of the numbers in binary data.
    radix: u32,
    /// The size of those numbers in bytes.
    width: usize,
}

impl Decoder {
    pub(crate) fn new(rule: Rule) -> Self {
        Self { rule, radix: 16, width: 1 }
    }

    /// `piece` must contain no interpolated code or macro.
    pub(crate) fn decode(&mut self, piece: &str) -> Result<Vec<u8>, Unsupported> {
        match self.rule {
            Rule::path => Ok(piece.replace("$$", "$").replace("\"\"", "\"").into_bytes()),
            Rule::binary => self.binary(piece),
            _ => string(piece),
        }
    }

    fn binary(&mut self, mut rest: &str) -> Result<Vec<u8>, Unsupported> {
        let mut bytes = Vec::new();
        loop {
            rest = rest.trim_start_matches(|it| it <= ' ' || it == ',' || it == ';');
            rest = match rest.as_bytes() {
                [] => return Ok(bytes),
                [b'\\', b'"', ..] => {
                    let (text, after) = split(&rest[2..], "\"");
                    bytes.extend(text.bytes());
                    after
                }
                [b'\\', b'*', ..] => split(&rest[2..], "*\\").1,
                [b'\\', b'\r' | b'\n', ..] => &rest[2..],
                [b'\\', b'<', ..] => return Err(FILE),
                [b'\\', letter @ (b'h' | b'i'), after @ ..] => {
                    let width = after.first().filter(|it| b"248".contains(it));
                    self.radix = if *letter == b'h' { 16 } else { 10 };
                    self.width = width.map_or(1, |it| (it - b'0').into());
                    &rest[2 + usize::from(width.is_some())..]
                }
                _ if self.radix == 16 => self.hexadecimal(rest, &mut bytes).ok_or(NUMBER)?,
                _ => self.decimal(rest, &mut bytes).ok_or(NUMBER)?,
            };
        }
    }

    /// Reads one number, of at most `width` bytes. Returns the text after it.
    fn hexadecimal<'t>(&self, text: &'t str, bytes: &mut Vec<u8>) -> Option<&'t str> {
        let length = text.bytes().take(2 * self.width).take_while(u8::is_ascii_hexdigit).count();
        bytes.extend(&u64::from_str_radix(&text[..length], 16).ok()?.to_le_bytes()[..self.width]);
        Some(&text[length..])
    }

    /// Reads a number in the syntax of code, with any signs. Floating-point and long numbers ignore
    /// `width`.
    fn decimal<'t>(&self, text: &'t str, bytes: &mut Vec<u8>) -> Option<&'t str> {
        let unsigned = text.trim_start_matches(['+', '-', ' ']);
        let is_negative = text[..text.len() - unsigned.len()].matches('-').count() % 2 == 1;
        let spelling = Grammar::parse(Rule::number, unsigned).ok()?.next()?.as_str();
        let sign = if is_negative { -1_i8 } else { 1 };
        match Number::parse(spelling) {
            // The real compiler negates only the low half.
            Number::Integer(_) if self.width == 8 && is_negative => return None,
            Number::Integer(bits) => {
                bytes.extend(&bits.wrapping_mul(sign.into()).to_le_bytes()[..self.width])
            }
            Number::Long(bits) => bytes.extend(bits.wrapping_mul(sign.into()).to_le_bytes()),
            Number::Float(it) => bytes.extend(((it * f64::from(sign)) as f32).to_le_bytes()),
            Number::Double(it) => bytes.extend((it * f64::from(sign)).to_le_bytes()),
        }
        Some(&unsigned[spelling.len()..])
    }
}

fn string(mut rest: &str) -> Result<Vec<u8>, Unsupported> {
    let mut bytes = Vec::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let mut following = escaped.chars();
        let letter = following.next();
        rest = following.as_str();
        match letter {
            Some('n') => bytes.push(b'\n'),
            Some('r') => bytes.push(b'\r'),
            Some('t') => bytes.push(b'\t'),
            Some('l') => bytes.extend(b"\r\n"),
            Some(same @ ('\\' | '"')) => bytes.push(same as u8),
            Some('\r') => rest = rest.strip_prefix('\n').unwrap_or(rest),
            Some('\n') => {}
            Some('*') => rest = split(rest, "*\\").1,
            Some('#') => remove_last_run(&mut bytes),
            Some('0') => {
                let digits = rest.get(..2).and_then(|it| u8::from_str_radix(it, 16).ok());
                bytes.push(digits.ok_or("`\\0` without two hexadecimal digits")?);
                rest = &rest[2..];
            }
            Some('[') => {
                let (tag, after) =
                    escaped.split_at(escaped.find(']').map_or(escaped.len(), |it| it + 1));
                let raw;
                (raw, rest) = split(after, tag);
                bytes.extend(raw.bytes());
            }
            Some('<') => return Err(FILE),
            _ => return Err("this escape"),
        }
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

fn remove_last_run(bytes: &mut Vec<u8>) {
    let class = |byte: &u8| match byte {
        b'\r' => b'\n',
        b'\t' => b' ',
        other => *other,
    };
    let last = bytes.last().map(class);
    while bytes.pop_if(|it| Some(class(it)) == last).is_some() {}
}

fn split<'t>(text: &'t str, closer: &str) -> (&'t str, &'t str) {
    text.split_once(closer).unwrap_or((text, ""))
}
