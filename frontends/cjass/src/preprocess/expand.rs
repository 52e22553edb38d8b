//! Expands macros. Each use is replaced by the macro's body, which is then rescanned.

use std::sync::Arc;

use purview_core::source::files::ExpansionKind;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::arguments::Arguments;
use super::conditionals::Conditional;
use super::cursor::Cursor;
use super::function_name::FunctionTracker;
use super::macros::{Body, Macro, MacroTable};
use super::token::{MacroScope, Token, marked_scope, sym};
use super::{Session, arguments, definition};
use crate::shared::rule::Cjass;
use crate::shared::{limits, messages};

/// The expansion is handed on in batches of about this many tokens, which stay in the cache.
const BATCH_TOKENS: usize = 1 << 15;

/// The tokens still to be read: those of pending expansions, then the rest of the program.
pub(super) struct TokenStream {
    /// The tokens of pending expansions, in reverse order.
    pending: Vec<Token>,
    program: Vec<Token>,
    position: usize,
}

impl Cursor for TokenStream {
    #[inline]
    fn peek(&self, ahead: usize) -> Option<Token> {
        let token = match self.pending.len().checked_sub(ahead + 1) {
            Some(index) => self.pending[index],
            None => *self.program.get(self.position + ahead - self.pending.len())?,
        };
        (token.symbol != sym::STOP).then_some(token)
    }

    #[inline]
    fn advance(&mut self) -> Option<Token> {
        let token = self.peek(0)?;
        if self.pending.pop().is_none() {
            self.position += 1;
        }
        Some(token)
    }
}

pub(super) struct Expander<'s, 'a> {
    pub(super) session: &'s mut Session<'a>,
    pub(super) macros: MacroTable,
    pub(super) stream: TokenStream,
    pub(super) output: Vec<Token>,
    pub(super) scope: Option<MacroScope>,
    pub(super) conditionals: Vec<Conditional>,
    pub(super) counter: usize,
    pub(super) functions: FunctionTracker,
    /// The source offsets at which a difference from AdicHelper has been reported.
    pub(super) warned: FxHashSet<u32>,
    /// The open backquotes, each with the length of the output at that point.
    quotes: Vec<(Token, usize)>,
    /// A scratch buffer that is reused to avoid allocations.
    replacement: Vec<Token>,
    /// Whether the last token was `##`.
    is_concatenating: bool,
    isolation_depth: usize,
}

impl<'s, 'a> Expander<'s, 'a> {
    pub(super) fn new(
        session: &'s mut Session<'a>,
        macros: MacroTable,
        program: Vec<Token>,
    ) -> Self {
        Self {
            session,
            macros,
            output: Vec::new(),
            stream: TokenStream { pending: Vec::new(), program, position: 0 },
            scope: None,
            conditionals: Vec::new(),
            counter: 0,
            functions: FunctionTracker::default(),
            warned: FxHashSet::default(),
            quotes: Vec::new(),
            replacement: Vec::new(),
            is_concatenating: false,
            isolation_depth: 0,
        }
    }

    /// Replaces `output` with the next lines of the expansion. Returns whether they are the last.
    pub(super) fn next_batch(&mut self) -> bool {
        if self.session.may_name_function {
            self.functions.leave(&self.output, &self.session.symbols);
        }
        self.output.clear();
        self.run();
        if self.session.notes.is_aborted {
            self.output.clear();
        } else if self.is_batch_complete() {
            return false;
        } else {
            self.report_open_conditionals();
        }
        true
    }

    /// A batch ends between lines, and before a word that cannot act on what is above it.
    #[inline]
    fn is_batch_complete(&self) -> bool {
        self.output.len() >= BATCH_TOKENS
            && self.output.last().is_some_and(|it| it.symbol == sym::NEWLINE)
            && self.stream.pending.is_empty()
            && self.quotes.is_empty()
            && !self.is_concatenating
            && self
                .stream
                .peek(0)
                .is_some_and(|it| self.is_plain(it) && self.session.symbols.is_word(it))
    }

    #[inline]
    fn is_plain(&self, token: Token) -> bool {
        !token.symbol.may_be_expander_command() && !self.macros.may_start_name(token.symbol)
    }

    fn run(&mut self) {
        while !self.is_batch_complete()
            && let Some(token) = self.stream.advance()
        {
            if self.session.notes.is_aborted {
                return;
            }
            match token.symbol {
                sym::SCOPE_MARK => self.scope = marked_scope(token),
                sym::PASTE => self.is_concatenating = true,
                sym::BACKQUOTE => self.quote(token),
                sym::NEWLINE if !self.quotes.is_empty() => self.end_line_in_quote(token),
                sym::IF | sym::ELSE_IF | sym::ELSE | sym::END_IF => self.conditional(token),
                sym::ERROR => self.error_directive(token),
                sym::FOR | sym::REPEAT => self.repeat(token),
                sym::END_FOR | sym::END_REPEAT => self.report_unmatched(token),
                sym::SETDEF | sym::DEFINE | sym::UNDEF if self.is_command(token) => {
                    self.redefine(token)
                }
                first_token if !self.macros.may_start_name(first_token) || !self.apply(token) => {
                    self.emit(token);
                    self.copy_plain_tokens();
                }
                _ => {}
            }
        }
    }

    /// The fast path: copies the program's tokens up to the next one that may need processing.
    #[inline]
    fn copy_plain_tokens(&mut self) {
        if !self.stream.pending.is_empty() || !self.quotes.is_empty() {
            return;
        }
        let rest = &self.stream.program[self.stream.position..];
        let room = BATCH_TOKENS.saturating_sub(self.output.len());
        let count = rest.iter().take(room).take_while(|it| self.is_plain(**it)).count();
        self.output.extend_from_slice(&rest[..count]);
        self.stream.position += count;
    }

    /// Expands `tokens` on their own, without the text around them.
    pub(super) fn expand_isolated(&mut self, tokens: &[Token], site: Token) -> Vec<Token> {
        if self.isolation_depth >= limits::MAX_NESTING {
            self.report_recursion_limit(site);
            return Vec::new();
        }
        let (pending, written) = (self.stream.pending.len(), self.output.len());
        let outer = (std::mem::take(&mut self.is_concatenating), std::mem::take(&mut self.quotes));
        // Several stop tokens keep a lookahead from jumping over the end.
        self.stream.pending.extend([site.with(sym::STOP); 4]);
        self.stream.pending.extend(tokens.iter().rev());
        self.output.push(site.with(sym::EMPTY));
        self.isolation_depth += 1;
        self.run();
        self.isolation_depth -= 1;
        self.stream.pending.truncate(pending);
        (self.is_concatenating, self.quotes) = outer;
        self.output.drain(written..).filter(|token| token.symbol != sym::EMPTY).collect()
    }

    /// Inserts `tokens` at the front of the input, so that they are rescanned.
    pub(super) fn push_expansion(&mut self, tokens: &[Token], site: Token) {
        if !self.session.charge_expansion(tokens.len() + 1, site) {
            return;
        }
        // An empty expansion still needs a token, as an operand for `##`.
        let filler = tokens.is_empty().then_some(site.with(sym::EMPTY));
        self.stream.pending.extend(tokens.iter().rev().chain(&filler));
    }

    #[inline]
    pub(super) fn emit(&mut self, token: Token) {
        if std::mem::take(&mut self.is_concatenating)
            && let Some(left) = self.output.pop()
        {
            self.concatenate(left, token);
        } else {
            self.output.push(token);
        }
    }

    fn concatenate(&mut self, left: Token, right: Token) {
        let is_special = |it: Token| it.precedes_statement() || it.symbol == sym::POISON;
        match (left.symbol, right.symbol) {
            (sym::EMPTY, _) => self.output.push(right),
            (_, sym::EMPTY) => self.output.push(left),
            _ if is_special(left) || is_special(right) => self.output.extend([left, right]),
            _ => {
                let symbols = &self.session.symbols;
                let text = match (symbols.string(left), symbols.string(right)) {
                    (Some(left), Some(right)) => format!("\"{left}{right}\""),
                    _ => format!("{}{}", symbols.text(left), symbols.text(right)),
                };
                if self.session.charge_expansion(text.len() / 8, left) {
                    let joined = self.session.synthesize_tokens(&text, left);
                    self.output.extend(joined);
                }
            }
        }
    }

    fn quote(&mut self, mark: Token) {
        let Some((opener, start)) =
            self.quotes.pop_if(|(opener, _)| opener.context == mark.context)
        else {
            self.quotes.push((mark, self.output.len()));
            self.is_concatenating = false;
            self.output.push(mark.with(sym::EMPTY));
            return;
        };
        let start = start.min(self.output.len());
        let text = self.session.symbols.join_tokens(&self.output[start..]);
        self.warn_if_quote_differs(opener, start);
        self.output.truncate(start);
        if self.session.charge_expansion(text.len() / 8, mark) {
            let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
            let symbol = self.session.symbols.intern(&format!("\"{escaped}\""));
            self.output.push(Token { symbol, end: mark.end.max(opener.end), ..opener });
        }
    }

    fn end_line_in_quote(&mut self, newline: Token) {
        if let Some((opener, _)) =
            self.quotes.pop_if(|(opener, _)| opener.context == newline.context)
        {
            self.session.error(Cjass::Macro, opener, "this backquote is not closed on its line");
            self.output.push(opener.with(sym::POISON));
        }
        self.emit(newline);
    }

    pub(super) fn report_unmatched(&mut self, token: Token) {
        let message =
            format!("this `{}` has no matching opening directive", self.session.text(token));
        self.session.error(Cjass::Macro, token, message);
    }

    /// The scopes whose private macros `token` sees: that of the macro that produced it, and the
    /// current one.
    fn lookup_scopes(&self, token: Token) -> [Option<MacroScope>; 2] {
        [self.session.contexts[token.context].scope, self.scope]
    }

    /// Whether `word` is used as a preprocessor command here, and not as an ordinary name.
    fn is_command(&self, word: Token) -> bool {
        let previous = self.output.iter().rfind(|it| it.symbol != sym::EMPTY);
        previous.is_none_or(|it| it.precedes_statement())
            && !self.session.contexts[word.context].is_expansion_disabled
            && !matches!(self.stream.symbol(0), sym::EQUALS | sym::OPEN_PAREN | sym::DOT)
    }

    fn redefine(&mut self, command: Token) {
        let lookup_scopes = self.lookup_scopes(command);
        if command.symbol == sym::UNDEF {
            match definition::name(self.session, &mut self.stream) {
                Ok((name, _)) => {
                    self.macros.remove(&name, self.macros.owner_of(&name, lookup_scopes))
                }
                Err(expected) => {
                    _ = self.session.error(Cjass::Macro, command, format!("expected {expected}"))
                }
            }
            self.stream.statement(self.session);
            return;
        }
        for mut new in definition::definitions(self.session, &mut self.stream, command) {
            let owner = self.macros.owner_of(&new.name, lookup_scopes).filter(|_| !new.is_private);
            new.is_private |= owner.is_some();
            new.scope = owner.or(self.scope);
            self.macros.insert(new);
        }
    }

    /// The visible overloads of the longest name that starts at `first_token`.
    fn overloads(&self, first_token: Token) -> SmallVec<[Arc<Macro>; 2]> {
        let (mut best, mut found) = (None, SmallVec::new());
        let start = [first_token.symbol, self.stream.symbol(0)];
        self.macros.visit_candidates(
            start,
            self.lookup_scopes(first_token),
            |candidate, distance| {
                let rest = &candidate.name[1..];
                if rest.iter().enumerate().all(|(at, token)| self.stream.symbol(at) == token.symbol)
                    && (candidate.parameters.is_none()
                        || self.stream.symbol(rest.len()) == sym::OPEN_PAREN)
                {
                    let rank = Some((rest.len(), std::cmp::Reverse(distance)));
                    if rank > best {
                        best = rank;
                        found.clear();
                    }
                    if rank == best {
                        found.push(candidate.clone());
                    }
                }
            },
        );
        found
    }

    /// Expands the macro use that starts at `first_token`. Returns false if there is none.
    fn apply(&mut self, first_token: Token) -> bool {
        if self.session.contexts[first_token.context].is_expansion_disabled {
            return false;
        }
        let overloads = self.overloads(first_token);
        let Some(first) = overloads.first() else { return false };
        self.stream.skip(first.name.len() - 1);
        if overloads.iter().all(|it| it.parameters.is_none()) {
            self.replace(first, &[], first_token);
            return true;
        }
        let name = |session: &Session| session.symbols.join_tokens(&first.name);
        let Some(Arguments { values, length }) = arguments::split(&self.stream, 0) else {
            let message = format!("the arguments of `{}` have no closing `)`", name(self.session));
            self.session.error(Cjass::Macro, first_token, message);
            self.session
                .charge_lookahead(self.stream.program.len() - self.stream.position, first_token);
            self.emit(first_token.with(sym::POISON));
            return true;
        };
        self.stream.skip(length);
        let given = if values.len() == 1 && values[0].is_empty() { 0 } else { values.len() };
        let with_arity = |count| {
            overloads.iter().find(|it| it.parameters.as_ref().is_some_and(|it| it.len() == count))
        };
        let variadic = || {
            overloads.iter().find(|it| matches!(it.body, Body::Predefined(it) if it.is_variadic()))
        };
        match with_arity(given).or(with_arity(values.len())).or_else(variadic) {
            Some(chosen) => self.replace(chosen, &values, first_token),
            None => {
                let counts: Vec<usize> =
                    overloads.iter().filter_map(|it| Some(it.parameters.as_ref()?.len())).collect();
                let message = messages::argument_count(&name(self.session), &counts, given);
                let defined_at = self.session.locate(first.name[0]);
                self.session
                    .error(Cjass::Macro, first_token, message)
                    .related(defined_at, "defined here");
                self.emit(first_token.with(sym::POISON));
            }
        }
        true
    }

    fn replace(&mut self, chosen: &Macro, arguments: &[Vec<Token>], site: Token) {
        let body = match &chosen.body {
            Body::Predefined(predefined) => {
                return self.apply_predefined(*predefined, arguments, site);
            }
            Body::Tokens(body) => body,
        };
        if usize::from(self.session.contexts[site.context].depth) >= limits::MAX_NESTING {
            return self.report_recursion_limit(site);
        }
        let context = self.session.enter(ExpansionKind::Macro, site);
        self.session.contexts[context].scope = chosen.scope;
        let parameters = chosen.parameters.as_deref().unwrap_or_default();
        let mut tokens = std::mem::take(&mut self.replacement);
        tokens.clear();
        for token in body {
            match parameters.iter().position(|it| *it == token.symbol).map(|at| &arguments[at]) {
                None => tokens.push(Token { context, ..*token }),
                Some(argument) if argument.is_empty() => tokens.push(site.with(sym::EMPTY)),
                Some(argument) if self.session.charge_expansion(argument.len() / 8, site) => {
                    tokens.extend(argument)
                }
                Some(_) => return,
            }
        }
        self.push_expansion(&tokens, site);
        self.replacement = tokens;
    }

    /// Reports the outermost macro use, and discards the rest of its expansion.
    fn report_recursion_limit(&mut self, site: Token) {
        let (sources, innermost) = (&self.session.sources, self.session.locate(site));
        let uses = sources.expansion_chain(innermost).filter(|it| it.kind == ExpansionKind::Macro);
        let outermost = uses.last().map_or(innermost, |it| it.site);
        let message = format!("`{}` expands recursively without end", sources.text(outermost));
        let repeated = purview_core::source::files::Location { expansion: None, ..innermost };
        self.session
            .diagnostics
            .error(Cjass::Limit, outermost, message)
            .related(repeated, format!("still expanding here, {} macros deep", limits::MAX_NESTING))
            .help("to call a function that has the macro's name, split the name with `##`");
        let stop = self.stream.pending.iter().rposition(|it| it.symbol == sym::STOP);
        self.stream.pending.truncate(stop.map_or(0, |at| at + 1));
        self.session.notes.is_aborted |= self.isolation_depth >= limits::MAX_NESTING;
        self.emit(site.with(sym::POISON));
    }
}
