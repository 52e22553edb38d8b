//! Copies plain lines straight to the parser's text, without making tokens of them.
//!
//! A line is plain if it has nothing that the preprocessor acts on. One token stands for a run of
//! such lines. In cJass any word may be a macro, so a program that shows cJass gets them lexed.

use std::ops::Range;
use std::sync::LazyLock;

use purview_core::source::files::Location;
use purview_core::source::span::{MappedText, Span};

use super::scan::{is_word_byte, whitespace_length, word_length};
use super::token::{ContextId, Symbol, TEXTS, Token, sym};
use super::{Session, predefined, support_libraries};
use crate::shared::limits;

/// The words that make a line not plain, besides the predefined macros.
const COMMANDS: [Symbol; 6] =
    [sym::DEFINE, sym::SETDEF, sym::UNDEF, sym::ENUM, sym::INCLUDE, sym::DEBUG];

static SPECIAL_WORDS: LazyLock<Words> = LazyLock::new(|| {
    let commands = COMMANDS.iter().map(|it| TEXTS[it.index() - 128]);
    Words::new(commands.chain(predefined::names()).chain(support_libraries::FILTER_NAMES))
});

#[derive(Default)]
pub(crate) struct PlainLines {
    /// The lines of all runs, as the writer would lay them out.
    text: MappedText,
    pub(super) runs: Vec<Run>,
    /// The parts of the current line between its gaps, unless a gap is one space.
    pieces: Vec<Range<usize>>,
    /// Whether the program has shown cJass, so that further runs would only be lexed again.
    pub(super) are_pointless: bool,
}

pub(super) struct Run {
    pub(super) source: Location,
    text: Span,
}

/// A file's source offset, and the one that it had in the last analysis if it has not changed.
#[derive(Clone, Copy)]
pub(super) struct Bases {
    current: u32,
    earlier: Option<u32>,
}

/// A small set that rules out most other words by their first byte and their length.
struct Words {
    lengths: [u32; 128],
    all: Vec<&'static str>,
}

impl Words {
    fn new(words: impl Iterator<Item = &'static str>) -> Self {
        let (all, mut lengths): (Vec<_>, _) = (words.collect(), [0; 128]);
        all.iter().for_each(|it| lengths[usize::from(it.as_bytes()[0])] |= 1 << (it.len() % 32));
        Self { lengths, all }
    }

    #[inline]
    fn contains(&self, word: &[u8]) -> bool {
        self.lengths[usize::from(word[0] % 128)] >> (word.len() % 32) & 1 == 1
            && self.all.iter().any(|it| it.as_bytes() == word)
    }
}

impl PlainLines {
    /// The length of the text of all runs.
    pub(super) fn len(&self) -> usize {
        self.text.end()
    }

    /// Appends the lines that the token `run` stands for.
    pub(super) fn write(&self, run: Token, text: &mut MappedText) {
        text.push_part(&self.text, self.runs[run.start as usize].text, |it| it);
    }

    /// Finds the pieces of the line at `start`. Returns where the next starts, if this one is plain.
    #[inline]
    fn scan_line(&mut self, bytes: &[u8], start: usize, special: &Words) -> Option<usize> {
        self.pieces.clear();
        let mut at = start + whitespace_length(&bytes[start..]);
        let (mut piece, mut brackets) = (at, 0);
        loop {
            let next = bytes.get(at + 1).copied().unwrap_or(b'\n');
            match bytes.get(at).copied().unwrap_or(b'\n') {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    let length = word_length(&bytes[at..]);
                    (!special.contains(&bytes[at..at + length])).then_some(())?;
                    at += length;
                    at += usize::from(is_single_space(bytes, at));
                }
                b' ' if is_single_space(bytes, at) => at += 1,
                b'(' | b'[' => (at, brackets) = (at + 1, brackets + 1),
                b')' | b']' | b',' | b'=' | b'.' | b'+' | b'-' | b'<' | b'>' | b'!' | b'%'
                | b':' | b'&' | b'|' => at += 1,
                b'*' if next != b'/' => at += 1,
                b'/' if !matches!(next, b'/' | b'*') => at += 1,
                b'0'..=b'9' | b'$' => at += number_length(bytes, at)?,
                b'"' | b'\'' => at += quoted_length(&bytes[at..])?,
                first @ (b' ' | b'\t' | b'/' | b'\n' | b'\r') => {
                    self.pieces.extend(Some(piece..at).filter(|it| !it.is_empty()));
                    if !matches!(first, b' ' | b'\t') {
                        return line_end(bytes, at).filter(|_| brackets <= limits::MAX_NESTING);
                    }
                    let follows_digit = bytes[at - 1].is_ascii_digit();
                    at += whitespace_length(&bytes[at..]);
                    // The writer joins a number to a decimal point.
                    (!follows_digit || bytes.get(at) != Some(&b'.')).then_some(())?;
                    piece = at;
                }
                _ => return None,
            }
        }
    }
}

/// Whether the byte at `at` is a space that is simply copied, since a token follows at once.
#[inline]
fn is_single_space(bytes: &[u8], at: usize) -> bool {
    matches!(bytes.get(at..at + 2), Some(&[b' ', next]) if next > b' ' && !matches!(next, b'/' | b'.'))
}

/// Returns `None` for a number from which the lexer may split something off.
#[inline]
fn number_length(bytes: &[u8], at: usize) -> Option<usize> {
    let sign = usize::from(bytes[at] == b'$');
    let word = &bytes[at..at + sign + word_length(&bytes[at + sign..])];
    let is_whole = match word {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => {
            digits.iter().all(u8::is_ascii_hexdigit)
                && !bytes[..at].last().is_some_and(|it| *it == b'.' || is_word_byte(*it))
        }
        _ => word.iter().all(u8::is_ascii_digit),
    };
    is_whole.then_some(word.len())
}

/// Returns `None` unless the string or rawcode ends on its line.
#[inline]
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' if !matches!(bytes.get(at + 1)?, b'\n' | b'\r') => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Skips the comment or the line break at `at`. Returns `None` at a directive or a block comment.
#[inline]
fn line_end(bytes: &[u8], at: usize) -> Option<usize> {
    match &bytes[at..] {
        [b'\r', b'\n', ..] => Some(at + 2),
        [b'/', b'/', b'!', ..] | [b'/', b'*', ..] => None,
        rest => Some(memchr::memchr2(b'\n', b'\r', rest).map_or(bytes.len(), |it| at + it + 1)),
    }
}

impl Session<'_> {
    /// The bases of the file at the source offset `base`.
    pub(super) fn bases(&self, base: u32) -> Bases {
        let file = self.sources.file(Location { start: base, end: base, expansion: None });
        Bases { current: base, earlier: self.earlier.and_then(|it| it.base_of(file)) }
    }

    /// Takes the plain lines at `position` of the file `text`. Returns the token for them, unless
    /// they are all blank.
    pub(super) fn take_plain_lines(
        &mut self,
        text: &str,
        bases: Bases,
        position: &mut usize,
        context: ContextId,
    ) -> Option<Token> {
        let (plain, special) = (&mut self.plain, &*SPECIAL_WORDS);
        let expansion = self.contexts[context].expansion;
        let locate = |Range { start, end }: Range<usize>| Location {
            start: bases.current + start as u32,
            end: bases.current + end as u32,
            expansion,
        };
        let (source_start, start) = (*position, plain.text.end());
        if let (Some(earlier), Some(base)) = (self.earlier, bases.earlier)
            && let Some(run) = earlier.runs.get(&(base + *position as u32))
        {
            let in_file = |it: Location| (it.start - base) as usize..(it.end - base) as usize;
            plain.text.push_part(&earlier.lines.text, run.text, |it| locate(in_file(it)));
            *position = in_file(run.source).end;
        }
        while *position < text.len()
            && let Some(next) = plain.scan_line(text.as_bytes(), *position, special)
        {
            for (index, piece) in plain.pieces.iter().enumerate() {
                plain.text.push(&text[piece.clone()], locate(piece.clone()));
                plain.text.push_separator(if index + 1 == plain.pieces.len() { '\n' } else { ' ' });
            }
            *position = next;
        }
        (plain.text.end() > start).then(|| {
            let source = locate(source_start..*position);
            plain.runs.push(Run { source, text: Span::new(start, plain.text.end()) });
            let index = plain.runs.len() as u32 - 1;
            Token { symbol: sym::PLAIN, start: index, end: index, context }
        })
    }

    /// Replaces each run in `tokens` by the tokens of its lines, if the program shows cJass.
    pub(super) fn lex_plain_lines_if_needed(&mut self, tokens: &mut Vec<Token>) {
        let is_special = |it: &Token| {
            it.symbol.shows_cjass()
                || (self.symbols.is_word(*it) && SPECIAL_WORDS.contains(self.text(*it).as_bytes()))
        };
        if self.plain.runs.is_empty() || !(self.includes_cj_print || tokens.iter().any(is_special))
        {
            return;
        }
        let (runs, sources) = (std::mem::take(&mut self.plain).runs, self.sources.clone());
        let mut all = Vec::with_capacity(tokens.capacity());
        let mut rest = tokens.as_slice();
        while let Some(at) = rest.iter().position(|it| it.symbol == sym::PLAIN) {
            let (source, context) = (runs[rest[at].start as usize].source, rest[at].context);
            all.extend_from_slice(&rest[..at]);
            let lexed = self.lex(sources.text(source), source.start, context);
            let lines = lexed.split_inclusive(|it| it.symbol == sym::NEWLINE);
            all.extend(lines.filter(|it| it[0].symbol != sym::NEWLINE).flatten());
            // A line break follows each run, and is needed only at the end of a file.
            let is_ended = all.last().is_some_and(|it| it.symbol == sym::NEWLINE);
            rest = &rest[at + 1 + usize::from(is_ended)..];
        }
        all.extend_from_slice(rest);
        *tokens = all;
    }
}

#[cfg(test)]
mod tests {
    use purview_core::source::diagnostic::Diagnostics;
    use purview_core::source::files::Sources;
    use purview_core::source::loader::SourceFile;

    use super::*;
    use crate::preprocess::{Preprocessed, preprocess};
    use crate::shared::config::Config;

    /// The parser's text, the origin of each of its bytes, and whether a line was plain.
    fn read(source: &str, defines: &[String]) -> (String, Vec<Location>, bool) {
        let config = Config { api: &[SourceFile::new("api", "")], defines, ..Config::default() };
        let (sources, diagnostics) =
            (&mut Sources::new("a".into(), source.into()), &mut Diagnostics::default());
        let Preprocessed { text, plain, .. } = preprocess(
            sources,
            &mut Vec::new(),
            &config,
            diagnostics,
            None,
            [&mut |_, _| {}, &mut |_, _| {}],
        );
        let origins = (0..text.end()).map(|it| text.locate(Span::new(it, it + 1)));
        let origins = origins.filter(|it| it.start as usize <= source.len()).collect();
        (text.as_str().into(), origins, !plain.runs.is_empty())
    }

    #[test]
    fn every_short_sequence_of_pieces_reads_as_its_tokens_would() {
        let pieces = [
            "x",
            "1",
            "0xA",
            "$B",
            "then",
            ".",
            " ",
            "\t ",
            "\r\n",
            "\n",
            "/",
            "*",
            "// c",
            "\"s\\\"\"",
            "'",
            "\\",
            ";",
            "{",
            "debug ",
            "DEBUG",
            "é",
        ];
        let mut sources = vec![String::new()];
        for _ in 0..3 {
            sources =
                sources.iter().flat_map(|it| pieces.map(|piece| format!("{it}{piece}"))).collect();
        }
        let mut plain = 0;
        for source in sources.iter().map(|it| format!("a\n{it}\nb")) {
            // A macro from the command line has the whole program lexed.
            let (copied, lexed) = (read(&source, &[]), read(&source, &["UNUSED".into()]));
            assert_eq!((&copied.0, &copied.1, false), (&lexed.0, &lexed.1, lexed.2), "{source:?}");
            plain += usize::from(copied.2);
        }
        assert!(plain > sources.len() / 2);
    }
}
