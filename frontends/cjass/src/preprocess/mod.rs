//! The preprocessor: from files to one text with a statement on each line.
//!
//! [`load`] reads files, [`textmacro`] runs vJass's textual macros, [`collect`] takes out the
//! definitions of cJass's own, [`expand`] applies them, and [`write`] lays the result out.

mod adichelper_conditions;
mod api;
mod arguments;
mod collect;
mod condition;
mod cursor;
mod definition;
mod differences;
mod directive;
mod editor_tokens;
mod expand;
mod foreign;
mod format;
mod function_name;
mod give_way;
pub(crate) mod keywords;
mod lexer;
pub(crate) mod library;
mod load;
mod macros;
mod predefined;
mod repeat;
pub(crate) mod scan;
mod strays;
mod support;
mod symbols;
mod table;
mod textmacro;
mod token;
mod write;

use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::files::{ExpansionKind, Location, Sources};
use purview_core::source::loader::Loader;
use purview_core::source::span::{MappedText, Span};

use self::api::Api;
pub(crate) use self::editor_tokens::tokens;
use self::foreign::Foreign;
pub(crate) use self::lexer::encoding_hint;
use self::lexer::{Lexeme, Lexer};
use self::strays::Strays;
use self::symbols::Symbols;
use self::token::{Context, ContextId, Contexts, Token, sym};
pub(crate) use self::write::{LAMBDA_SEPARATOR, POISON};
use crate::shared::config::Config;
use crate::shared::limits::Budget;
use crate::shared::rule::Cjass;

pub(crate) struct Preprocessed {
    pub(crate) text: MappedText,
    /// The declarations of the game's API, or of the part of it that purview knows.
    pub(crate) api: Span,
    pub(crate) program: Span,
    pub(crate) notes: Notes,
}

/// What the files held besides statements.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) foreign: Vec<Foreign>,
    pub(crate) strays: Strays,
    /// What `debug`, `#if` and `static if` have left out. Only warnings need it.
    pub(crate) skipped: Vec<Location>,
    /// The text of definitions that other flags would have put in force.
    pub(crate) unused_definitions: Vec<Location>,

    /// Some of the program could not be read, so an unknown name may be no mistake.
    pub(crate) is_partial: bool,
    /// A limit was passed, and what is left of the text is not worth checking.
    pub(crate) is_abandoned: bool,
}

/// How the names of the functions that load tables start.
pub(crate) const TABLE_LOADER_PREFIX: &str = "cj_load_table";
/// Stands for the value of a cell, which depends on the type that is asked of it.
pub(crate) const TABLE_CELL: &str = "cj_cell";

/// The state that all phases share.
struct Session<'a> {
    config: &'a Config<'a>,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    symbols: Symbols,
    contexts: Contexts,
    budget: Budget,
    notes: Notes,
    /// The functions that load the tables of `//! loaddata`.
    tables: Vec<Token>,
    /// The built-in `cj_print.j` was included.
    has_formatting: bool,
    /// The program defines macros, so it is cJass and not only vJass.
    has_macros: bool,
}

pub(crate) fn preprocess(
    sources: &mut Sources,
    loader: &mut dyn Loader,
    config: &Config,
    diagnostics: &mut Diagnostics,
) -> Preprocessed {
    let with_api = api::add_files(sources, config);
    let mut session = Session::new(config, sources, diagnostics);
    let (mut tokens, (room, api)) = rayon::join(
        || load::load(&mut session, loader),
        || (expand::room_for(with_api.main().text()), api::read(with_api, config)),
    );
    let Api { mut text, diagnostics, is_abandoned } = api;
    session.diagnostics.append(diagnostics);
    session.notes.is_abandoned |= is_abandoned;
    let api = Span::new(0, text.end());

    let macros = collect::collect(&mut session, &mut tokens);
    let mut tokens = expand::expand(&mut session, macros, tokens, room);
    support::append(&mut session, &mut tokens);
    tokens.append(&mut session.tables);
    let program = write::write(&mut session, &tokens, &mut text);
    Preprocessed { text, api, program, notes: session.notes }
}

impl<'a> Session<'a> {
    fn new(
        config: &'a Config<'a>,
        sources: &'a mut Sources,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            config,
            sources,
            diagnostics,
            symbols: Symbols::default(),
            contexts: Contexts::default(),
            budget: Budget::default(),
            notes: Notes::default(),
            tables: Vec::new(),
            has_formatting: false,
            has_macros: false,
        }
    }

    #[inline]
    fn locate(&self, token: Token) -> Location {
        token::locate(&self.contexts, token)
    }

    fn note_skipped(&mut self, tokens: &[Token]) {
        if !self.config.lints.is_empty() {
            self.notes.skipped.extend(tokens.iter().map(|it| token::locate(&self.contexts, *it)));
        }
        let definition =
            tokens.iter().position(|it| matches!(it.symbol, sym::SETDEF | sym::DEFINE));
        self.note_unused_definition(&tokens[definition.unwrap_or(tokens.len())..]);
    }

    fn note_unused_definition(&mut self, tokens: &[Token]) {
        if !self.config.lints.is_empty() {
            let places = tokens.iter().map(|it| token::locate(&self.contexts, *it));
            self.notes.unused_definitions.extend(places);
        }
    }

    fn text(&self, token: Token) -> &str {
        self.symbols.text(token)
    }

    fn error(
        &mut self,
        rule: impl ToString,
        at: Token,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let location = self.locate(at);
        self.diagnostics.error(rule, location, message)
    }

    /// The context of text that is pasted at `site`.
    fn enter(&mut self, kind: ExpansionKind, site: Token) -> ContextId {
        let outer = self.contexts[site.context];
        let expansion = Some(self.sources.expand(kind, self.locate(site)));
        self.contexts.push(Context { expansion, depth: outer.depth.saturating_add(1), ..outer })
    }

    /// The tokens of `text`, which has no directives, and starts at the offset `base`.
    fn lex(&mut self, text: &str, base: u32, context: ContextId) -> Vec<Token> {
        let token = |symbol, range: std::ops::Range<usize>| Token {
            symbol,
            start: base + range.start as u32,
            end: base + range.end as u32,
            context,
        };
        let convert = |lexeme| match lexeme {
            Lexeme::Token(range) => token(self.symbols.intern(&text[range.clone()]), range),
            Lexeme::Newline(range) | Lexeme::Directive(range) => token(sym::NEWLINE, range),
            Lexeme::Fault(range, message) => {
                let poison = token(sym::POISON, range);
                self.error(Cjass::Syntax, poison, message);
                poison
            }
        };
        Lexer::new(text).map(convert).collect()
    }

    /// Tokens for text that purview makes up, all standing at `site`.
    fn tokens_at(&mut self, text: &str, site: Token) -> Vec<Token> {
        Lexer::new(text)
            .map(|lexeme| match lexeme {
                Lexeme::Token(range) => site.with(self.symbols.intern(&text[range])),
                Lexeme::Newline(_) => site.with(sym::NEWLINE),
                // Left for the parser to report.
                Lexeme::Directive(_) | Lexeme::Fault(..) => site.with(self.symbols.intern("?")),
            })
            .collect()
    }

    /// Charges for looking ahead. A search may read the rest of the program, but not often.
    fn afford_search(&mut self, tokens: usize, site: Token) {
        self.afford(tokens / 16, site);
    }

    /// Charges for `tokens` pasted at `site`. Reports the first time that it is too much.
    fn afford(&mut self, tokens: usize, site: Token) -> bool {
        if !self.budget.spend(tokens) && !self.notes.is_abandoned {
            self.notes.is_abandoned = true;
            let location = self.locate(site);
            let outermost =
                self.sources.expansion_chain(location).filter(|it| it.kind == ExpansionKind::Macro);
            let location = outermost.last().map_or(location, |expansion| expansion.site);
            self.diagnostics
                .error(Cjass::Limit, location, "this expands to too much text")
                .help("look for macros or includes that multiply each other");
        }
        !self.notes.is_abandoned
    }
}
