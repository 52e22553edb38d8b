//! Reads the declarations of the game's API, without expanding macros and without function bodies.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{File, Provenance, Sources};
use purview_core::source::span::{MappedText, Span};
use purview_core::source::text::decode;

use super::lexer::{Lexeme, Lexer};
use super::token::{Context, Token, sym};
use super::write::Writer;
use super::{Earlier, Reader, Session};
use crate::preprocess::library;
use crate::shared::config::Config;
use crate::shared::rule::Cjass;

/// The preprocessed API. It shares no state with the program, so the two are read in parallel.
pub(super) struct Api {
    pub(super) text: MappedText,
    pub(super) diagnostics: Diagnostics,
    pub(super) is_aborted: bool,
}

/// Adds the API files after the main file, and returns a copy of `sources` for [`read`].
pub(super) fn add_files(sources: &mut Sources, config: &Config) -> Sources {
    if config.api.is_empty() {
        sources.add("<game>".into(), library::known_api(), Provenance::BuiltIn);
    }
    for file in config.api {
        sources.add(file.name.clone(), decode(file.bytes.clone()), Provenance::User);
    }
    sources.clone()
}

pub(super) fn read(
    mut sources: Sources,
    config: &Config,
    earlier: Option<&Earlier>,
    reader: Reader,
) -> Api {
    let (files, mut diagnostics) = (sources.files()[1..].to_vec(), Diagnostics::default());
    if let Some(text) = earlier.and_then(|it| it.api(&files)) {
        reader(text.as_str(), Span::new(0, text.end()));
        return Api { text, diagnostics, is_aborted: false };
    }
    let mut session = Session::new(config, &mut sources, &mut diagnostics);
    let bytes: usize = files.iter().map(|it| it.text().len()).sum();
    let (mut tokens, mut writer) = (Vec::with_capacity(bytes / 8), Writer::default());
    session.symbols.reserve(bytes / 200);
    files.iter().for_each(|file| read_file(&mut session, file, &mut tokens));
    writer.text.reserve(tokens.len());
    writer.finish(&mut session, &tokens);
    let (text, is_aborted) = (writer.text, session.notes.is_aborted);
    if !is_aborted {
        reader(text.as_str(), Span::new(0, text.end()));
    }
    Api { text, diagnostics, is_aborted }
}

fn read_file(session: &mut Session<'_>, file: &File, tokens: &mut Vec<Token>) {
    let (text, base) = (file.text(), file.base());
    let context = session.contexts.push(Context::default());
    let token = |symbol, range: std::ops::Range<usize>| Token {
        symbol,
        start: base + range.start as u32,
        end: base + range.end as u32,
        context,
    };
    let mut lexer = Lexer::new(text);
    lexer.comments_nest = false;
    let (mut has_signature, mut is_in_body) = (false, false);
    while let Some(lexeme) = lexer.next() {
        match lexeme {
            Lexeme::Token(range) if is_in_body && &text[range.clone()] != "endfunction" => {}
            Lexeme::Token(range) => {
                let word = &text[range.clone()];
                has_signature = match word {
                    "function" => true,
                    "=" | "endfunction" => false,
                    _ => has_signature,
                };
                is_in_body = false;
                tokens.push(token(session.symbols.intern_part(text, range.clone()), range));
            }
            Lexeme::Newline(_) if is_in_body => {}
            Lexeme::Newline(range) => {
                let is_header = |it: &Token| session.text(*it) == "takes";
                let mut line = tokens.iter().rev().take_while(|it| it.symbol != sym::NEWLINE);
                is_in_body = std::mem::take(&mut has_signature) && line.any(is_header);
                tokens.push(token(sym::NEWLINE, range));
            }
            Lexeme::Directive(_) => lexer.skip_line(),
            Lexeme::Error(range, message) => {
                session.error(Cjass::Syntax, token(sym::POISON, range), message);
                session.notes.is_aborted = true;
                return;
            }
        }
    }
    tokens.push(token(sym::NEWLINE, text.len()..text.len()));
}
