//! Applies the macros. A use is replaced by its body, which is then read again.

use std::rc::Rc;

use purview_core::source::files::ExpansionKind;
use purview_core::support::ids::Id;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::arguments::Arguments;
use super::condition::Conditional;
use super::cursor::Cursor;
use super::function_name::FunctionTracker;
use super::macros::{Body, Macro, Macros};
use super::token::{ContextId, MacroScope, Token, marked_scope, sym};
use super::{Session, arguments, definition};
use crate::shared::rule::Cjass;
use crate::shared::{limits, messages};

/// The tokens still to be read: pasted ones first, then the rest of the program.
pub(super) struct Stream {
    /// In reverse.
    pasted: Vec<Token>,
    program: Vec<Token>,
    position: usize,
}

impl Cursor for Stream {
    #[inline]
    fn peek(&self, ahead: usize) -> Option<Token> {
        let token = match self.pasted.len().checked_sub(ahead + 1) {
            Some(index) => self.pasted[index],
            None => *self.program.get(self.position + ahead - self.pasted.len())?,
        };
        (token.symbol != sym::STOP).then_some(token)
    }

    #[inline]
    fn advance(&mut self) -> Option<Token> {
        let token = self.peek(0)?;
        if self.pasted.pop().is_none() {
            self.position += 1;
        }
        Some(token)
    }
}

pub(super) struct Expander<'s, 'a> {
    pub(super) session: &'s mut Session<'a>,
    pub(super) macros: Macros,
    pub(super) stream: Stream,
    pub(super) output: Vec<Token>,
    pub(super) scope: Option<MacroScope>,
    pub(super) conditionals: Vec<Conditional>,
    pub(super) counter: usize,
    pub(super) functions: FunctionTracker,
    /// Where a difference from AdicHelper has been reported.
    pub(super) warned: FxHashSet<u32>,
    /// The open backquotes, each with the length of the output at that point.
    quotes: Vec<(Token, usize)>,
    /// Kept only for its room.
    replacement: Vec<Token>,
    is_joining: bool,
    isolations: usize,
}

/// Room for the expansion of `text`. Fresh memory is slow to touch, so an idle core does that.
pub(super) fn room_for(text: &str) -> Vec<Token> {
    let mut room = Vec::with_capacity(text.len() / 3);
    let context = ContextId::from_index(0);
    room.resize(text.len() / 6, Token { symbol: sym::EMPTY, start: 0, end: 0, context });
    room
}

pub(super) fn expand(
    session: &mut Session,
    macros: Macros,
    program: Vec<Token>,
    mut output: Vec<Token>,
) -> Vec<Token> {
    output.clear();
    output.reserve(program.len() + program.len() / 2);
    let mut expander = Expander {
        session,
        macros,
        output,
        stream: Stream { pasted: Vec::new(), program, position: 0 },
        scope: None,
        conditionals: Vec::new(),
        counter: 0,
        functions: FunctionTracker::default(),
        warned: FxHashSet::default(),
        quotes: Vec::new(),
        replacement: Vec::new(),
        is_joining: false,
        isolations: 0,
    };
    expander.run();
    if expander.session.notes.is_abandoned {
        return Vec::new();
    }
    expander.report_open_conditionals();
    expander.output
}

impl Expander<'_, '_> {
    fn run(&mut self) {
        while let Some(token) = self.stream.advance() {
            if self.session.notes.is_abandoned {
                return;
            }
            match token.symbol {
                sym::SCOPE_MARK => self.scope = marked_scope(token),
                sym::PASTE => self.is_joining = true,
                sym::BACKQUOTE => self.quote(token),
                sym::NEWLINE if !self.quotes.is_empty() => self.end_line_in_quote(token),
                sym::IF | sym::ELSE_IF | sym::ELSE | sym::END_IF => self.conditional(token),
                sym::ERROR => self.error_directive(token),
                sym::FOR | sym::REPEAT => self.repeat(token),
                sym::END_FOR | sym::END_REPEAT => self.closes_nothing(token),
                sym::SETDEF | sym::DEFINE | sym::UNDEF if self.is_command(token) => {
                    self.redefine(token)
                }
                head if !self.macros.may_start(head) || !self.apply(token) => {
                    self.emit(token);
                    self.copy_plain_tokens();
                }
                _ => {}
            }
        }
    }

    /// Copies in one go the program's next tokens, as far as they can start nothing.
    #[inline]
    fn copy_plain_tokens(&mut self) {
        if !self.stream.pasted.is_empty() || !self.quotes.is_empty() {
            return;
        }
        let is_plain = |it: &&Token| !it.symbol.may_command() && !self.macros.may_start(it.symbol);
        let rest = &self.stream.program[self.stream.position..];
        let count = rest.iter().take_while(is_plain).count();
        self.output.extend_from_slice(&rest[..count]);
        self.stream.position += count;
    }

    /// Expands `tokens` apart from the text around them.
    pub(super) fn isolated(&mut self, tokens: &[Token], site: Token) -> Vec<Token> {
        if self.isolations >= limits::MAX_NESTING {
            self.report_runaway(site);
            return Vec::new();
        }
        let (pasted, written) = (self.stream.pasted.len(), self.output.len());
        let outer = (std::mem::take(&mut self.is_joining), std::mem::take(&mut self.quotes));
        // No lookahead may reach past the end, however far it looks.
        self.stream.pasted.extend([site.with(sym::STOP); 4]);
        self.stream.pasted.extend(tokens.iter().rev());
        self.output.push(site.with(sym::EMPTY));
        self.isolations += 1;
        self.run();
        self.isolations -= 1;
        self.stream.pasted.truncate(pasted);
        (self.is_joining, self.quotes) = outer;
        self.output.drain(written..).filter(|token| token.symbol != sym::EMPTY).collect()
    }

    /// Puts `tokens` in front of what is still to be read.
    pub(super) fn paste(&mut self, tokens: &[Token], site: Token) {
        if !self.session.afford(tokens.len() + 1, site) {
            return;
        }
        // `##` needs something to join to.
        let filler = tokens.is_empty().then_some(site.with(sym::EMPTY));
        self.stream.pasted.extend(tokens.iter().rev().chain(&filler));
    }

    #[inline]
    pub(super) fn emit(&mut self, token: Token) {
        if std::mem::take(&mut self.is_joining)
            && let Some(left) = self.output.pop()
        {
            self.join(left, token);
        } else {
            self.output.push(token);
        }
    }

    fn join(&mut self, left: Token, right: Token) {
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
                if self.session.afford(text.len() / 8, left) {
                    let joined = self.session.tokens_at(&text, left);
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
            self.is_joining = false;
            self.output.push(mark.with(sym::EMPTY));
            return;
        };
        let start = start.min(self.output.len());
        let text = self.session.symbols.squeezed(&self.output[start..]);
        self.compare_quotes(opener, start);
        self.output.truncate(start);
        if self.session.afford(text.len() / 8, mark) {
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

    pub(super) fn closes_nothing(&mut self, token: Token) {
        let message = format!("this `{}` belongs to nothing", self.session.text(token));
        self.session.error(Cjass::Macro, token, message);
    }

    fn viewpoints(&self, token: Token) -> [Option<MacroScope>; 2] {
        [self.session.contexts[token.context].scope, self.scope]
    }

    fn is_command(&self, word: Token) -> bool {
        let previous = self.output.iter().rfind(|it| it.symbol != sym::EMPTY);
        previous.is_none_or(|it| it.precedes_statement())
            && !self.session.contexts[word.context].is_inert
            && !matches!(self.stream.symbol(0), sym::EQUALS | sym::OPEN_PAREN | sym::DOT)
    }

    fn redefine(&mut self, command: Token) {
        let viewpoints = self.viewpoints(command);
        if command.symbol == sym::UNDEF {
            match definition::name(self.session, &mut self.stream) {
                Ok((name, _)) => self.macros.remove(&name, self.macros.owner_of(&name, viewpoints)),
                Err(expected) => {
                    _ = self.session.error(Cjass::Macro, command, format!("expected {expected}"))
                }
            }
            self.stream.statement(self.session);
            return;
        }
        for mut new in definition::definitions(self.session, &mut self.stream, command) {
            let owner = self.macros.owner_of(&new.name, viewpoints).filter(|_| !new.is_private);
            new.is_private |= owner.is_some();
            new.scope = owner.or(self.scope);
            self.macros.insert(new);
        }
    }

    /// The visible overloads of the longest name that starts at `head`.
    fn overloads(&self, head: Token) -> SmallVec<[Rc<Macro>; 2]> {
        let (mut best, mut found) = (None, SmallVec::new());
        let start = [head.symbol, self.stream.symbol(0)];
        self.macros.visit_candidates(start, self.viewpoints(head), |candidate, distance| {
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
        });
        found
    }

    /// Replaces the use that starts at `head`. Returns false if there is none.
    fn apply(&mut self, head: Token) -> bool {
        if self.session.contexts[head.context].is_inert {
            return false;
        }
        let overloads = self.overloads(head);
        let Some(first) = overloads.first() else { return false };
        self.stream.skip(first.name.len() - 1);
        if overloads.iter().all(|it| it.parameters.is_none()) {
            self.replace(first, &[], head);
            return true;
        }
        let name = |session: &Session| session.symbols.squeezed(&first.name);
        let Some(Arguments { values, length }) = arguments::split(&self.stream, 0) else {
            let message = format!("the arguments of `{}` have no closing `)`", name(self.session));
            self.session.error(Cjass::Macro, head, message);
            self.session.afford_search(self.stream.program.len() - self.stream.position, head);
            self.emit(head.with(sym::POISON));
            return true;
        };
        self.stream.skip(length);
        let given = if values.len() == 1 && values[0].is_empty() { 0 } else { values.len() };
        let taking = |count| {
            overloads.iter().find(|it| it.parameters.as_ref().is_some_and(|it| it.len() == count))
        };
        let takes_any = || {
            overloads.iter().find(|it| matches!(it.body, Body::Predefined(it) if it.is_variadic()))
        };
        match taking(given).or(taking(values.len())).or_else(takes_any) {
            Some(chosen) => self.replace(chosen, &values, head),
            None => {
                let counts: Vec<usize> =
                    overloads.iter().filter_map(|it| Some(it.parameters.as_ref()?.len())).collect();
                let message = messages::argument_count(&name(self.session), &counts, given);
                let defined_at = self.session.locate(first.name[0]);
                self.session.error(Cjass::Macro, head, message).related(defined_at, "defined here");
                self.emit(head.with(sym::POISON));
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
            return self.report_runaway(site);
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
                Some(argument) if self.session.afford(argument.len() / 8, site) => {
                    tokens.extend(argument)
                }
                Some(_) => return,
            }
        }
        self.paste(&tokens, site);
        self.replacement = tokens;
    }

    /// Reports the outermost use, and drops all that is left of it.
    fn report_runaway(&mut self, site: Token) {
        let (sources, innermost) = (&self.session.sources, self.session.locate(site));
        let uses = sources.expansion_chain(innermost).filter(|it| it.kind == ExpansionKind::Macro);
        let outermost = uses.last().map_or(innermost, |it| it.site);
        let message = format!("`{}` expands without end", sources.text(outermost));
        let repeated = purview_core::source::files::Location { expansion: None, ..innermost };
        self.session
            .diagnostics
            .error(Cjass::Limit, outermost, message)
            .related(repeated, format!("still expanding here, {} macros deep", limits::MAX_NESTING))
            .help("to reach a function with the macro's own name, split the name with `##`");
        let stop = self.stream.pasted.iter().rposition(|it| it.symbol == sym::STOP);
        self.stream.pasted.truncate(stop.map_or(0, |at| at + 1));
        self.session.notes.is_abandoned |= self.isolations >= limits::MAX_NESTING;
        self.emit(site.with(sym::POISON));
    }
}
