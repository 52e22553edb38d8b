//! Rejects a file that is not text, before a parser spends time on each of its bytes.

use std::io;

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Sources};
use purview_core::source::text::decode;
use purview_frontend::Analysis;

use crate::{Language, Loader, SourceFile};

/// Up to this many control characters are treated as mistakes in a text file, each with its own error.
const MAX_CONTROL_BYTES: usize = 1000;
const CAUSE: &str = "it is binary, or UTF-16 without a byte order mark";

/// A loader that fails for included files that are not text.
pub(crate) struct TextOnly<'a>(pub(crate) &'a mut dyn Loader);

/// `None` if `main` is text.
pub(crate) fn error_if_binary(main: &SourceFile, language: Language) -> Option<Analysis> {
    let text = decode(main.bytes[..first_control_byte(&main.bytes)?].into());
    let end = text.len() as u32;
    let mut diagnostics = Diagnostics::default();
    let at = Location { start: end, end, expansion: None };
    diagnostics.error(
        format!("{language}/syntax"),
        at,
        format!("the file is not text from here on: {CAUSE}"),
    );
    Some(Analysis::unresolved(Sources::new(main.name.clone(), text), diagnostics))
}

impl Loader for TextOnly<'_> {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        match self.0.load(path, from)? {
            Some(file) if first_control_byte(&file.bytes).is_some() => Err(io::Error::other(CAUSE)),
            file => Ok(file),
        }
    }
}

/// The offset of the first control byte, if there are too many for a text file.
fn first_control_byte(bytes: &[u8]) -> Option<usize> {
    let is_control = |byte: u8| (byte < b'\t') | (byte.wrapping_sub(0x0E) < 0x1A - 0x0E);
    let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    // Summing in `u8` lets the compiler vectorize the loop.
    let count = |chunk: &[u8]| {
        usize::from(chunk.iter().fold(0u8, |sum, it| sum.wrapping_add(is_control(*it).into())))
    };
    let is_binary = !is_utf16 && bytes.chunks(192).map(count).sum::<usize>() > MAX_CONTROL_BYTES;
    is_binary.then(|| bytes.iter().position(|it| is_control(*it)))?
}
