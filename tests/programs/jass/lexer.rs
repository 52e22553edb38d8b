//! Splits a script into tokens.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    Symbol(&'static str),
    Integer(i32),
    Real(f32),
    Text(Vec<u8>),
    LineEnd,
}

const SYMBOLS: [&str; 17] =
    ["==", "!=", "<=", ">=", "<", ">", "=", "+", "-", "*", "/", "%", "(", ")", "[", "]", ","];
/// A longer string literal crashes the game when a saved game is loaded.
const MAX_LITERAL_LENGTH: usize = 1023;

/// Returns each token with its line. The last token is always a line end.
pub fn tokenize(source: &[u8]) -> Result<Vec<(Token, usize)>, String> {
    let mut tokens = Vec::new();
    let mut rest = source;
    let mut line = 1;
    while !rest.is_empty() {
        let (token, length) = scan(rest).map_err(|reason| format!("line {line}: {reason}"))?;
        tokens.extend(token.map(|token| (token, line)));
        line += rest[..length].iter().filter(|&&byte| byte == b'\n').count();
        rest = &rest[length..];
    }
    tokens.push((Token::LineEnd, line));
    Ok(tokens)
}

/// Returns the token at the start of `rest`, or `None` for whitespace or a comment, and its length.
fn scan(rest: &[u8]) -> Result<(Option<Token>, usize), String> {
    let (token, length) = match rest {
        [b' ' | b'\t', ..] => return Ok((None, 1)),
        [b'/', b'/', ..] => return Ok((None, count(rest, |byte| !b"\r\n".contains(byte)))),
        [b'\r' | b'\n', ..] => (Token::LineEnd, 1),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => word(rest)?,
        [b'$', ..] => integer(rest, 1, 16)?,
        [b'0', b'x' | b'X', ..] => integer(rest, 2, 16)?,
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest)?,
        [b'"', ..] => {
            let (bytes, length) = quoted(rest)?;
            if length - 2 > MAX_LITERAL_LENGTH {
                return Err(format!("a string literal is longer than {MAX_LITERAL_LENGTH} bytes"));
            }
            (Token::Text(bytes), length)
        }
        [b'\'', ..] => {
            let (bytes, length) = quoted(rest)?;
            match bytes[..] {
                [byte] => (Token::Integer(byte.into()), length),
                [a, b, c, d] => (Token::Integer(i32::from_be_bytes([a, b, c, d])), length),
                _ => return Err("a rawcode has one or four bytes".into()),
            }
        }
        _ => {
            let symbol = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol.as_bytes()));
            let symbol = symbol.ok_or_else(|| format!("stray `{}`", rest[0].escape_ascii()))?;
            (Token::Symbol(symbol), symbol.len())
        }
    };
    Ok((Some(token), length))
}

fn count(bytes: &[u8], accept: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| accept(byte)).count()
}

fn word(rest: &[u8]) -> Result<(Token, usize), String> {
    let length = count(rest, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let word = String::from_utf8_lossy(&rest[..length]).into_owned();
    if word.ends_with('_') {
        return Err(format!("`{word}` ends in an underscore"));
    }
    Ok((Token::Word(word), length))
}

fn number(rest: &[u8]) -> Result<(Token, usize), String> {
    let whole = count(rest, u8::is_ascii_digit);
    if rest.get(whole) != Some(&b'.') {
        return integer(rest, 0, if rest[0] == b'0' { 8 } else { 10 });
    }
    let length = whole + 1 + count(&rest[whole + 1..], u8::is_ascii_digit);
    let real = String::from_utf8_lossy(&rest[..length]).parse().map_err(|_| "bad real")?;
    Ok((Token::Real(real), length))
}

fn integer(rest: &[u8], prefix: usize, radix: u32) -> Result<(Token, usize), String> {
    let digits = rest[prefix..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (value, length) = digits.fold((0u32, 0), |(value, length), digit| {
        (value.wrapping_mul(radix).wrapping_add(digit), length + 1)
    });
    if length == 0 {
        return Err("a number has no digits".into());
    }
    Ok((Token::Integer(value.cast_signed()), prefix + length))
}

fn quoted(rest: &[u8]) -> Result<(Vec<u8>, usize), String> {
    let quote = rest[0];
    let mut content = Vec::new();
    let mut bytes = rest.iter().copied().enumerate().skip(1);
    while let Some((offset, byte)) = bytes.next() {
        if byte == quote {
            return Ok((content, offset + 1));
        }
        if byte != b'\\' {
            content.push(byte);
            continue;
        }
        content.push(match bytes.next() {
            Some((_, b'n')) => b'\n',
            Some((_, b'r')) => b'\r',
            Some((_, b't')) => b'\t',
            Some((_, b'b')) => 8,
            Some((_, b'f')) => 12,
            Some((_, escaped)) if escaped == quote || escaped == b'\\' => escaped,
            _ => return Err("unknown escape".into()),
        });
    }
    Err("a quote is never closed".into())
}
