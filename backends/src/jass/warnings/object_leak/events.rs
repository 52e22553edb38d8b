//! What each step does with the objects that must be destroyed.

use purview_cjass::ir::{Expr, Function, LocalId};
use purview_core::support::ids::Id;
use purview_spec::natives::{Role, natives};

use crate::jass::handle_flow::null_if;
use crate::jass::warnings::context::{Callee, Context};
use crate::jass::warnings::flow::Node;
use crate::jass::warnings::step::{Action, Step, visit_exprs};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    Local(LocalId),
    /// An index into the facts' `last_created`.
    LastCreated(usize),
}

/// The call that makes an object.
#[derive(Clone, Copy)]
pub(super) struct Made<'a> {
    pub(super) step: Step<'a>,
    pub(super) call: &'a Expr,
    pub(super) type_name: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    /// A new object goes into no variable.
    Dropped(Made<'a>),
    /// A variable gets a new object, or some other.
    Assign(Holder, Option<Made<'a>>),
    Cleared(Holder),
    Destroyed(Holder),
    /// The object is stored, started or handed to code that may do either.
    Kept(Holder),
    /// The variable's object leaves with a `return`, or the variable turns out to have none.
    Gone(Holder),
    Returned(Returned),
    Exit,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Returned {
    New(&'static str),
    From(Holder),
    Other,
}

/// What a function of the script does for its callers.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Summary {
    /// A bit for each parameter whose object it may destroy, keep or return.
    takes: u32,
    /// The type of its result, if that is always a new object that nothing else has.
    makes: Option<&'static str>,
}

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Used,
    Destroyed,
    Kept,
}

pub(super) struct Reader<'c, 'a> {
    context: &'c Context<'a>,
    /// Those of the functions above the current one.
    summaries: &'c [Summary],
    /// A bit for each of the facts' `last_created` that any function may get from another.
    passed_on: u32,
    wants_group_destroyed: bool,
}

impl Event<'_> {
    pub(super) fn holder(&self) -> Option<Holder> {
        match *self {
            Self::Assign(it, _)
            | Self::Cleared(it)
            | Self::Destroyed(it)
            | Self::Kept(it)
            | Self::Gone(it) => Some(it),
            Self::Dropped(_) | Self::Returned(_) | Self::Exit => None,
        }
    }
}

impl Summary {
    pub(super) fn of(function: &Function, events: &[Event]) -> Self {
        let parameters = function.parameters().count().min(32);
        let (mut takes, mut results) = (0, Vec::new());
        for event in events {
            match *event {
                Event::Destroyed(Holder::Local(it))
                | Event::Kept(Holder::Local(it))
                | Event::Gone(Holder::Local(it))
                    if it.index() < parameters =>
                {
                    takes |= 1 << it.index()
                }
                Event::Returned(result) if !results.contains(&result) => results.push(result),
                _ => {}
            }
        }
        let new_in = |holder: Holder| {
            let mut own = events.iter().filter(|it| it.holder() == Some(holder));
            let is_own = matches!(holder, Holder::Local(it) if it.index() >= parameters);
            own.try_fold(None, |type_name, event| match event {
                Event::Assign(_, Some(made)) => Some(Some(made.type_name)),
                Event::Assign(_, None) | Event::Kept(_) => None,
                _ => Some(type_name),
            })?
            .filter(|_| is_own)
        };
        let makes = results.into_iter().try_fold(None, |_, result| match result {
            Returned::New(type_name) => Some(Some(type_name)),
            Returned::From(holder) => new_in(holder).map(Some),
            Returned::Other => None,
        });
        Self { takes, makes: makes.flatten() }
    }
}

/// A bit for each of the facts' `last_created` that `function` may get from another.
pub(super) fn passed_on(function: &Function) -> u32 {
    let (mut passed_on, mut made) = (0, 0);
    visit_exprs(&function.body, &mut |_, expr| {
        if let Some(Holder::LastCreated(index)) = last_created(expr) {
            passed_on |= 1 << index & !made;
        }
        made |= remembering_maker(expr).map_or(0, |index| 1 << index);
    });
    passed_on
}

impl<'c, 'a> Reader<'c, 'a> {
    pub(super) fn new(context: &'c Context<'a>, summaries: &'c [Summary], passed_on: u32) -> Self {
        Self { context, summaries, passed_on, wants_group_destroyed: false }
    }

    pub(super) fn node(&mut self, function: &Function, node: Node<'a>) -> Vec<Event<'a>> {
        let mut events = Vec::new();
        match node {
            Node::Nothing => {}
            Node::Step(step) => self.step(function, step, &mut events),
            Node::Assume(condition, outcome) => null_if(condition, outcome, &mut |it| {
                events.extend(holder(function, it).map(Event::Gone))
            }),
        }
        events
    }

    pub(super) fn step(
        &mut self,
        function: &Function,
        step: Step<'a>,
        events: &mut Vec<Event<'a>>,
    ) {
        let mut evaluate =
            |reader: &mut Self, expr, fate| reader.expr(function, step, expr, fate, events);
        let index = step.target().and_then(|it| it.children().get(1));
        index.into_iter().for_each(|it| evaluate(self, it, Fate::Used));
        let value = step.value.map(Expr::without_groups);
        let (made, source) =
            (value.and_then(|it| self.made(step, it)), value.and_then(|it| holder(function, it)));
        match (step.action, value) {
            (Action::Return, _) => {
                value
                    .filter(|_| source.is_none())
                    .into_iter()
                    .for_each(|it| evaluate(self, it, Fate::Kept));
                let result =
                    made.map(|it| Returned::New(it.type_name)).or(source.map(Returned::From));
                events.extend(
                    value
                        .filter(|it| **it != Expr::Null)
                        .map(|_| Event::Returned(result.unwrap_or(Returned::Other))),
                );
                events.extend(
                    source
                        .map(Event::Gone)
                        .into_iter()
                        .chain(self.passed_on())
                        .chain([Event::Exit]),
                );
            }
            (_, None) => {}
            (Action::SetLocal(local), Some(value)) => {
                evaluate(self, value, Fate::Kept);
                if is_object(function, local) {
                    let holder = Holder::Local(local);
                    events.push(if *value == Expr::Null {
                        Event::Cleared(holder)
                    } else {
                        Event::Assign(holder, made)
                    });
                }
            }
            (Action::Store(target), Some(value)) => {
                evaluate(self, value, Fate::Kept);
                if matches!(target, Expr::Global(name) if name == "bj_wantDestroyGroup") {
                    self.wants_group_destroyed = *value != Expr::literal(false);
                }
            }
            (Action::Call | Action::Test, Some(value)) => {
                evaluate(self, value, Fate::Used);
                if let Some(index) = remembering_maker(value) {
                    let made = Made {
                        step,
                        call: value,
                        type_name: &natives().last_created[index].type_name,
                    };
                    events.push(Event::Assign(Holder::LastCreated(index), Some(made)));
                }
            }
        }
    }

    fn expr(
        &mut self,
        function: &Function,
        step: Step<'a>,
        expr: &'a Expr,
        fate: Fate,
        events: &mut Vec<Event<'a>>,
    ) {
        match (holder(function, expr), expr, fate) {
            (Some(holder), _, Fate::Destroyed) => events.push(Event::Destroyed(holder)),
            (Some(holder), _, Fate::Kept) => events.push(Event::Kept(holder)),
            (Some(_), ..) => {}
            (None, Expr::Group(inner), _) => self.expr(function, step, inner, fate, events),
            (None, Expr::Call(name, arguments), _) => {
                let callee = self.context.callee(name);
                let is_asked =
                    self.context.calls(expr, Role::DestroysOnRequest) && self.wants_group_destroyed;
                for (index, argument) in arguments.iter().enumerate() {
                    let group = usize::from(name == "GetRandomSubGroup");
                    let fate = if is_asked && index == group {
                        Fate::Destroyed
                    } else {
                        self.fate(callee, index)
                    };
                    self.expr(function, step, argument, fate, events);
                }
                self.wants_group_destroyed &= !is_asked;
                if matches!(callee, Callee::Script(_)) || self.context.calls(expr, Role::RunsCode) {
                    events.extend(self.passed_on());
                }
                events.extend(
                    self.made(step, expr).filter(|_| fate == Fate::Used).map(Event::Dropped),
                );
            }
            (None, ..) => expr
                .children()
                .iter()
                .for_each(|it| self.expr(function, step, it, Fate::Used, events)),
        }
    }

    fn fate(&self, callee: Callee, argument: usize) -> Fate {
        match callee {
            Callee::Script(index) => match self.summaries.get(index) {
                Some(it) if argument < 32 && it.takes >> argument & 1 == 0 => Fate::Used,
                _ => Fate::Kept,
            },
            Callee::Game(it) if it.has(Role::Destroys) => Fate::Destroyed,
            Callee::Game(it) if it.has(Role::Keeps) => Fate::Kept,
            Callee::Game(it) if it.has(Role::Borrows) || it.has(Role::DestroysOnRequest) => {
                Fate::Used
            }
            Callee::Game(_) => Fate::Kept,
        }
    }

    fn made(&self, step: Step<'a>, call: &'a Expr) -> Option<Made<'a>> {
        let Expr::Call(name, _) = call else { return None };
        let type_name = match self.context.callee(name) {
            Callee::Script(index) => self.summaries.get(index)?.makes,
            Callee::Game(native) => native.makes,
        };
        Some(Made { step, call, type_name: type_name? })
    }

    /// What happens when other code runs.
    fn passed_on(&self) -> impl Iterator<Item = Event<'a>> {
        let indices = (0..natives().last_created.len()).filter(|it| self.passed_on >> it & 1 == 1);
        indices.map(|index| Event::Gone(Holder::LastCreated(index)))
    }
}

fn holder(function: &Function, expr: &Expr) -> Option<Holder> {
    match expr {
        Expr::Local(local) => is_object(function, *local).then_some(Holder::Local(*local)),
        _ => last_created(expr),
    }
}

fn is_object(function: &Function, local: LocalId) -> bool {
    let type_name = &*function.locals[local].type_name;
    matches!(type_name, "agent" | "handle") || natives().destroyers.contains_key(type_name)
}

fn last_created(expr: &Expr) -> Option<Holder> {
    let (Expr::Global(name) | Expr::Call(name, _)) = expr else { return None };
    let mut all = natives().last_created.iter();
    all.position(|it| it.global == **name || it.getter == **name).map(Holder::LastCreated)
}

fn remembering_maker(expr: &Expr) -> Option<usize> {
    let Expr::Call(name, _) = expr else { return None };
    natives().last_created.iter().position(|it| it.makers.iter().any(|it| *it == **name))
}
