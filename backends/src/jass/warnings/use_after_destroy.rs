//! Warns about an object or an instance that is used after it was destroyed on every path.

use petgraph::graph::NodeIndex;
use purview_cjass::ir::{Expr, Function, Purpose};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::support::dataflow::{Direction, fixpoint};
use purview_core::support::ids::Id;
use purview_spec::natives::Role;

use super::context::{Callee, Context, is_written};
use super::flow::{Flow, Node};
use super::step::{Action, Step, visit_exprs};
use super::summaries::Summaries;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Object,
    /// It can still be asked about, or shown.
    Lingering,
    Instance,
}

/// A variable or an element that some call of the function destroys.
struct Subject<'a> {
    expr: &'a Expr,
    kind: Kind,
}

/// Each has the index of a subject.
#[derive(Clone, Copy)]
enum Event<'a> {
    Use(usize, &'a Expr),
    Destroy(usize, &'a Expr),
    /// It may now be something else.
    Change(usize),
}

/// What a function of the script does with its parameters.
#[derive(PartialEq)]
pub(super) struct Summary {
    /// The one that it always destroys.
    destroys: Option<(usize, Kind)>,
    /// A bit for each that it passes to the game.
    uses: u32,
}

struct Reader<'c, 'a> {
    context: &'c Context<'a>,
    summaries: &'c [Summary],
    subjects: Vec<Subject<'a>>,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    summaries.use_after_destroy.summarize(context.script, linter, |function, summaries, linter| {
        let mut reader = Reader { context, summaries, subjects: Vec::new() };
        let uses = reader.survey(function);
        let destroys =
            (!reader.subjects.is_empty()).then(|| reader.follow(function, linter)).flatten();
        let is_destructor = function.parameters().count() == 1
            && is_method(function)
            && matches!(context.source_name(&function.name), "destroy" | "deallocate");
        Summary { destroys: if is_destructor { Some((0, Kind::Instance)) } else { destroys }, uses }
    });
}

fn is_method(function: &Function) -> bool {
    matches!(function.origin.purpose, Some(Purpose::Deallocator))
        || function.parameters().next().is_some_and(|it| it.1.name == "this")
}

impl<'a> Reader<'_, 'a> {
    /// Finds the subjects, and returns the parameters that go to the game.
    fn survey(&mut self, function: &'a Function) -> u32 {
        let (mut uses, parameters) = (0, function.parameters().count().min(32));
        visit_exprs(&function.body, &mut |_, expr| {
            let Expr::Call(name, arguments) = expr else { return };
            let callee = self.context.callee(name);
            for (index, argument) in arguments.iter().enumerate() {
                if let Expr::Local(local) = argument
                    && local.index() < parameters
                    && self.is_used(callee, index, Kind::Object)
                {
                    uses |= 1 << local.index();
                }
            }
            if let Some((expr, kind)) = self.destroyed(callee, arguments)
                && self.subjects.len() < u64::BITS as usize
                && self.subject(expr).is_none()
            {
                self.subjects.push(Subject { expr, kind });
            }
        });
        uses
    }

    /// Returns the parameter that is destroyed wherever the function ends.
    fn follow(&self, function: &'a Function, linter: &mut Linter) -> Option<(usize, Kind)> {
        let flow = Flow::of(function);
        let events = |node: &Node<'a>| {
            if let Node::Step(step) = node { self.events(*step) } else { Vec::new() }
        };
        let graph = flow.graph.map(|_, node| events(node), |_, _| ());
        // The state has a bit for each subject that may be alive.
        let apply = |event: &Event, alive: &mut u64| match *event {
            Event::Use(..) => {}
            Event::Destroy(subject, _) => *alive &= !(1 << subject),
            Event::Change(subject) => *alive |= 1 << subject,
        };
        let transfer =
            |events: &Vec<Event>, alive: &mut u64| events.iter().for_each(|it| apply(it, alive));
        let states = fixpoint(
            &graph,
            Direction::Forward,
            [(NodeIndex::new(0), u64::MAX)],
            |_| true,
            transfer,
        );

        // A destructor may free its instance first, and clear up afterwards.
        let is_destructor =
            matches!(self.context.source_name(&function.name), "destroy" | "deallocate");
        let (mut destructions, mut alive_at_exit) = (vec![None; self.subjects.len()], 0);
        for (node, (events, state)) in graph.node_weights().zip(states).enumerate() {
            let (Some(step), Some(mut alive)) = (flow.step(node), state) else { continue };
            for event in events {
                match *event {
                    Event::Destroy(subject, call) => destructions[subject] = Some((step, call)),
                    Event::Use(subject, user)
                        if alive >> subject & 1 == 0
                            && !(is_destructor
                                && self.subjects[subject].kind == Kind::Instance)
                            && let Some(destruction) = destructions[subject].take() =>
                    {
                        self.report(
                            linter,
                            function,
                            self.subjects[subject].expr,
                            (step, user),
                            destruction,
                        )
                    }
                    _ => {}
                }
                apply(event, &mut alive);
            }
            alive_at_exit |= if matches!(step.action, Action::Return) { alive } else { 0 };
        }
        let is_changed = |index| {
            graph.node_weights().flatten().any(|it| matches!(it, Event::Change(it) if *it == index))
        };
        self.subjects.iter().enumerate().find_map(|(index, subject)| match subject.expr {
            Expr::Local(local) if local.index() < function.parameters().count() => {
                (alive_at_exit >> index & 1 == 0 && !is_changed(index))
                    .then_some((local.index(), subject.kind))
            }
            _ => None,
        })
    }

    fn events(&self, step: Step<'a>) -> Vec<Event<'a>> {
        let mut events = Vec::new();
        // An instance's links outlast it, and lists are walked and mended by them.
        let only_links = matches!(step.action, Action::SetLocal(_) | Action::Store(_))
            && matches!(
                step.value,
                Some(Expr::Index(_) | Expr::Local(_) | Expr::Literal(_) | Expr::Null)
            );
        step.evaluate(&mut |expr| match expr {
            Expr::Call(name, arguments) => {
                self.call(expr, self.context.callee(name), arguments, &mut events)
            }
            Expr::Index(pair)
                if !only_links
                    && matches!(&pair[0], Expr::Global(name) if name.starts_with("s__")) =>
            {
                let instance =
                    self.subject(&pair[1]).filter(|it| self.subjects[*it].kind == Kind::Instance);
                events.extend(instance.map(|it| Event::Use(it, &pair[0])));
            }
            _ => {}
        });
        match step.action {
            Action::SetLocal(local) => events.extend(self.changes(|it| *it == Expr::Local(local))),
            Action::Store(target) => {
                events.extend(self.changes(|it| it == target.children().first().unwrap_or(target)))
            }
            _ => {}
        }
        events
    }

    fn call(
        &self,
        call: &'a Expr,
        callee: Callee,
        arguments: &'a [Expr],
        events: &mut Vec<Event<'a>>,
    ) {
        for (index, argument) in arguments.iter().enumerate() {
            let subject = self
                .subject(argument)
                .filter(|it| self.is_used(callee, index, self.subjects[*it].kind));
            events.extend(subject.map(|it| Event::Use(it, call)));
        }
        let runs_code = [Role::RunsCode, Role::Waits, Role::Enumerates]
            .into_iter()
            .any(|it| self.context.calls(call, it));
        if runs_code || matches!(callee, Callee::Script(_)) {
            events.extend(self.changes(|it| matches!(it, Expr::Global(_))));
        }
        let destroyed = self.destroyed(callee, arguments).and_then(|it| self.subject(it.0));
        events.extend(destroyed.map(|it| Event::Destroy(it, call)));
    }

    fn changes(&self, is_assigned: impl Fn(&Expr) -> bool) -> impl Iterator<Item = Event<'a>> {
        (0..self.subjects.len())
            .filter(move |it| self.subjects[*it].expr.any(&mut &is_assigned))
            .map(Event::Change)
    }

    fn subject(&self, expr: &Expr) -> Option<usize> {
        self.subjects.iter().position(|it| it.expr == expr.without_groups())
    }

    fn destroyed(&self, callee: Callee, arguments: &'a [Expr]) -> Option<(&'a Expr, Kind)> {
        let (index, kind) = match callee {
            Callee::Script(index) => self.summaries.get(index)?.destroys?,
            Callee::Game(it) if it.has(Role::DestroysLater) => (0, Kind::Lingering),
            Callee::Game(it) => it.has(Role::Destroys).then_some((0, Kind::Object))?,
        };
        let argument = arguments.get(index)?.without_groups();
        let is_variable = matches!(argument, Expr::Local(_) | Expr::Global(_) | Expr::Index(_));
        (is_variable && !argument.has_call()).then_some((argument, kind))
    }

    fn is_used(&self, callee: Callee, argument: usize, kind: Kind) -> bool {
        match (callee, kind) {
            (Callee::Script(index), Kind::Instance) => {
                argument == 0 && is_method(&self.context.script.functions[index])
            }
            (Callee::Script(index), Kind::Object) => self
                .summaries
                .get(index)
                .is_some_and(|it| argument < 32 && it.uses >> argument & 1 == 1),
            (Callee::Game(it), Kind::Object) => !it.has(Role::WorksWhenDestroyed),
            (Callee::Game(it), Kind::Lingering) => !it.has(Role::WorksWhileLingering),
            (Callee::Script(_), Kind::Lingering) | (Callee::Game(_), Kind::Instance) => false,
        }
    }

    fn report(
        &self,
        linter: &mut Linter,
        function: &Function,
        subject: &'a Expr,
        used: (Step<'a>, &'a Expr),
        destroyed: (Step<'a>, &'a Expr),
    ) {
        let (context, (step, user)) = (self.context, used);
        let name = match subject.children().first().unwrap_or(subject) {
            Expr::Local(local) => context.local_name(function, *local, linter),
            Expr::Global(name) => Some(context.source_name(name)),
            _ => None,
        };
        let Some(name) = name.filter(|_| is_written(step.span) && is_written(destroyed.0.span))
        else {
            return;
        };
        // One index may be an instance of several structs, as in `Node(this).destroy()`.
        let is_cast = |step: Step| context.find(step, &format!("({name})."), 0) != step.span;
        // A list is walked by a link that is a property, too.
        let is_link = matches!((step.action, subject), (Action::SetLocal(it), Expr::Local(own)) if it == *own);
        let kind = self.subject(subject).map(|it| self.subjects[it].kind);
        if kind == Some(Kind::Instance) && (is_cast(step) || is_cast(destroyed.0) || is_link) {
            return;
        }
        let help = match (user, kind) {
            (Expr::Call(name, arguments), _)
                if self.destroyed(context.callee(name), arguments).is_some() =>
            {
                "destroy it only once"
            }
            (_, Some(Kind::Instance)) => {
                "destroy it last, since the next new instance takes over its fields"
            }
            _ => "destroy it after its last use",
        };
        let destruction = linter.text.locate(context.locate(destroyed.0, destroyed.1));
        linter
            .warn(
                Lint::UseAfterDestroy,
                context.locate(step, user),
                format!("`{name}` is used after it was destroyed"),
            )
            .related(destruction, "destroyed here")
            .help(help);
    }
}
