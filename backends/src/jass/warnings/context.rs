//! What the warnings share: what a call means, and where an expression is in the source.

use std::cell::RefCell;

use purview_cjass::ir::{Expr, Function, Global, LocalId, Purpose, Script};
use purview_core::lints::Linter;
use purview_core::source::span::{MappedText, Span};
use purview_spec::natives::{Limits, Role, natives};
use rustc_hash::FxHashMap;

use super::step::Step;

/// How far after the start of a statement its names are sought.
const MAX_SEARCH: usize = 4000;

pub(super) struct Context<'a> {
    pub(super) script: &'a Script,
    text: &'a MappedText,
    callees: RefCell<FxHashMap<&'a str, Callee>>,
    pub(super) globals: FxHashMap<&'a str, &'a Global>,
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    /// An index into the script's functions.
    Script(usize),
    Game(Native),
}

/// A function that the script does not define.
#[derive(Clone, Copy, Default)]
pub(super) struct Native {
    roles: u32,
    /// The type of the new object that it returns.
    pub(super) makes: Option<&'static str>,
}

impl Native {
    pub(super) fn has(self, role: Role) -> bool {
        self.roles >> role as u32 & 1 == 1
    }

    fn named(name: &str, is_in_api: bool) -> Self {
        let roles = natives()
            .roles
            .iter()
            .filter(|(role, names)| names.contains(name) || (is_in_api && **role == Role::Borrows));
        Self {
            roles: roles.fold(0, |all, (role, _)| all | 1 << *role as u32),
            makes: natives().makers.iter().find(|it| it.1.contains(name)).map(|it| &**it.0),
        }
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(script: &'a Script, text: &'a MappedText) -> Self {
        let own = script.functions.iter().enumerate();
        let own = own.filter(|(_, it)| it.origin.purpose != Some(Purpose::Hook));
        // Nothing is known of the natives that a map declares for itself.
        let natives = script.natives.iter().map(|it| (&*it.name, Callee::Game(Native::default())));
        let callees = own.map(|(index, it)| (&*it.name, Callee::Script(index))).chain(natives);
        let globals = script.globals.iter().map(|it| (&*it.name, it)).collect();
        Self { script, text, callees: RefCell::new(callees.collect()), globals }
    }

    pub(super) fn callee(&self, name: &'a str) -> Callee {
        *self.callees.borrow_mut().entry(name).or_insert_with(|| {
            let name = unhooked(name);
            let is_in_api =
                self.script.game.get(name).is_some_and(|it| it.is_declared || it.is_native);
            Callee::Game(Native::named(name, is_in_api))
        })
    }

    /// Whether `expr` calls a function of the game that has this role.
    pub(super) fn calls(&self, expr: &'a Expr, role: Role) -> bool {
        matches!(expr, Expr::Call(name, _) if matches!(self.callee(name), Callee::Game(it) if it.has(role)))
    }

    pub(super) fn function_index(&self, name: &str) -> Option<usize> {
        match self.callees.borrow().get(name)? {
            Callee::Script(index) => Some(*index),
            Callee::Game(_) => None,
        }
    }

    /// The functions that are in the source.
    pub(super) fn written_functions(&self) -> impl Iterator<Item = &'a Function> {
        self.script.functions.iter().filter(|it| it.origin.purpose.is_none())
    }

    /// Whether the API files are those of a patch that has few players, short arrays and no `%`.
    pub(super) fn has_old_api(&self) -> bool {
        let game = &self.script.game;
        game.values().any(|it| it.is_declared) && !game.contains_key(&*natives().patch.marker)
    }

    pub(super) fn limits(&self) -> Limits {
        if self.has_old_api() { natives().patch.before } else { natives().patch.since }
    }

    /// The name of a function or a global as the source has it.
    pub(super) fn source_name(&self, name: &'a str) -> &'a str {
        let function = self.function_index(name).map(|it| self.script.functions[it].origin);
        match function.or_else(|| Some(self.globals.get(name)?.origin)) {
            Some(origin) if origin.purpose == Some(Purpose::Deallocator) => "destroy",
            Some(origin) if origin.name.start < origin.name.end => &self.text[origin.name],
            _ => unhooked(name),
        }
    }

    /// Returns `None` for a temporary.
    pub(super) fn local_name<'l>(
        &self,
        function: &Function,
        local: LocalId,
        linter: &Linter<'l>,
    ) -> Option<&'l str> {
        Some(linter.resolved.graph.name_of(function.locals[local].declaration?))
    }

    /// Where `expr`, a call, a function or a global in `step`, has its name.
    pub(super) fn locate(&self, step: Step<'a>, expr: &'a Expr) -> Span {
        let name_of = |it: &'a Expr| match it {
            Expr::Call(name, _) | Expr::Code(name) | Expr::Global(name) => Some(name),
            _ => None,
        };
        let (mut earlier, mut is_found) = (0, false);
        for operand in step.target().into_iter().chain(step.value) {
            operand.visit(&mut |it| {
                is_found |= std::ptr::eq(it, expr);
                earlier += usize::from(!is_found && name_of(it) == name_of(expr));
            });
        }
        name_of(expr).map_or(step.span, |name| self.find(step, self.source_name(name), earlier))
    }

    /// Where the text of `step` has `word`, after `earlier` others. The IR has no finer spans.
    pub(super) fn find(&self, step: Step, word: &str, earlier: usize) -> Span {
        let rest = &self.text.as_str()[step.span.start as usize..];
        let rest = &rest[..rest.floor_char_boundary(MAX_SEARCH)];
        let own = ((step.span.end - step.span.start) as usize).min(rest.len());
        let line = &rest[..rest[own..].find(['\n', ';']).map_or(rest.len(), |it| own + it)];
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let is_whole = |at: &usize| {
            !word.starts_with(is_in_word)
                || !(line[..*at].ends_with(is_in_word)
                    || line[at + word.len()..].starts_with(is_in_word))
        };
        let found =
            line.match_indices(word).map(|it| it.0).filter(is_whole).take(earlier + 1).last();
        match found.filter(|_| is_written(step.span)) {
            Some(at) => Span {
                start: step.span.start + at as u32,
                end: step.span.start + (at + word.len()) as u32,
            },
            None => step.span,
        }
    }
}

pub(super) fn is_written(span: Span) -> bool {
    span.start < span.end
}

/// A hook runs before the game's function, which then does what it always does.
pub(super) fn unhooked(name: &str) -> &str {
    name.strip_prefix("h__").unwrap_or(name)
}
