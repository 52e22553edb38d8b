//! Builds a control-flow graph for each function, and computes flow facts for the lints.
//!
//! Where control flow is uncertain the graph gets extra paths, never fewer, and a lint reports only
//! what holds on all paths. A closure may read and write its captured variables at any time after
//! it is created.

mod control;
mod events;
mod order;
mod solve;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Linter;
use super::usage::{Mention, MentionId, Usage, VariableId};
use crate::program::{ConstructId, ConstructKind, DeclarationId, Tree};

/// At most this many variables are tracked in a function, which keeps the time linear in its size.
const MAX_VARIABLES: usize = 4096;

/// Each node is a basic block, and the first is the function's entry.
type Graph = DiGraph<SmallVec<[Event; 4]>, ()>;
type Block = NodeIndex;
/// The index of a variable among those that one function mentions.
type Slot = u32;

#[derive(Clone, Copy)]
enum Event {
    Read(Slot, MentionId),
    Write(Slot, MentionId),
    /// A declaration creates a fresh variable without a value, or the value is taken away.
    Declare(Slot),
    ClosureReads(Slot),
    ClosureWrites(Slot),
    /// Any function of the program may run.
    Call,
    /// A function that the program has passed to the host may run.
    Callback,
    /// Code that was not analyzed runs. It may do anything that a closure can.
    Unknown,
}

/// For each nested function, its mentions of the locals of the directly enclosing function.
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
    /// The enclosing loops and switches, outermost first.
    jump_targets: Vec<control::JumpTarget>,
    /// The enclosing exception handlers, innermost last.
    handlers: Vec<Block>,
    next_case: Option<Block>,
    labels: FxHashMap<DeclarationId, Block>,
    /// The latest block that every run of the function reaches.
    last_certain_block: Block,
    /// The number of jumps so far that may go further than the end of a loop.
    nonlocal_jumps: usize,
    depth: usize,
    /// Whether the function has a jump whose target is unknown. It then gets no flow facts.
    has_unknown_jump: bool,
}

pub(super) fn analyze(linter: &Linter, tree: &Tree, usage: &mut Usage) {
    let captures = &captures(usage);
    for body in linter.program.linted_constructs() {
        let construct = linter.program.constructs[body];
        if !construct.kind.is_callable() || linter.is_library_code(construct.opener) {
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
            jump_targets: Vec::new(),
            handlers: Vec::new(),
            next_case: None,
            labels: FxHashMap::default(),
            last_certain_block: current,
            nonlocal_jumps: 0,
            depth: 0,
            has_unknown_jump: false,
        };
        builder.last_certain_block = builder.start_block();
        builder.visit_all(tree.children(node));
        let Builder { graph, slots, has_unknown_jump, .. } = builder;
        if has_unknown_jump {
            continue;
        }
        solve::solve(&graph, slots.len(), &mut usage.mentions);
        if construct.kind == ConstructKind::Script {
            order::number_events(&graph, &mut usage.mentions);
        }
    }
}

fn captures(usage: &Usage) -> Captures {
    let mut captures = Captures::default();
    for mention in usage.mentions.iter() {
        let owner = usage.variables[mention.variable].owner;
        if owner.is_some() && owner != mention.body {
            let mut enclosing =
                std::iter::successors(mention.body, |it| usage.enclosing_function[*it]);
            if let Some(closure) = enclosing.find(|it| usage.enclosing_function[*it] == owner) {
                captures.entry(closure).or_default().push(*mention);
            }
        }
    }
    captures
}
