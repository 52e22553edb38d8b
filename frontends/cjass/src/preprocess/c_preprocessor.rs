//! Recognizes a program that was written for YDWE, which runs a C preprocessor and Lua templates
//! before JassHelper, and gives it one error for that.
//!
//! cJass has `#define`, `#include` and `#if` too, and ignores any text in dead code. So the lines
//! are only noted as they are read, and are blamed only if one of them has an error.

use purview_core::source::diagnostic::{Diagnostics, Severity};
use purview_core::source::files::{Location, Sources};
use rustc_hash::FxHashSet;

use super::Session;
use super::token::{Symbol, Token, is_word_character, sym};
use crate::shared::rule::Cjass;

const DIRECTIVES: [&str; 12] = [
    "define", "elif", "else", "endif", "error", "if", "ifdef", "ifndef", "include", "line",
    "pragma", "undef",
];

#[derive(Default)]
pub(crate) struct Sightings {
    /// What can only be for YDWE, in the order in which it was read.
    foreign: Vec<Sighting>,
    /// The directives that cJass has too. Those of a C preprocessor make errors of them.
    shared: Vec<Location>,
    /// The first template in a string, where it is no error.
    in_string: Option<Location>,
}

struct Sighting {
    at: Location,
    /// `None` for a Lua template.
    directive: Option<&'static str>,
    is_in_zinc: bool,
}

/// Whether any line of `text` can be of interest.
pub(super) fn may_show(text: &str) -> bool {
    let starts_line = |at: usize| {
        let before = text[..at].trim_end_matches([' ', '\t', '\u{FEFF}']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    };
    memchr::memchr_iter(b'#', text.as_bytes()).any(starts_line) || text.contains("<?")
}

impl Session<'_> {
    /// Looks at a line that ends with its line break, and whose source is `written`.
    pub(super) fn look_for_c_preprocessor(
        &mut self,
        line: &[Token],
        written: &str,
        is_in_zinc: bool,
    ) {
        if written.contains("<?") {
            self.look_for_template(line, is_in_zinc);
        }
        let Some(after_hash) =
            written.trim_start_matches([' ', '\t', '\u{FEFF}']).strip_prefix('#')
        else {
            return;
        };
        let word = after_hash.trim_start().split(|it| !is_word_character(it)).next();
        let Some(directive) = DIRECTIVES.into_iter().find(|it| Some(*it) == word) else { return };
        let is_spaced = !after_hash.starts_with(directive);
        let Some((last, operands)) =
            line.get(usize::from(is_spaced)..).and_then(<[_]>::split_first)
        else {
            return;
        };
        let at = self.locate(Token { end: last.end, ..line[0] });
        if is_in_zinc || is_spaced || !self.may_be_cjass(directive, operands) {
            self.notes.sightings.foreign.push(Sighting {
                at,
                directive: Some(directive),
                is_in_zinc,
            });
        } else {
            self.notes.sightings.shared.push(at);
        }
    }

    fn may_be_cjass(&self, directive: &str, operands: &[Token]) -> bool {
        let symbol = |at: usize| operands.get(at).map_or(sym::NEWLINE, |it| it.symbol);
        let has = |symbol: Symbol| operands.iter().position(|it| it.symbol == symbol);
        match directive {
            "define"
                if symbol(0) == sym::PRIVATE
                    || !operands.first().is_some_and(|it| self.symbols.is_word(*it)) =>
            {
                true
            }
            "define" => {
                let has_parameters =
                    symbol(1) == sym::OPEN_PAREN && operands[0].end == operands[1].start;
                let end = has(sym::CLOSE_PAREN).filter(|_| has_parameters).unwrap_or(0) + 1;
                matches!(symbol(end), sym::EQUALS | sym::OPEN_BRACE | sym::NEWLINE | sym::PASTE)
            }
            "include" => symbol(0) != sym::LESS,
            "if" => operands.iter().all(|it| self.text(*it) != "defined"),
            _ => matches!(directive, "else" | "endif" | "error" | "undef"),
        }
    }

    fn look_for_template(&mut self, line: &[Token], is_in_zinc: bool) {
        for (token, next) in line.iter().zip(&line[1..]) {
            let text = self.text(*token);
            let end = match text.as_bytes() {
                b"<" if self.text(*next) == "?" => next.end,
                [b'\'', ..] if text.contains("<?") && text.contains("?>") => token.end,
                [b'"', ..] if text.split_once("<?=").is_some_and(|it| it.1.contains("?>")) => {
                    let at = self.locate(*token);
                    self.notes.sightings.in_string.get_or_insert(at);
                    continue;
                }
                _ => continue,
            };
            let at = self.locate(Token { end, ..*token });
            return self.notes.sightings.foreign.push(Sighting { at, directive: None, is_in_zinc });
        }
    }
}

impl Sightings {
    /// Replaces all diagnostics by one, if they come from text for YDWE. Returns whether it did.
    pub(crate) fn report(
        &self,
        sources: &Sources,
        is_aborted: bool,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let Some(first) =
            self.foreign.first().filter(|_| self.is_cause(sources, is_aborted, diagnostics))
        else {
            if let Some(at) = self.in_string {
                let message = "this string has a Lua template of YDWE, which purview does not run";
                diagnostics
                    .error(Cjass::CPreprocessor, at, message)
                    .as_warning()
                    .help("the string is kept as it is written");
            }
            return false;
        };
        let message = match first.directive {
            None => "`<?` starts a Lua template of YDWE, which purview does not run".to_owned(),
            Some(word) => format!(
                "this `#{word}` is for a C preprocessor such as YDWE's, which purview does not run"
            ),
        };
        let instead = match first.directive {
            None => "write the text that it produces",
            Some("include") if first.is_in_zinc => "write `//! import \"file\"`",
            Some(_) if first.is_in_zinc => "use constants, `static if` and textmacros",
            Some("define") => "write cJass's `#define NAME = text`",
            Some("include") => "write cJass's `#include \"file\"`",
            Some(_) => "use cJass's `#if` and `#guard`",
        };
        *diagnostics = Diagnostics::default();
        diagnostics.error(Cjass::CPreprocessor, first.at, message).help(format!(
            "preprocess the script first, or {instead}; until then, nothing else is reported"
        ));
        true
    }

    fn is_cause(&self, sources: &Sources, is_aborted: bool, diagnostics: &Diagnostics) -> bool {
        let line = |at: Location| {
            let file = sources.file(at);
            (file.base(), file.line_index(file.range(at).start))
        };
        let errors = diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let failed: FxHashSet<_> = errors.map(|it| line(it.primary.location)).collect();
        let mut noted = self.foreign.iter().map(|it| it.at).chain(self.shared.iter().copied());
        // Zinc must parse even in dead code, though an earlier error may hide a line.
        is_aborted
            || self.foreign.iter().any(|it| it.is_in_zinc) && !failed.is_empty()
            || noted.any(|it| failed.contains(&line(it)))
    }
}
