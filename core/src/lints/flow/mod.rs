//! Follows values through the control flow of each function.
//!
//! Where the flow is in doubt it gets more paths, never fewer, and a warning speaks only of what
//! holds on all paths. A closure may read and write its variables at any time after it is made.

mod control;
mod events;
mod order;
mod solve;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Linter;
use super::usage::{Mention, MentionId, Usage, VariableId};
use crate::evaluate::Tree;
use crate::program::{ConstructId, ConstructKind, DeclarationId};

/// No function has more of its variables followed, so that the time grows only with its length.
const MAX_VARIABLES: usize = 4096;

/// Each node is a run of events without a branch. The first is the function's entry.
type Graph = DiGraph<SmallVec<[Event; 4]>, ()>;
type Block = NodeIndex;
/// Numbers the variables that one function mentions.
type Slot = u32;

#[derive(Clone, Copy)]
enum Event {
    Read(Slot, MentionId),
    Write(Slot, MentionId),
    /// The variable is made anew, without a value.
    Renew(Slot),
    ClosureReads(Slot),
    ClosureWrites(Slot),
    /// Any function of the program may run.
    Call,
    /// A function that the program has handed out may run.
    Callback,
    /// Text that is not followed runs. It may do anything that a closure can.
    Unknown,
}

/// For each function, the mentions inside it of the locals of the function directly around it.
type Captures = FxHashMap<ConstructId, Vec<Mention>>;

/// Builds the graph of one function.
struct Builder<'a> {
    linter: &'a Linter<'a>,
    tree: &'a Tree,
    captures: &'a Captures,
    usage: &'a mut Usage,
    graph: Graph,
    current: Block,
    exit: Block,
    slots: FxHashMap<VariableId, Slot>,
    /// The loops and switches that are open, outermost first.
    targets: Vec<control::Target>,
    /// Where an exception goes, innermost last.
    handlers: Vec<Block>,
    next_case: Option<Block>,
    labels: FxHashMap<DeclarationId, Block>,
    /// The latest block that every run of the function comes to.
    certain: Block,
    /// How many jumps so far may leave more than a loop.
    far_jumps: usize,
    depth: usize,
    /// Whether something in the function may go where the graph does not show.
    is_lost: bool,
}

pub(super) fn follow(linter: &Linter, tree: &Tree, usage: &mut Usage) {
    let captures = &captures(usage);
    for (body, construct) in linter.program.constructs.iter() {
        if !construct.kind.is_callable() || linter.is_foreign(construct.opener) {
            continue;
        }
        let Some(node) = tree.of_construct(body) else { continue };
        let mut graph = Graph::default();
        let [current, exit] = [(); 2].map(|()| graph.add_node(SmallVec::new()));
        let mut builder = Builder {
            linter,
            tree,
            captures,
            usage,
            graph,
            current,
            exit,
            slots: FxHashMap::default(),
            targets: Vec::new(),
            handlers: Vec::new(),
            next_case: None,
            labels: FxHashMap::default(),
            certain: current,
            far_jumps: 0,
            depth: 0,
            is_lost: false,
        };
        builder.certain = builder.split();
        builder.all(tree.children(node));
        let Builder { graph, slots, is_lost, .. } = builder;
        if is_lost {
            continue;
        }
        solve::solve(&graph, slots.len(), &mut usage.mentions);
        if construct.kind == ConstructKind::Script {
            order::number(&graph, &mut usage.mentions);
        }
    }
}

fn captures(usage: &Usage) -> Captures {
    let mut captures = Captures::default();
    for mention in usage.mentions.values().iter().flatten() {
        let owner = usage.variables[mention.variable].owner;
        if owner.is_some() && owner != mention.body {
            let mut around = std::iter::successors(mention.body, |it| usage.outer_body[*it]);
            if let Some(closure) = around.find(|it| usage.outer_body[*it] == owner) {
                captures.entry(closure).or_default().push(*mention);
            }
        }
    }
    captures
}
