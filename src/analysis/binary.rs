//! Refuses a file that is not text, before a parser spends time on each of its bytes.

use std::io;

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Sources};
use purview_core::source::text::decode;
use purview_frontend::Analysis;

use crate::{Language, Loader, SourceFile};

/// A few control characters are mistakes in text, and each gets its own error.
const MAX_CONTROL_BYTES: usize = 1000;
const WHY: &str = "it is binary, or UTF-16 without a byte order mark";

/// Passes on the included files that are text.
pub(crate) struct TextOnly<'a>(pub(crate) &'a mut dyn Loader);

/// `None` if `main` is text.
pub(crate) fn refusal(main: &SourceFile, language: Language) -> Option<Analysis> {
    let text = decode(main.bytes[..first_control_byte(&main.bytes)?].into());
    let end = text.len() as u32;
    let mut diagnostics = Diagnostics::default();
    let at = Location { start: end, end, expansion: None };
    diagnostics.error(
        format!("{language}/syntax"),
        at,
        format!("from here on this is no text: {WHY}"),
    );
    Some(Analysis::unresolved(Sources::new(main.name.clone(), text), diagnostics))
}

impl Loader for TextOnly<'_> {
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        match self.0.load(path, from)? {
            Some(file) if first_control_byte(&file.bytes).is_some() => Err(io::Error::other(WHY)),
            file => Ok(file),
        }
    }
}

/// `None` if there are few of them.
fn first_control_byte(bytes: &[u8]) -> Option<usize> {
    let is_control = |byte: u8| (byte < b'\t') | (byte.wrapping_sub(0x0E) < 0x1A - 0x0E);
    let is_wide = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    // Sums of one byte let the processor count many at once.
    let count = |chunk: &[u8]| {
        usize::from(chunk.iter().fold(0u8, |sum, it| sum.wrapping_add(is_control(*it).into())))
    };
    let is_binary = !is_wide && bytes.chunks(192).map(count).sum::<usize>() > MAX_CONTROL_BYTES;
    is_binary.then(|| bytes.iter().position(|it| is_control(*it)))?
}
