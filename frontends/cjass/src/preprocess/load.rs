//! Reads the main file and everything that it includes into one list of tokens.

use std::ops::Range;
use std::sync::Arc;

use purview_core::source::files::{ExpansionKind, Provenance};
use purview_core::source::loader::Loader;
use purview_core::source::text::decode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Lexeme, Lexer};
use super::plain::Bases;
use super::textmacro::Textmacros;
use super::token::{Context, ContextId, Symbol, Token, sym};
use super::{Session, c_preprocessor, zinc};
use crate::preprocess::library;
use crate::shared::config::Goal;
use crate::shared::limits;
use crate::shared::rule::Cjass;

/// mimalloc gives a block of 16 MiB or more a region of its own, which the later stages seldom reuse.
const REUSED_TOKENS: usize = (15 << 20) / size_of::<Token>();

pub(super) struct FileReader<'s, 'a> {
    pub(super) session: &'s mut Session<'a>,
    pub(super) loader: &'s mut dyn Loader,
    pub(super) tokens: Vec<Token>,
    pub(super) textmacros: Textmacros,
    /// The text and base offset of each file that has been read.
    files: FxHashMap<String, (Arc<String>, u32)>,
    /// The stack of open files, each with the number of guards that were known when it was opened.
    open_files: Vec<(String, usize)>,
    guards: FxHashSet<Symbol>,
    /// Whether the text that is being read is Zinc.
    pub(super) is_zinc: bool,
}

/// The text of a file or of an expanded textmacro that is being read.
pub(super) struct Input<'t> {
    pub(super) text: &'t str,
    pub(super) lexer: Lexer<'t>,
    /// Maps a range of `text` to source offsets.
    pub(super) origin: &'t dyn Fn(Range<usize>) -> Range<u32>,
    pub(super) context: ContextId,
    /// For a block that a dropped `debug` line opened: its first token's index, and its brace
    /// depth.
    debug_block: Option<(usize, isize)>,
    /// The `//! zinc` of the block that is open.
    pub(super) zinc_block: Option<Token>,
    /// The number of `//! zinc` that were errors, and whose `//! endzinc` is not one more.
    pub(super) nested_zinc_blocks: usize,
}

/// Whether a file that has been read before is included again.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IncludeMode {
    Always,
    Once,
}

pub(super) fn load(session: &mut Session<'_>, loader: &mut dyn Loader) -> Vec<Token> {
    let (name, text) =
        (session.sources.main().name().to_owned(), session.sources.main().text().clone());
    session.budget.add_source(text.len());
    session.plain.are_pointless = !session.config.defines.is_empty();
    let context = session.contexts.push(Context::default());
    let is_zinc = zinc::is_zinc_file(&name, &text);
    let mut reader = FileReader {
        session,
        loader,
        tokens: Vec::new(),
        textmacros: Textmacros::default(),
        files: FxHashMap::from_iter([(name.clone(), (text.clone(), 0))]),
        open_files: vec![(name, 0)],
        guards: FxHashSet::default(),
        is_zinc: false,
    };
    if is_zinc {
        reader.enter_language(true, Token { symbol: sym::EMPTY, start: 0, end: 0, context });
    }
    reader.read_file(&text, 0, context);
    reader.read_natives(is_zinc);
    reader.run_pending_textmacros();
    reader.set_zinc_aside();
    reader.session.lex_plain_lines_if_needed(&mut reader.tokens);
    reader.tokens
}

impl Input<'_> {
    #[inline]
    pub(super) fn token(&self, symbol: Symbol, range: Range<usize>) -> Token {
        let Range { start, end } = (self.origin)(range);
        Token { symbol, start, end, context: self.context }
    }
}

impl FileReader<'_, '_> {
    fn read_file(&mut self, text: &str, base: u32, context: ContextId) {
        let origin = |range: Range<usize>| base + range.start as u32..base + range.end as u32;
        self.read(text, Some(self.session.bases(base)), &origin, context);
    }

    /// Reads the files with the user's bodies for the game's functions, below the program.
    fn read_natives(&mut self, mut follows_zinc: bool) {
        for file in self.session.config.natives {
            let text = decode(file.bytes.clone());
            self.session.budget.add_source(text.len());
            let added = self.session.sources.add(file.name.clone(), text, Provenance::User);
            let (text, base) = (added.text().clone(), added.base());
            let context = self.session.contexts.push(Context::default());
            let start = Token { symbol: sym::EMPTY, start: base, end: base, context };
            if follows_zinc {
                self.leave_language(false, start);
            }
            follows_zinc = zinc::is_zinc_file(&file.name, &text);
            if follows_zinc {
                self.enter_language(true, start);
            }
            self.read_file(&text, base, context);
        }
    }

    /// Unused capacity costs nothing, but each move of the tokens does.
    fn reserve_tokens(&mut self, text: &str) {
        let (length, fewest, most) = (self.tokens.len(), text.len() / 6, text.len() / 3);
        if self.tokens.capacity() < length + fewest {
            let limit = if length + fewest < REUSED_TOKENS { REUSED_TOKENS } else { usize::MAX };
            self.tokens.reserve_exact((5 * length + most).min(limit) - length);
        }
    }

    /// `bases` is present if `text` is a file.
    pub(super) fn read(
        &mut self,
        text: &str,
        bases: Option<Bases>,
        origin: &dyn Fn(Range<usize>) -> Range<u32>,
        context: ContextId,
    ) {
        let mut input = Input {
            text,
            lexer: Lexer::new(text),
            origin,
            context,
            debug_block: None,
            zinc_block: None,
            nested_zinc_blocks: 0,
        };
        let (mut line, may_be_for_ydwe) = (Vec::new(), c_preprocessor::may_show(text));
        while !input.lexer.rest().is_empty() && !self.session.notes.is_aborted {
            match bases.filter(|_| !may_be_for_ydwe && self.may_take_plain_lines(&input)) {
                Some(bases) => self.append_plain_lines(&mut input, bases),
                None => self.reserve_tokens(input.lexer.rest()),
            }
            line.clear();
            let start = input.lexer.position;
            let directive = self.lex_line(&mut input, &mut line);
            let written = &text[start..input.lexer.position - directive.map_or(0, |_| "//!".len())];
            if may_be_for_ydwe && !self.passes_zinc_on() {
                self.session.look_for_c_preprocessor(&line, written, self.is_zinc);
            }
            let is_dropped = !self.is_zinc && self.apply_debug(&mut input, &mut line);
            if self.is_zinc {
                self.append_zinc_line(&line, written);
            } else if !is_dropped && !self.append_line(&line) {
                break;
            }
            match directive {
                Some(_) if is_dropped => input.lexer.skip_line(),
                // After code, `//!` is only a comment, unless a block comment ends right before it.
                Some(marker)
                    if line.len() == 1
                        || input.text[..input.lexer.position - 3].trim_end().ends_with("*/") =>
                {
                    self.directive(&mut input, marker)
                }
                Some(_) => input.lexer.skip_line(),
                None => {}
            }
        }
        self.report_open_zinc_block(&input);
    }

    fn may_take_plain_lines(&self, input: &Input) -> bool {
        !self.session.plain.are_pointless
            && !self.is_zinc
            && input.debug_block.is_none()
            && self.tokens.last().is_none_or(|it| it.symbol == sym::NEWLINE)
    }

    fn append_plain_lines(&mut self, input: &mut Input, bases: Bases) {
        let Input { text, lexer, context, .. } = input;
        if let Some(run) = self.session.take_plain_lines(text, bases, &mut lexer.position, *context)
        {
            let end = input.lexer.position;
            self.tokens.extend([run, input.token(sym::NEWLINE, end..end)]);
        }
    }

    /// Lexes one line into `line`, ending it with a line break. Returns the `//!` that ended it, if
    /// any.
    pub(super) fn lex_line(&mut self, input: &mut Input, line: &mut Vec<Token>) -> Option<Token> {
        let mut directive = None;
        let end = loop {
            match input.lexer.next() {
                Some(Lexeme::Token(range)) => {
                    let symbol = self.session.symbols.intern_part(input.text, range.clone());
                    self.session.may_name_function |= matches!(symbol, sym::FUNCNAME | sym::PASTE);
                    let symbol = symbol.without_optional_hash();
                    self.session.plain.are_pointless |= symbol.shows_cjass() && !self.is_zinc;
                    line.push(input.token(symbol, range));
                }
                Some(Lexeme::Error(range, message)) => {
                    // An unclosed comment swallows the rest of the file, so it is an error even in
                    // dead code.
                    let is_comment = input.text[range.clone()].starts_with("/*");
                    let token = input.token(sym::POISON, range);
                    if is_comment {
                        self.session.error(Cjass::Syntax, token, message);
                    } else if !self.passes_zinc_on()
                        && line.iter().rev().all(|earlier| earlier.symbol != sym::POISON)
                    {
                        let location = self.session.locate(token);
                        self.session.notes.strays.add(location, message);
                    }
                    line.push(token);
                }
                Some(Lexeme::Directive(range)) => {
                    directive = Some(input.token(sym::DIRECTIVE, range.clone()));
                    break range.start;
                }
                Some(Lexeme::Newline(range)) => break range.start,
                None => break input.text.len(),
            }
        };
        line.push(input.token(sym::NEWLINE, end..end));
        directive
    }

    /// Removes a leading `debug` in debug mode. Returns true if the line must be dropped instead.
    fn apply_debug(&mut self, input: &mut Input, line: &mut Vec<Token>) -> bool {
        let is_debug = line[0].symbol == sym::DEBUG;
        if is_debug && self.session.config.debug {
            line.remove(0);
            return false;
        }
        if !is_debug && input.debug_block.is_none() {
            return false;
        }
        self.session.note_skipped(line);
        let count = |symbol| line.iter().filter(|token| token.symbol == symbol).count() as isize;
        let (start, open) = input.debug_block.take().unwrap_or((self.tokens.len(), 0));
        let open = open + count(sym::OPEN_BRACE) - count(sym::CLOSE_BRACE);
        if open > 0 {
            input.debug_block = Some((start, open));
        } else if !is_debug {
            // Only the block's first line has `debug`, so it applies to the whole block.
            self.tokens.truncate(start);
            return true;
        }
        is_debug
    }

    /// Appends a line and what it includes. Returns false if a guard ends the file here.
    fn append_line(&mut self, line: &[Token]) -> bool {
        let mut rest = line;
        while let Some(at) =
            rest.iter().position(|it| matches!(it.symbol, sym::INCLUDE | sym::GUARD))
        {
            self.tokens.extend_from_slice(&rest[..at]);
            let (word, operand) = (rest[at], rest[at + 1]);
            rest = &rest[at + 1..];
            if word.symbol == sym::GUARD {
                if operand.ends_statement() {
                    self.session.error(Cjass::Include, word, "`#guard` needs a name");
                }
                let name = self.session.symbols.join_tokens(&rest[..rest.len() - 1]);
                return self.guards.insert(self.session.symbols.intern(&name));
            } else if self.session.symbols.string(operand).is_some() {
                self.include(operand, IncludeMode::Always);
                rest = &rest[1..];
            } else {
                self.tokens.push(word);
            }
        }
        if rest.len() > 1 || self.tokens.last().is_none_or(|last| last.symbol != sym::NEWLINE) {
            self.tokens.extend_from_slice(rest);
        }
        true
    }

    /// The text of the user's file that the string `path` names, if it can be read.
    pub(super) fn find(&mut self, path: Token) -> Option<String> {
        let from = self.session.sources.file(self.session.locate(path)).name();
        let file = self.loader.load(self.session.symbols.string(path)?, from).ok()??;
        Some(decode(file.bytes))
    }

    /// Loads the file that the string `path` names, or reports an error. Returns its name and text.
    pub(super) fn fetch(&mut self, path: Token) -> Option<(String, String, Provenance)> {
        let written = self.session.symbols.string(path)?.to_owned();
        let from = self.session.sources.file(self.session.locate(path)).name();
        let failure = match self.loader.load(&written, from) {
            Ok(Some(file)) if !library::needs_adichelper(&file) => {
                return Some((file.name, decode(file.bytes), Provenance::User));
            }
            Ok(_) => match library::standard_include(&written) {
                Some((name, text)) => {
                    let is_build = matches!(self.session.config.goal, Goal::Jass | Goal::Vjass);
                    if is_build && name == library::TEST_NAME {
                        let message =
                            format!("`{written}` is for `purview run`; the game lacks its natives");
                        self.session
                            .error(Cjass::Include, path, message)
                            .help("include it in a file of tests, and not in the map");
                    }
                    return Some((name, text, Provenance::BuiltIn));
                }
                None => format!("cannot find the file `{written}`"),
            },
            Err(error) => format!("cannot read `{written}`: {error}"),
        };
        self.session.notes.is_partial = true;
        self.session
            .error(Cjass::Include, path, failure)
            .help("paths are relative to the main file's folder; add other folders with `-I`");
        None
    }

    pub(super) fn include(&mut self, path: Token, mode: IncludeMode) {
        let Some((name, text, provenance)) = self.fetch(path) else { return };
        let (text, base) = match self.files.get(&name) {
            Some(_) if mode == IncludeMode::Once => return,
            Some(known) if self.session.charge_expansion(known.0.len() / 8 + 64, path) => {
                known.clone()
            }
            Some(_) => return,
            None => {
                self.session.budget.add_source(text.len());
                self.session.includes_cj_print |=
                    provenance == Provenance::BuiltIn && name == library::CJ_PRINT_NAME;
                let file = self.session.sources.add(name.clone(), text, provenance);
                self.files.entry(name.clone()).or_insert((file.text().clone(), file.base())).clone()
            }
        };
        // A file may include itself if a new guard has been seen, since that guard can end the
        // recursion.
        let state = (name, self.guards.len());
        if self.open_files.contains(&state) {
            self.session
                .error(Cjass::Include, path, format!("`{}` includes itself", state.0))
                .help("start the file with `#guard NAME`, so that it is read only once");
            self.session.notes.is_aborted = true;
        } else if self.open_files.len() > limits::MAX_NESTING {
            let message = format!("includes are nested more than {} deep", limits::MAX_NESTING);
            self.session.error(Cjass::Limit, path, message);
            self.session.notes.is_aborted = true;
        } else {
            self.open_files.push(state);
            let context = self.session.enter(ExpansionKind::Include, path);
            self.session.contexts[context].depth = self.session.contexts[path.context].depth;
            self.read_file(&text, base, context);
            self.open_files.pop();
        }
    }
}
