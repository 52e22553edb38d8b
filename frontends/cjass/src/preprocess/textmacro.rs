//! vJass's textmacros, which replace `$NAME$` in raw text, strings included.

use std::ops::Range;
use std::rc::Rc;

use purview_core::source::files::ExpansionKind;
use rustc_hash::FxHashMap;

use super::lexer::Lexeme;
use super::load::{FileReader, Input};
use super::token::{Symbol, Token, sym};
use crate::shared::rule::{Cjass, Vjass};
use crate::shared::{limits, spelling};

#[derive(Default)]
pub(super) struct Textmacros {
    defined: FxHashMap<Symbol, Rc<Textmacro>>,
    /// A textmacro may be run above its definition, so invocations wait until all files are read.
    pending: Vec<Invocation>,
    are_all_files_read: bool,
}

struct Textmacro {
    name: Token,
    /// Each parameter in the form `$NAME$`.
    parameters: Vec<String>,
    body: String,
    base: u32,
}

struct Invocation {
    name: Token,
    is_optional: bool,
    arguments: Vec<String>,
    /// Whether it is in Zinc, so that the textmacro's text is Zinc too.
    is_zinc: bool,
    /// The text after `runtextmacro`, if it is in Zinc that is passed on.
    text: Option<String>,
}

/// Maps the expanded text from `start` onward to the range `written` of the textmacro's body.
struct Segment {
    start: usize,
    written: Range<usize>,
    is_argument: bool,
}

impl FileReader<'_, '_> {
    pub(super) fn define_textmacro(&mut self, input: &mut Input, marker: Token, is_once: bool) {
        let mut words = Vec::new();
        while let Some(word) = input.lexer.raw_word() {
            words.push(self.raw_token(input, word));
            while input.lexer.eat_on_line(',') {}
        }
        let is_well_formed = input.lexer.skip_until(&[]).is_none();
        let body = self.skip_block(input, marker, "textmacro");
        let symbols = &self.session.symbols;
        let (name, parameters) = match words.as_slice() {
            [name] if is_well_formed => (*name, [].as_slice()),
            [name, takes, parameters @ ..] if is_well_formed && symbols.text(*takes) == "takes" => {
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
        let start = input.lexer.position;
        let Some(mut invocation) = self.parse_invocation(input) else {
            input.lexer.skip_line();
            let message = "expected `//! runtextmacro NAME(\"argument\", ...)`";
            self.session.error(Vjass::Textmacro, marker, message);
            self.session.notes.is_partial = true;
            return;
        };
        invocation.text =
            self.passes_zinc_on().then(|| input.text[start..input.lexer.position].into());
        if self.textmacros.are_all_files_read {
            self.expand_textmacro(&invocation);
        } else {
            let start = self.textmacros.pending.len() as u32;
            self.tokens.push(Token { symbol: sym::PENDING_RUN, start, ..marker });
            self.textmacros.pending.push(invocation);
        }
    }

    fn parse_invocation(&mut self, input: &mut Input) -> Option<Invocation> {
        let first = input.lexer.raw_word()?;
        let second = (&input.text[first.clone()] == "optional").then(|| input.lexer.raw_word());
        let (is_optional, name) = second.flatten().map_or((false, first), |name| (true, name));
        let mut invocation = Invocation {
            name: self.raw_token(input, name),
            is_optional,
            arguments: Vec::new(),
            is_zinc: self.is_zinc,
            text: None,
        };
        if !input.lexer.eat_on_line('(') {
            return input.lexer.peek_on_line().is_none().then_some(invocation);
        }
        while !input.lexer.eat_on_line(')') {
            input.lexer.peek_on_line().filter(|it| *it == '"')?;
            let Some(Lexeme::Token(quoted)) = input.lexer.next() else { return None };
            invocation
                .arguments
                .push(input.text[quoted.start + 1..quoted.end - 1].replace("\\\"", "\""));
            self.ignore_until(input, &[',', ')']);
            while input.lexer.eat_on_line(',') {}
        }
        self.ignore_rest_of_line(input);
        Some(invocation)
    }

    pub(super) fn run_pending_textmacros(&mut self) {
        self.textmacros.are_all_files_read = true;
        let pending = std::mem::take(&mut self.textmacros.pending);
        if pending.is_empty() {
            return;
        }
        let capacity = 2 * self.tokens.len();
        let tokens = std::mem::replace(&mut self.tokens, Vec::with_capacity(capacity));
        for part in tokens.split_inclusive(|it| it.symbol == sym::PENDING_RUN) {
            self.tokens.extend_from_slice(part);
            if let Some(run) = self.tokens.pop_if(|it| it.symbol == sym::PENDING_RUN) {
                self.expand_textmacro(&pending[run.start as usize]);
            }
        }
    }

    fn expand_textmacro(&mut self, invocation: &Invocation) {
        let name = self.session.text(invocation.name).to_owned();
        let Some(textmacro) = self.textmacros.defined.get(&invocation.name.symbol).cloned() else {
            if let Some(text) = &invocation.text {
                // It may be defined in a file that only JassHelper finds.
                self.pass_on(&format!("//! runtextmacro{text}"), invocation.name);
            } else if !invocation.is_optional {
                let message = format!("there is no textmacro named `{name}`");
                let names = self.textmacros.defined.values().map(|it| self.session.text(it.name));
                let suggestion = spelling::closest_match(&name, names).map(str::to_owned);
                spelling::suggest(
                    self.session.error(Vjass::Textmacro, invocation.name, message),
                    suggestion.as_deref(),
                );
                self.session.notes.is_partial = true;
            }
            return;
        };
        let (expected, given) = (textmacro.parameters.len(), invocation.arguments.len());
        if expected != given {
            let defined_at = self.session.locate(textmacro.name);
            let message = crate::shared::messages::argument_count(&name, &[expected], given);
            self.session
                .error(Vjass::Textmacro, invocation.name, message)
                .related(defined_at, "defined here");
            self.session.notes.is_partial = true;
            return;
        }
        if usize::from(self.session.contexts[invocation.name.context].depth) >= limits::MAX_NESTING
        {
            self.session.error(
                Cjass::Limit,
                invocation.name,
                format!("`{name}` runs itself recursively without end"),
            );
            self.session.notes.is_aborted = true;
            return;
        }
        let longest = invocation.arguments.iter().map(String::len).max().unwrap_or(0);
        let size = textmacro.body.len() + longest * textmacro.body.matches('$').count() / 2;
        if !self.session.charge_expansion(size / 8 + 8, invocation.name) {
            return;
        }
        let (text, segments) = textmacro.substitute(&invocation.arguments);
        let context = self.session.enter(ExpansionKind::Macro, invocation.name);
        let origin = |range: Range<usize>| {
            let segment = |offset| &segments[segments.partition_point(|it| it.start <= offset) - 1];
            let (first, last) =
                (segment(range.start), segment(range.end.saturating_sub(1).max(range.start)));
            let start =
                first.written.start + if first.is_argument { 0 } else { range.start - first.start };
            let end = if last.is_argument {
                last.written.end
            } else {
                last.written.start + range.end - last.start
            };
            textmacro.base + start as u32..textmacro.base + end as u32
        };
        self.is_zinc = invocation.is_zinc;
        self.read(&text, None, &origin, context);
    }
}

impl Textmacro {
    fn substitute(&self, arguments: &[String]) -> (String, Vec<Segment>) {
        let (mut text, mut segments, mut copied) = (String::new(), Vec::new(), 0);
        let mut push = |part: &str, written, is_argument| {
            segments.push(Segment { start: text.len(), written, is_argument });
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
        (text, segments)
    }
}
