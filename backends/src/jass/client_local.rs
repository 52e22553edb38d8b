//! Finds the locals whose values may differ between the players' computers.
//!
//! With `-O` they share with nothing, so that no such value can reach the game's shared state, or
//! free a handle at different times on different computers.

use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use purview_cjass::ir::{BinaryOp, Expr, Function, Script, Statement, StatementKind};
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

/// The starts of the names of the game's functions whose results differ between computers.
const SOURCES: [&str; 11] = [
    "GetLocal",
    "GetCamera",
    "GetCurrentCamera",
    "GetLocationZ",
    "GetSoundIs",
    "IsMultiboardMinimized",
    "BlzGetLocal",
    "BlzIsLocal",
    "BlzFrameGet",
    "BlzFrameIsVisible",
    "BlzGetMouse",
];
/// The same for those that keep a value, and those that give it back.
const STORES: [&str; 4] = ["Save", "Store", "SetUnitUserData", "SetItemUserData"];
const LOADS: [&str; 5] = ["Load", "GetStored", "HaveS", "GetUnitUserData", "GetItemUserData"];

/// The nodes of one function. Those of its locals follow `result`.
#[derive(Clone, Copy)]
struct Nodes {
    /// Whether it is called at all.
    entry: NodeIndex,
    result: NodeIndex,
}

/// An edge leads from a value or a decision to one that depends on it.
struct Builder<'a> {
    graph: DiGraph<(), ()>,
    source: NodeIndex,
    storage: NodeIndex,
    functions: FxHashMap<&'a str, Nodes>,
    globals: FxHashMap<&'a str, NodeIndex>,
    current: Nodes,
    /// For each open loop, whether it goes on.
    loops: Vec<NodeIndex>,
    /// Whether the function has not returned yet.
    running: NodeIndex,
}

/// For each function, by the indices of its locals.
pub(super) fn find(script: &Script) -> Vec<FixedBitSet> {
    let mut graph = DiGraph::new();
    let [source, storage] = [(); 2].map(|()| graph.add_node(()));
    let nodes = |function: &Function| {
        let nodes = Nodes { entry: graph.add_node(()), result: graph.add_node(()) };
        (0..function.locals.len()).for_each(|_| _ = graph.add_node(()));
        nodes
    };
    let nodes: Vec<Nodes> = script.functions.iter().map(nodes).collect();
    let mut builder = Builder {
        graph,
        source,
        storage,
        functions: script.functions.iter().map(|it| &*it.name).zip(nodes.iter().copied()).collect(),
        globals: FxHashMap::default(),
        current: Nodes { entry: storage, result: storage },
        loops: Vec::new(),
        running: storage,
    };
    let loading = builder.graph.add_node(());
    for global in &script.globals {
        let node = builder.global(&global.name);
        global.value.iter().for_each(|value| builder.flow(value, node, loading));
    }
    for (function, nodes) in script.functions.iter().zip(&nodes) {
        (builder.current, builder.running) = (*nodes, nodes.entry);
        builder.statements(&function.body, nodes.entry);
    }
    let mut search = Dfs::new(&builder.graph, source);
    while search.next(&builder.graph).is_some() {}
    let locals = |(function, nodes): (&Function, &Nodes)| {
        (0..function.locals.len())
            .filter(|it| search.discovered.contains(nodes.local(*it).index()))
            .collect()
    };
    script.functions.iter().zip(&nodes).map(locals).collect()
}

impl Nodes {
    fn local(self, index: usize) -> NodeIndex {
        NodeIndex::new(self.result.index() + 1 + index)
    }
}

impl<'a> Builder<'a> {
    /// `around` decides whether these statements are reached.
    fn statements(&mut self, statements: &'a [Statement], around: NodeIndex) {
        for statement in statements {
            let here = self.depending_on([around, self.running]);
            match &statement.kind {
                StatementKind::Declare(local, value) => {
                    value
                        .iter()
                        .for_each(|it| self.assign(it, self.current.local(local.index()), here));
                }
                StatementKind::Set(target, value) => {
                    let (variable, index) = match target {
                        Expr::Index(pair) => (&pair[0], Some(&pair[1])),
                        _ => (target, None),
                    };
                    let Some(node) = self.variable(variable) else { continue };
                    index.into_iter().chain([value]).for_each(|it| self.assign(it, node, here));
                }
                StatementKind::Call(call) => {
                    let unused = self.graph.add_node(());
                    self.flow(call, unused, here);
                }
                StatementKind::Return(value) => {
                    value.iter().for_each(|it| self.assign(it, self.current.result, here));
                    self.running = here;
                    self.loops.clone().into_iter().for_each(|it| self.edge(here, it));
                }
                StatementKind::ExitWhen(condition) => {
                    self.loops
                        .last()
                        .copied()
                        .into_iter()
                        .for_each(|it| self.assign(condition, it, here));
                }
                StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
                    let mut chosen = here;
                    for arm in arms {
                        let before = std::mem::replace(&mut chosen, self.graph.add_node(()));
                        self.edge(before, chosen);
                        arm.condition.iter().for_each(|it| self.flow(it, chosen, before));
                        self.statements(&arm.body, chosen);
                    }
                }
                StatementKind::Loop(body) => {
                    let goes_on = self.depending_on([here]);
                    self.loops.push(goes_on);
                    self.statements(body, goes_on);
                    self.loops.pop();
                }
                StatementKind::Block(body) => self.statements(body, here),
                _ => {}
            }
        }
    }

    fn assign(&mut self, value: &'a Expr, target: NodeIndex, here: NodeIndex) {
        self.edge(here, target);
        self.flow(value, target, here);
    }

    /// Makes `target` depend on the value of `expr`.
    fn flow(&mut self, expr: &'a Expr, target: NodeIndex, here: NodeIndex) {
        let starts = |name: &str, starts: &[&str]| starts.iter().any(|it| name.starts_with(it));
        match expr {
            Expr::Call(name, arguments) if let Some(&callee) = self.functions.get(&**name) => {
                self.edge(here, callee.entry);
                self.edge(callee.result, target);
                (0..)
                    .zip(arguments)
                    .for_each(|(index, it)| self.flow(it, callee.local(index), here));
            }
            Expr::Call(name, arguments) => {
                let result = self.graph.add_node(());
                arguments.iter().for_each(|it| self.flow(it, result, here));
                self.edge(result, target);
                if starts(name, &SOURCES) {
                    self.edge(self.source, target);
                } else if starts(name, &LOADS) {
                    self.edge(self.storage, target);
                } else if starts(name, &STORES) {
                    [here, result].into_iter().for_each(|it| self.edge(it, self.storage));
                }
            }
            Expr::Code(name) if let Some(&callee) = self.functions.get(&**name) => {
                self.edge(here, callee.entry);
                self.edge(callee.result, target);
            }
            // The left side decides whether the right one runs.
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                let goes_on = self.depending_on([here]);
                self.flow(&operands[0], goes_on, here);
                self.assign(&operands[1], target, goes_on);
            }
            _ => {
                self.variable(expr).into_iter().for_each(|it| self.edge(it, target));
                expr.children().iter().for_each(|it| self.flow(it, target, here));
            }
        }
    }

    fn variable(&mut self, expr: &'a Expr) -> Option<NodeIndex> {
        match expr {
            Expr::Local(local) => Some(self.current.local(local.index())),
            Expr::Global(name) => Some(self.global(name)),
            _ => None,
        }
    }

    fn global(&mut self, name: &'a str) -> NodeIndex {
        *self.globals.entry(name).or_insert_with(|| self.graph.add_node(()))
    }

    fn depending_on<const N: usize>(&mut self, causes: [NodeIndex; N]) -> NodeIndex {
        let node = self.graph.add_node(());
        causes.into_iter().for_each(|it| self.edge(it, node));
        node
    }

    fn edge(&mut self, from: NodeIndex, to: NodeIndex) {
        self.graph.add_edge(from, to, ());
    }
}
