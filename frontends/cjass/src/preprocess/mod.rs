//! The preprocessor. It turns the source files into one text with one statement per line.
//!
//! [`load`] reads the files, [`textmacro`] runs vJass's textmacros, [`collect`] extracts cJass's
//! macro definitions, [`expand`] expands their uses, and [`write`] lays out the result. [`zinc`]
//! keeps Zinc out of the two steps that are cJass's, and [`plain`] lines skip them all.

mod adichelper_conditions;
mod adichelper_differences;
mod api;
mod arguments;
mod c_preprocessor;
mod collect;
mod conditionals;
mod cursor;
mod definition;
mod directive;
mod earlier;
mod editor_tokens;
mod expand;
mod foreign;
mod format;
mod function_name;
pub(crate) mod keywords;
mod lexer;
pub(crate) mod library;
mod load;
mod load_data;
mod macros;
mod plain;
mod predefined;
mod repeat;
pub(crate) mod scan;
mod shadowing;
mod strays;
mod support_libraries;
mod symbols;
mod textmacro;
mod token;
mod write;
mod zinc;

use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::files::{ExpansionKind, Location, Sources};
use purview_core::source::loader::Loader;
use purview_core::source::span::{MappedText, Span};

use self::api::Api;
use self::c_preprocessor::Sightings;
pub(crate) use self::earlier::Earlier;
pub(crate) use self::editor_tokens::tokens;
use self::expand::Expander;
use self::foreign::ForeignBlock;
pub(crate) use self::lexer::encoding_hint;
use self::lexer::{Lexeme, Lexer};
pub(crate) use self::plain::PlainLines;
use self::strays::Strays;
use self::support_libraries::Needs;
pub use self::support_libraries::SUPPORT_FILE;
use self::symbols::SymbolTable;
use self::token::{Context, ContextId, Contexts, Token, sym};
use self::write::Writer;
pub(crate) use self::write::{LAMBDA_SEPARATOR, POISON, ZINC_LINE, ZINC_LINE_BREAK};
use self::zinc::ZincBlock;
pub use self::zinc::is_zinc_file;
use crate::shared::config::Config;
use crate::shared::limits::ExpansionBudget;
use crate::shared::rule::Cjass;

pub(crate) struct Preprocessed {
    pub(crate) text: MappedText,
    /// The declarations of the game's API, or of the part of it that purview knows, come before it.
    pub(crate) program: Span,
    pub(crate) notes: Notes,
    /// For the [`Earlier`] of a later analysis.
    pub(crate) plain: PlainLines,
}

/// What the preprocessor found besides statements, and whether the program is complete.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) foreign: Vec<ForeignBlock>,
    /// The text of each Zinc block, if the output is vJass and passes it on.
    pub(crate) zinc_to_pass_on: Vec<String>,
    pub(crate) strays: Strays,
    pub(crate) sightings: Sightings,
    /// The tokens that `debug`, `#if` and `static if` excluded. Only lints use them.
    pub(crate) skipped: Vec<Location>,
    /// The tokens of the macro definitions that other flags would have enabled.
    pub(crate) unused_definitions: Vec<Location>,
    /// The first word, keywords aside, in the name of each macro that is not private.
    pub(crate) public_macros: Vec<Location>,
    /// Whether the program defines macros, which shows that it is cJass and not only vJass.
    pub(crate) has_macros: bool,
    pub(crate) has_zinc: bool,
    /// Whether the libraries in Zinc were sorted before the others.
    pub(crate) zinc_went_first: bool,
    /// Part of the program could not be read, so an unknown name may be declared there.
    pub(crate) is_partial: bool,
    /// An error or a limit made the rest of the text meaningless, so later stages do not run.
    pub(crate) is_aborted: bool,
}

/// The prefix of the generated functions that load the tables of `//! loaddata`.
pub(crate) const TABLE_LOADER_PREFIX: &str = "cj_load_table";
/// The pseudo-function that wraps a table cell, whose value depends on the expected type.
pub(crate) const TABLE_CELL: &str = "cj_cell";

/// The state that all phases of the preprocessor share.
struct Session<'a> {
    config: &'a Config<'a>,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    symbols: SymbolTable,
    contexts: Contexts,
    budget: ExpansionBudget,
    notes: Notes,
    /// The functions that load the tables of `//! loaddata`.
    tables: Vec<Token>,
    zinc: Vec<ZincBlock>,
    plain: PlainLines,
    earlier: Option<&'a Earlier<'a>>,
    /// Whether the program includes the built-in `cj_print.j`.
    includes_cj_print: bool,
    /// Whether the program has `FUNCNAME`, or a `##` that may make it.
    may_name_function: bool,
}

/// Gets the text so far and its part that is for this reader, while the preprocessor goes on.
pub(crate) type Reader<'a> = &'a mut (dyn FnMut(&str, Span) + Send);

pub(crate) fn preprocess(
    sources: &mut Sources,
    loader: &mut dyn Loader,
    config: &Config,
    diagnostics: &mut Diagnostics,
    earlier: Option<&Earlier>,
    [api_reader, program_reader]: [Reader; 2],
) -> Preprocessed {
    let with_api = api::add_files(sources, config);
    let mut session = Session { earlier, ..Session::new(config, sources, diagnostics) };
    let (mut tokens, api) = rayon::join(
        || load::load(&mut session, loader),
        || api::read(with_api, config, earlier, api_reader),
    );
    let Api { mut text, diagnostics, is_aborted } = api;
    session.diagnostics.append(diagnostics);
    session.notes.is_aborted |= is_aborted;

    let macros = collect::collect(&mut session, &mut tokens);
    text.reserve(tokens.len() + session.plain.len() / 4);
    let program =
        expand_and_write(Expander::new(&mut session, macros, tokens), &mut text, program_reader);
    Preprocessed { text, program, notes: session.notes, plain: session.plain }
}

/// Appends the program to `text` in batches, while `reader` has the text before each.
fn expand_and_write(mut expander: Expander, text: &mut MappedText, reader: Reader) -> Span {
    let (start, mut writer, mut needs) =
        (text.end(), Writer::default(), Needs::new(expander.session));
    loop {
        let may_read = !expander.session.notes.is_aborted;
        let write_batch = || {
            let is_last = expander.next_batch();
            let Expander { session, output, .. } = &mut expander;
            needs.note(session, output);
            if is_last {
                needs.append_libraries(session, output);
                output.append(&mut session.tables);
                writer.finish(session, output);
            } else {
                writer.write(session, output);
            }
            is_last
        };
        let read = || may_read.then(|| reader(text.as_str(), Span::new(start, text.end())));
        let (is_last, _) = rayon::join(write_batch, read);
        text.append(&mut writer.text);
        if is_last {
            return Span::new(start, text.end());
        }
    }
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
            symbols: SymbolTable::default(),
            contexts: Contexts::default(),
            budget: ExpansionBudget::default(),
            notes: Notes::default(),
            tables: Vec::new(),
            zinc: Vec::new(),
            plain: PlainLines::default(),
            earlier: None,
            includes_cj_print: false,
            may_name_function: config
                .defines
                .iter()
                .any(|it| it.contains("FUNCNAME") || it.contains("##")),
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
            let locations = tokens.iter().map(|it| token::locate(&self.contexts, *it));
            self.notes.unused_definitions.extend(locations);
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

    /// Creates the context for the tokens of an include or macro that is expanded at `site`.
    fn enter(&mut self, kind: ExpansionKind, site: Token) -> ContextId {
        let outer = self.contexts[site.context];
        let expansion = Some(self.sources.expand(kind, self.locate(site)));
        self.contexts.push(Context { expansion, depth: outer.depth.saturating_add(1), ..outer })
    }

    /// Lexes `text`, which has no directives and starts at the source offset `base`.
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
            Lexeme::Error(range, message) => {
                let poison = token(sym::POISON, range);
                self.error(Cjass::Syntax, poison, message);
                poison
            }
        };
        Lexer::new(text).map(convert).collect()
    }

    /// Lexes text that purview generates. All its tokens get the location of `site`.
    fn synthesize_tokens(&mut self, text: &str, site: Token) -> Vec<Token> {
        Lexer::new(text)
            .map(|lexeme| match lexeme {
                Lexeme::Token(range) => site.with(self.symbols.intern(&text[range])),
                Lexeme::Newline(_) => site.with(sym::NEWLINE),
                // The parser will report the `?`.
                Lexeme::Directive(_) | Lexeme::Error(..) => site.with(self.symbols.intern("?")),
            })
            .collect()
    }

    /// Charges the budget for a lookahead. One search may scan the rest of the program, so the
    /// budget keeps repeated searches from taking quadratic time.
    fn charge_lookahead(&mut self, tokens: usize, site: Token) {
        self.charge_expansion(tokens / 16, site);
    }

    /// Charges the budget for `tokens` added at `site`. Returns false once it is exhausted, and
    /// reports that the first time.
    fn charge_expansion(&mut self, tokens: usize, site: Token) -> bool {
        if !self.budget.spend(tokens) && !self.notes.is_aborted {
            self.notes.is_aborted = true;
            let location = self.locate(site);
            let outermost =
                self.sources.expansion_chain(location).filter(|it| it.kind == ExpansionKind::Macro);
            let location = outermost.last().map_or(location, |expansion| expansion.site);
            self.diagnostics
                .error(Cjass::Limit, location, "this expands to too much text")
                .help("look for nested macros or includes that each repeat the next several times");
        }
        !self.notes.is_aborted
    }
}
