//! Warns about an object that is made, and then neither destroyed nor kept.

mod events;

use fixedbitset::FixedBitSet;
use petgraph::graph::NodeIndex;
use purview_cjass::ir::{Expr, Function};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::source::span::Span;
use purview_core::support::dataflow::{Direction, fixpoint};
use purview_spec::natives::natives;

use self::events::{Event, Holder, Made, Reader, Summary, passed_on};
use super::context::{Context, is_written};
use super::flow::Flow;
use super::step::{Action, Step, visit_steps};
use super::summaries::{PerFunction, Summaries};

/// A function that makes more objects is followed no further, which keeps the time linear.
const MAX_OBJECTS: usize = 1024;

/// An object that starts in a variable.
struct Object<'a> {
    holder: Holder,
    made: Made<'a>,
    node: usize,
}

#[derive(Default)]
pub(super) struct Memory {
    /// For each function and for all, what [`passed_on`] says.
    passed_on: PerFunction<u32>,
    all_passed_on: u32,
    summaries: PerFunction<Summary>,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let memory = &mut summaries.object_leak;
    let all = memory.passed_on.survey(context.script, passed_on).iter().fold(0, |all, it| all | it);
    if std::mem::replace(&mut memory.all_passed_on, all) != all {
        memory.summaries.clear();
    }
    memory.summaries.summarize(context.script, linter, |function, above, linter| {
        let (mut reader, mut events) = (Reader::new(context, above, all), Vec::new());
        visit_steps(&function.body, &mut |step| reader.step(function, step, &mut events));
        let summary = Summary::of(function, &events);
        for event in &events {
            if let Event::Dropped(made) = event {
                report(context, linter, function, *made, None);
            }
        }
        let objects = events.iter().filter(|it| matches!(it, Event::Assign(_, Some(_)))).count();
        if (1..=MAX_OBJECTS).contains(&objects) && function.origin.purpose.is_none() {
            follow(context, linter, function, &mut reader);
        }
        summary
    });
}

/// Follows the objects in variables along each path.
fn follow<'a>(
    context: &Context<'a>,
    linter: &mut Linter,
    function: &'a Function,
    reader: &mut Reader<'_, 'a>,
) {
    let (flow, mut objects) = (Flow::of(function), Vec::new());
    let graph = flow.graph.map(
        |index, node| {
            let (events, first) = (reader.node(function, *node), objects.len());
            objects.extend(events.iter().filter_map(|it| match *it {
                Event::Assign(holder, Some(made)) => {
                    Some(Object { holder, made, node: index.index() })
                }
                _ => None,
            }));
            (events, first)
        },
        |_, _| (),
    );
    // The state is the objects that may be alive and in their variable.
    let apply = |(events, next): &(Vec<Event>, usize),
                 alive: &mut FixedBitSet,
                 lose: &mut dyn FnMut(usize)| {
        let mut next = *next;
        for event in events {
            let is_affected =
                |it: &usize| event.holder().is_none_or(|holder| objects[*it].holder == holder);
            if !matches!(event, Event::Dropped(_) | Event::Returned(_)) {
                for object in Vec::from_iter(alive.ones().filter(is_affected)) {
                    alive.remove(object);
                    if matches!(event, Event::Assign(..) | Event::Cleared(_) | Event::Exit) {
                        lose(object);
                    }
                }
            }
            if let Event::Assign(_, Some(_)) = event {
                alive.insert(next);
                next += 1;
            }
        }
    };
    let seeds = [(NodeIndex::new(0), FixedBitSet::with_capacity(objects.len()))];
    let states = fixpoint(
        &graph,
        Direction::Forward,
        seeds,
        |_| true,
        |node, alive| apply(node, alive, &mut |_| {}),
    );

    let mut losses = vec![None; objects.len()];
    for (node, (events, state)) in graph.node_weights().zip(states).enumerate() {
        if let Some(mut alive) = state {
            apply(events, &mut alive, &mut |object| _ = losses[object].get_or_insert(node));
        }
    }
    let events = graph
        .node_weights()
        .enumerate()
        .flat_map(|(node, it)| it.0.iter().map(move |it| (node, it)));
    let handovers: Vec<(usize, &Event)> =
        events.filter(|it| matches!(it.1, Event::Kept(_) | Event::Destroyed(_))).collect();
    for (object, loss) in objects.iter().zip(losses) {
        if let Some(loss) = loss.filter(|it| is_certain(object, *it, &handovers, &flow)) {
            report(
                context,
                linter,
                function,
                object.made,
                flow.step(loss).map(|it| (object.holder, it)),
            );
        }
    }
}

/// Conditions can go either way for the analysis, but not in a real program.
fn is_certain(object: &Object, loss: usize, handovers: &[(usize, &Event)], flow: &Flow) -> bool {
    let is_return = |node| flow.step(node).is_some_and(|it| matches!(it.action, Action::Return));
    let is_apart = |node: usize| {
        flow.arm_around(object.node).is_some_and(|it| !it.contains(&node))
            && flow.arm_around(node).is_some()
    };
    let mut later =
        handovers.iter().filter(|it| it.1.holder() == Some(object.holder) && it.0 > object.node);
    !later.any(|&(node, event)| {
        // A loss in the next pass of a loop comes after all of the loop.
        let is_passed = node < loss || loss <= object.node;
        // A loop or a branch that keeps an object usually does so whenever it is needed. And the
        // conditions of separate `if` statements may repeat or exclude each other.
        (is_passed && (matches!(event, Event::Kept(_)) || is_apart(node)))
            || (is_apart(loss) && !is_return(loss))
    })
}

fn report<'a>(
    context: &Context<'a>,
    linter: &mut Linter,
    function: &Function,
    made: Made<'a>,
    loss: Option<(Holder, Step)>,
) {
    let Made { step, call, type_name } = made;
    let (Expr::Call(name, _), true) = (call, is_written(step.span)) else { return };
    let (maker, destroyer) = (context.source_name(name), &natives().destroyers[type_name]);
    let variable = match loss {
        Some((Holder::Local(local), _)) => context.local_name(function, local, linter),
        _ => None,
    };
    let (at, subject, help): (Span, _, _) = match (variable, loss) {
        (Some(name), _) => (
            context.find(step, name, 0),
            format!("the {type_name} in `{name}`"),
            format!(
                "call `{destroyer}({name})` once it is no longer needed; null does not destroy it"
            ),
        ),
        (None, Some((Holder::LastCreated(index), _))) => (
            context.locate(step, call),
            format!("the {type_name} from `{maker}`"),
            format!(
                "pass `{}()` to `{destroyer}`, or store it",
                natives().last_created[index].getter
            ),
        ),
        (None, _) => (
            context.locate(step, call),
            format!("the {type_name} from `{maker}`"),
            format!("put it in a variable, and pass that to `{destroyer}` afterwards"),
        ),
    };
    let text = linter.text;
    let warning = linter
        .warn(Lint::ObjectLeak, at, format!("{subject} is neither destroyed nor kept"))
        .help(help);
    if let Some((_, loss)) = loss.filter(|it| is_written(it.1.span)) {
        let label = match loss.action {
            Action::Return => "the function ends here, and it is lost",
            _ => "it is lost here",
        };
        warning.related(text.locate(loss.span), label);
    }
}
