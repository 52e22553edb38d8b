//! vJass's textmacros, which replace `$NAME$` in raw text, strings included.

use std::ops::Range;
use std::rc::Rc;

use purview_core::source::files::ExpansionKind;
use rustc_hash::FxHashMap;

use super::lexer::Lexeme;
use super::load::{Input, Reader};
use super::token::{Symbol, Token, sym};
use crate::shared::rule::{Cjass, Vjass};
use crate::shared::{limits, spelling};

#[derive(Default)]
pub(super) struct Textmacros {
    defined: FxHashMap<Symbol, Rc<Textmacro>>,
    /// A macro may run above its definition, so runs wait until all files are read.
    pending: Vec<Run>,
    are_all_read: bool,
}

struct Textmacro {
    name: Token,
    /// Each as `$NAME$`.
    parameters: Vec<String>,
    body: String,
    base: u32,
}

struct Run {
    name: Token,
    is_optional: bool,
    arguments: Vec<String>,
}

/// The expanded text from `start` on stands for `written` of the macro's body.
struct Piece {
    start: usize,
    written: Range<usize>,
    is_argument: bool,
}

impl Reader<'_, '_> {
    pub(super) fn define_textmacro(&mut self, input: &mut Input, marker: Token, is_once: bool) {
        let mut words = Vec::new();
        while let Some(word) = input.lexer.raw_word() {
            words.push(self.raw_token(input, word));
            while input.lexer.eat_on_line(',') {}
        }
        let is_whole = input.lexer.skip_until(&[]).is_none();
        let body = self.skip_block(input, marker, "textmacro");
        let symbols = &self.session.symbols;
        let (name, parameters) = match words.as_slice() {
            [name] if is_whole => (*name, [].as_slice()),
            [name, takes, parameters @ ..] if is_whole && symbols.text(*takes) == "takes" => {
                (*name, parameters)
            }
            _ => {
                let message = "expected `//! textmacro NAME` or `//! textmacro NAME takes A, B`";
                self.session.error(Vjass::Textmacro, marker, message);
                return;
            }
        };
        if let Some(first) = self.textmacros.defined.get(&name.symbol) {
            if !is_once {
                let message = format!("the textmacro `{}` is already defined", symbols.text(name));
                let first = self.session.locate(first.name);
                self.session
                    .error(Vjass::Textmacro, name, message)
                    .related(first, "first defined here");
            }
            return;
        }
        let names = parameters.iter().map(|it| symbols.text(*it)).filter(|it| *it != "nothing");
        let textmacro = Textmacro {
            name,
            parameters: names.map(|name| format!("${name}$")).collect(),
            body: input.text[body.clone()].to_owned(),
            base: (input.origin)(body).start,
        };
        self.textmacros.defined.insert(name.symbol, Rc::new(textmacro));
    }

    pub(super) fn run_textmacro(&mut self, input: &mut Input, marker: Token) {
        let Some(run) = self.parse_run(input) else {
            input.lexer.skip_line();
            let message = "expected `//! runtextmacro NAME(\"argument\", ...)`";
            self.session.error(Vjass::Textmacro, marker, message);
            self.session.notes.is_partial = true;
            return;
        };
        if self.textmacros.are_all_read {
            self.paste(&run);
        } else {
            let start = self.textmacros.pending.len() as u32;
            self.tokens.push(Token { symbol: sym::PENDING_RUN, start, ..marker });
            self.textmacros.pending.push(run);
        }
    }

    fn parse_run(&mut self, input: &mut Input) -> Option<Run> {
        let first = input.lexer.raw_word()?;
        let second = (&input.text[first.clone()] == "optional").then(|| input.lexer.raw_word());
        let (is_optional, name) = second.flatten().map_or((false, first), |name| (true, name));
        let mut run = Run { name: self.raw_token(input, name), is_optional, arguments: Vec::new() };
        if !input.lexer.eat_on_line('(') {
            return input.lexer.peek_on_line().is_none().then_some(run);
        }
        while !input.lexer.eat_on_line(')') {
            input.lexer.peek_on_line().filter(|it| *it == '"')?;
            let Some(Lexeme::Token(quoted)) = input.lexer.next() else { return None };
            run.arguments.push(input.text[quoted.start + 1..quoted.end - 1].replace("\\\"", "\""));
            self.ignore_until(input, &[',', ')']);
            while input.lexer.eat_on_line(',') {}
        }
        self.ignore_until(input, &[]);
        Some(run)
    }

    pub(super) fn run_pending_textmacros(&mut self) {
        self.textmacros.are_all_read = true;
        let pending = std::mem::take(&mut self.textmacros.pending);
        if pending.is_empty() {
            return;
        }
        for token in std::mem::take(&mut self.tokens) {
            match token.symbol {
                sym::PENDING_RUN => self.paste(&pending[token.start as usize]),
                _ => self.tokens.push(token),
            }
        }
    }

    fn paste(&mut self, run: &Run) {
        let name = self.session.text(run.name).to_owned();
        let Some(textmacro) = self.textmacros.defined.get(&run.name.symbol).cloned() else {
            if !run.is_optional {
                let message = format!("there is no textmacro named `{name}`");
                let names = self.textmacros.defined.values().map(|it| self.session.text(it.name));
                let meant = spelling::closest_match(&name, names).map(str::to_owned);
                spelling::suggest(
                    self.session.error(Vjass::Textmacro, run.name, message),
                    meant.as_deref(),
                );
                self.session.notes.is_partial = true;
            }
            return;
        };
        let (wanted, given) = (textmacro.parameters.len(), run.arguments.len());
        if wanted != given {
            let defined_at = self.session.locate(textmacro.name);
            let message = crate::shared::messages::argument_count(&name, &[wanted], given);
            self.session
                .error(Vjass::Textmacro, run.name, message)
                .related(defined_at, "defined here");
            self.session.notes.is_partial = true;
            return;
        }
        if usize::from(self.session.contexts[run.name.context].depth) >= limits::MAX_NESTING {
            self.session.error(Cjass::Limit, run.name, format!("`{name}` runs itself without end"));
            self.session.notes.is_abandoned = true;
            return;
        }
        let longest = run.arguments.iter().map(String::len).max().unwrap_or(0);
        let size = textmacro.body.len() + longest * textmacro.body.matches('$').count() / 2;
        if !self.session.afford(size / 8 + 8, run.name) {
            return;
        }
        let (text, pieces) = textmacro.substitute(&run.arguments);
        let context = self.session.enter(ExpansionKind::Macro, run.name);
        let origin = |range: Range<usize>| {
            let piece = |offset| &pieces[pieces.partition_point(|it| it.start <= offset) - 1];
            let (first, last) =
                (piece(range.start), piece(range.end.saturating_sub(1).max(range.start)));
            let start =
                first.written.start + if first.is_argument { 0 } else { range.start - first.start };
            let end = if last.is_argument {
                last.written.end
            } else {
                last.written.start + range.end - last.start
            };
            textmacro.base + start as u32..textmacro.base + end as u32
        };
        self.read(&text, &origin, context);
    }
}

impl Textmacro {
    fn substitute(&self, arguments: &[String]) -> (String, Vec<Piece>) {
        let (mut text, mut pieces, mut copied) = (String::new(), Vec::new(), 0);
        let mut push = |part: &str, written, is_argument| {
            pieces.push(Piece { start: text.len(), written, is_argument });
            text.push_str(part);
        };
        for (at, _) in self.body.match_indices('$') {
            let found = self.parameters.iter().position(|it| self.body[at..].starts_with(it));
            if let (true, Some(index)) = (at >= copied, found) {
                push(&self.body[copied..at], copied..at, false);
                copied = at + self.parameters[index].len();
                push(&arguments[index], at..copied, true);
            }
        }
        push(&self.body[copied..], copied..self.body.len(), false);
        (text, pieces)
    }
}
