//! Finds the locals whose values may differ between the players' computers.
//!
//! With `-O` such a local never shares a slot. Otherwise its value could reach the game's
//! synchronized state, or a handle could be freed at different times on different computers.

use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use purview_cjass::ir::{BinaryOp, Expr, Function, Script, Statement, StatementKind};
use purview_core::support::ids::Id;
use purview_spec::natives::{ClientLocal, natives};
use rustc_hash::FxHashMap;

/// The nodes of one function. The nodes of its locals are numbered right after `result`.
#[derive(Clone, Copy)]
struct FunctionNodes {
    /// Stands for whether the function is called at all.
    entry: NodeIndex,
    result: NodeIndex,
}

/// Builds the dependence graph: an edge leads from a value or a decision to one that depends on it.
struct Builder<'a> {
    graph: DiGraph<(), ()>,
    source: NodeIndex,
    storage: NodeIndex,
    functions: FxHashMap<&'a str, FunctionNodes>,
    globals: FxHashMap<&'a str, NodeIndex>,
    current: FunctionNodes,
    /// For each enclosing loop, the node for whether it continues.
    loops: Vec<NodeIndex>,
    /// The node for whether the current function has not returned yet.
    running: NodeIndex,
}

/// Returns the indexes of the client-local variables of each function.
pub(super) fn find(script: &Script) -> Vec<FixedBitSet> {
    let mut graph = DiGraph::new();
    let [source, storage] = [(); 2].map(|()| graph.add_node(()));
    let nodes = |function: &Function| {
        let nodes = FunctionNodes { entry: graph.add_node(()), result: graph.add_node(()) };
        (0..function.locals.len()).for_each(|_| _ = graph.add_node(()));
        nodes
    };
    let nodes: Vec<FunctionNodes> = script.functions.iter().map(nodes).collect();
    let mut builder = Builder {
        graph,
        source,
        storage,
        functions: script.functions.iter().map(|it| &*it.name).zip(nodes.iter().copied()).collect(),
        globals: FxHashMap::default(),
        current: FunctionNodes { entry: storage, result: storage },
        loops: Vec::new(),
        running: storage,
    };
    let load_time = builder.graph.add_node(());
    for global in &script.globals {
        let node = builder.global(&global.name);
        global.value.iter().for_each(|value| builder.depend_on(value, node, load_time));
    }
    for (function, nodes) in script.functions.iter().zip(&nodes) {
        (builder.current, builder.running) = (*nodes, nodes.entry);
        builder.statements(&function.body, nodes.entry);
    }
    let mut search = Dfs::new(&builder.graph, source);
    while search.next(&builder.graph).is_some() {}
    let locals = |(function, nodes): (&Function, &FunctionNodes)| {
        (0..function.locals.len())
            .filter(|it| search.discovered.contains(nodes.local(*it).index()))
            .collect()
    };
    script.functions.iter().zip(&nodes).map(locals).collect()
}

impl FunctionNodes {
    fn local(self, index: usize) -> NodeIndex {
        NodeIndex::new(self.result.index() + 1 + index)
    }
}

impl<'a> Builder<'a> {
    /// `guard` is the node that decides whether these statements are reached.
    fn statements(&mut self, statements: &'a [Statement], guard: NodeIndex) {
        for statement in statements {
            let reached = self.depending_on([guard, self.running]);
            match &statement.kind {
                StatementKind::Declare(local, value) => {
                    value
                        .iter()
                        .for_each(|it| self.assign(it, self.current.local(local.index()), reached));
                }
                StatementKind::Set(target, value) => {
                    let (variable, index) = match target {
                        Expr::Index(pair) => (&pair[0], Some(&pair[1])),
                        _ => (target, None),
                    };
                    let Some(node) = self.variable(variable) else { continue };
                    index.into_iter().chain([value]).for_each(|it| self.assign(it, node, reached));
                }
                StatementKind::Call(call) => {
                    let unused = self.graph.add_node(());
                    self.depend_on(call, unused, reached);
                }
                StatementKind::Return(value) => {
                    value.iter().for_each(|it| self.assign(it, self.current.result, reached));
                    self.running = reached;
                    self.loops.clone().into_iter().for_each(|it| self.edge(reached, it));
                }
                StatementKind::ExitWhen(condition) => {
                    self.loops
                        .last()
                        .copied()
                        .into_iter()
                        .for_each(|it| self.assign(condition, it, reached));
                }
                StatementKind::If(arms) | StatementKind::StaticIf(arms) => {
                    let mut chosen = reached;
                    for arm in arms {
                        let before = std::mem::replace(&mut chosen, self.graph.add_node(()));
                        self.edge(before, chosen);
                        arm.condition.iter().for_each(|it| self.depend_on(it, chosen, before));
                        self.statements(&arm.body, chosen);
                    }
                }
                StatementKind::Loop(body) => {
                    let continues = self.depending_on([reached]);
                    self.loops.push(continues);
                    self.statements(body, continues);
                    self.loops.pop();
                }
                StatementKind::Block(body) => self.statements(body, reached),
                _ => {}
            }
        }
    }

    fn assign(&mut self, value: &'a Expr, target: NodeIndex, reached: NodeIndex) {
        self.edge(reached, target);
        self.depend_on(value, target, reached);
    }

    /// Makes `target` depend on the value of `expr`.
    fn depend_on(&mut self, expr: &'a Expr, target: NodeIndex, reached: NodeIndex) {
        match expr {
            Expr::Call(name, arguments) if let Some(&callee) = self.functions.get(&**name) => {
                self.edge(reached, callee.entry);
                self.edge(callee.result, target);
                (0..)
                    .zip(arguments)
                    .for_each(|(index, it)| self.depend_on(it, callee.local(index), reached));
            }
            Expr::Call(name, arguments) => {
                let result = self.graph.add_node(());
                arguments.iter().for_each(|it| self.depend_on(it, result, reached));
                self.edge(result, target);
                let ClientLocal { sources, stores, loads } = &natives().client_local;
                if sources.contains(name) {
                    self.edge(self.source, target);
                } else if loads.contains(name) {
                    self.edge(self.storage, target);
                } else if stores.contains(name) {
                    [reached, result].into_iter().for_each(|it| self.edge(it, self.storage));
                }
            }
            Expr::Code(name) if let Some(&callee) = self.functions.get(&**name) => {
                self.edge(reached, callee.entry);
                self.edge(callee.result, target);
            }
            // The left side decides whether the right one runs.
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                let continues = self.depending_on([reached]);
                self.depend_on(&operands[0], continues, reached);
                self.assign(&operands[1], target, continues);
            }
            _ => {
                self.variable(expr).into_iter().for_each(|it| self.edge(it, target));
                expr.children().iter().for_each(|it| self.depend_on(it, target, reached));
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
