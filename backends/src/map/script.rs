//! Detects whether a map's script is source code or a compiler's output.

use flate2::Crc;
use memchr::memmem;

use super::record::split_off_record;

/// The comment that starts a script which purview writes into a map, or over its source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    Jass,
    Vjass,
}

impl Stamp {
    /// Returns `script` with this stamp as its first line.
    pub fn above(self, script: &[u8]) -> Vec<u8> {
        [self.line().as_bytes(), script].concat()
    }

    fn line(self) -> &'static str {
        match self {
            Self::Jass => "// Compiled by purview.\n",
            Self::Vjass => "// Translated to vJass by purview.\n",
        }
    }

    pub fn of(script: &[u8]) -> Option<Self> {
        [Self::Jass, Self::Vjass].into_iter().find(|it| script.starts_with(it.line().as_bytes()))
    }
}

/// Identifies a compiled script, whatever its line ends, and with or without a stamp and a record.
pub fn checksum_of_code(script: &[u8]) -> u32 {
    let mut script = script.to_vec();
    script.retain(|it| *it != b'\r');
    let (code, _) = split_off_record(&script);
    let mut checksum = Crc::new();
    checksum
        .update(code.get(Stamp::of(code).map_or(0, |it| it.line().len())..).unwrap_or_default());
    checksum.sum()
}

/// The first function that the game calls and `script` lacks.
pub(super) fn missing_entry_point(script: &[u8]) -> Option<&'static str> {
    let declares = |name: &str| {
        let header = ["function", name, "takes", "nothing"].map(str::as_bytes);
        memmem::find_iter(script, name).any(|at| {
            let start = memchr::memrchr2(b'\n', b'\r', &script[..at]).unwrap_or_default();
            let words = script[start..].split(u8::is_ascii_whitespace).filter(|it| !it.is_empty());
            words.skip_while(|it| *it == b"constant").take(header.len()).eq(header)
        })
    };
    ["main", "config"].into_iter().find(|it| !declares(it))
}

pub(super) fn is_from_jasshelper(script: &[u8]) -> bool {
    let comments =
        ["\n//Struct method generated initializers/callers:", "\n//JASSHelper struct globals:"];
    comments.iter().any(|it| memmem::find(script, it.as_bytes()).is_some())
}

pub(super) fn is_from_adichelper(script: &[u8]) -> bool {
    ["cj_v666_", "library cjLib"].iter().any(|it| memmem::find(script, it.as_bytes()).is_some())
}

/// Whether the script looks like JASS2, with no cJass or vJass extensions.
pub(super) fn is_jass2(script: &[u8]) -> bool {
    let (mut in_globals, mut may_declare_local, mut has_function) = (false, false, false);
    strip_comments_and_literals(script.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(script)).is_some_and(
        |code| {
            code.split(|it| matches!(it, b'\n' | b'\r')).map(<[u8]>::trim_ascii).all(|line| {
                let word = line.split(|it| !it.is_ascii_alphabetic()).next().unwrap_or_default();
                let is_at_function_start = std::mem::replace(&mut may_declare_local, false);
                match word {
                    _ if line.is_empty() => may_declare_local = is_at_function_start,
                    b"globals" if !has_function => in_globals = true,
                    b"endglobals" => in_globals = false,
                    _ if in_globals => {}
                    b"function" | b"constant" => (may_declare_local, has_function) = (true, true),
                    b"local" if is_at_function_start => may_declare_local = true,
                    b"type" | b"native" | b"endfunction" | b"set" | b"call" | b"return" | b"if"
                    | b"elseif" | b"else" | b"endif" | b"loop" | b"exitwhen" | b"endloop" => {}
                    _ => return false,
                }
                true
            })
        },
    )
}

/// Removes the comments and literals. Returns `None` if the script has punctuation that JASS2
/// lacks.
fn strip_comments_and_literals(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut code = Vec::with_capacity(rest.len());
    loop {
        let length = match rest {
            [] => return Some(code),
            [b'/', b'/', b'!', ..] | [b'/', b'*', ..] | [b'+', b'+', ..] => return None,
            [b'+' | b'-' | b'*' | b'/', b'=', ..] => return None,
            [b'-', b'-', b'\r' | b'\n' | b']' | b')', ..] => return None,
            [b'{' | b'}' | b';' | b'&' | b'|' | b'#' | b'`' | b'\\', ..] => return None,
            [b'!', next, ..] if *next != b'=' => return None,
            [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            [quote @ (b'"' | b'\''), inside @ ..] => {
                let mut is_escaped = false;
                2 + inside.iter().position(|it| {
                    let was_escaped = std::mem::replace(&mut is_escaped, false);
                    is_escaped = !was_escaped && *it == b'\\';
                    !was_escaped && it == quote
                })?
            }
            [byte, ..] => {
                code.push(*byte);
                1
            }
        };
        rest = &rest[length..];
    }
}
