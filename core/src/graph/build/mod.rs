//! Builds the scope graph of a program under a policy, in one pass over the program's nodes.

mod declarations;

use indexmap::IndexSet;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::declarations::role_of;
use super::Externals;
use super::{Edge, Key, PlacedUse, ProgramPoint, Scope, ScopeGraph, ScopeId, Table};
use crate::policy::{Defaults, EqualNames, Nested, Policy};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Name, NameSpace, Node,
    Program,
};
use crate::support::ids::IdVec;

pub(crate) fn build(mut program: Program, policy: Policy, externals: Externals) -> ScopeGraph {
    let equal_names = policy.general.equal_names;
    let mut keys = (equal_names != EqualNames::Exact).then(IndexSet::default);
    let fold = |(name, index)| match &mut keys {
        Some(keys) => keys.insert_full(equal_names.fold(name).into()).0 as u32,
        None => index,
    };
    let folded = program.spellings().zip(0..).map(fold).collect();

    let mut scopes =
        DiGraph::with_capacity(program.constructs.len() + 2, program.constructs.len() + 1);
    let [host_scope, root] =
        [(); 2].map(|()| scopes.add_node(Scope::new(None, ConstructKind::Namespace, 0)));
    scopes.add_edge(root, host_scope, Edge::Parent);

    let blocks_of_functions = super::hoisting::blocks_of_functions(&program, &policy);
    let nodes = std::mem::take(&mut program.nodes);
    let graph = ScopeGraph {
        scopes,
        root,
        keys,
        folded,
        table: Table::new(program.names.len(), program.declarations.len()),
        scope_of: IdVec::default(),
        members_of: FxHashMap::default(),
        shares_members_of: FxHashMap::default(),
        constructors: Default::default(),
        original_of: FxHashMap::default(),
        redirects: FxHashMap::default(),
        closures: Default::default(),
        also_assigns: FxHashMap::default(),
        starts_as: FxHashMap::default(),
        declarations: Vec::with_capacity(program.declarations.len()).into(),
        uses: Vec::with_capacity(program.uses.len()).into(),
        redeclarations: Vec::new(),
        cycles: Vec::new(),
        link_over_limit: None,
        program,
        policy,
    };
    let top = Frame {
        scope: root,
        function: None,
        owner: None,
        class: None,
        on_close: OnClose::Nothing,
        initializing: None,
        context: Context::Program,
    };
    let mut builder = Builder {
        graph,
        host_scope,
        top,
        outer: Vec::new(),
        forwards: FxHashMap::default(),
        blocks_of_functions,
        pending_list: Vec::new(),
        redirects_seen: 0,
        redirected: Vec::new(),
        follows_definition: false,
        has_parameter_code: false,
    };
    for (position, node) in nodes.iter().enumerate() {
        builder.visit(*node, position as u32);
    }
    let Builder { mut graph, redirected, .. } = builder;
    graph.program.nodes = nodes;
    graph.add_aliases();
    graph.add_links();
    graph.add_variables_for_block_functions();
    graph.add_implicit_locals(externals);
    graph.merge_same_variables();
    graph.bind_redirected(&redirected);
    graph
}

struct Builder {
    graph: ScopeGraph,
    host_scope: ScopeId,
    top: Frame,
    outer: Vec<Frame>,
    /// The position of the first forward declaration of each name in each scope.
    forwards: FxHashMap<(ScopeId, Key), u32>,
    blocks_of_functions: FxHashSet<ConstructId>,
    /// Declarations of a list that are not in scope until the whole list ends, last first.
    pending_list: Vec<DeclarationId>,
    redirects_seen: usize,
    /// The declarations of names that their function has redirected. They are bound last.
    redirected: Vec<DeclarationId>,
    /// Whether the latest node is the name of a function's definition.
    follows_definition: bool,
    /// Whether there has been a use or a construct since the latest function started.
    has_parameter_code: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    scope: ScopeId,
    /// The outermost scope of the nearest function's body.
    function: Option<ScopeId>,
    /// The nearest function, script or class body.
    owner: Option<ScopeId>,
    class: Option<ScopeId>,
    on_close: OnClose,
    initializing: Option<DeclarationId>,
    context: Context,
}

/// What has to be finished when a frame is closed.
#[derive(Clone, Copy)]
enum OnClose {
    Nothing,
    Scope,
    Declaration(DeclarationId),
}

/// The syntactic context, which decides the role of a variable declared in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Program,
    Class,
    FunctionStart,
    Function,
    LoopHeader,
    Block,
}

impl Builder {
    fn visit(&mut self, node: Node, position: u32) {
        let point = ProgramPoint { scope: self.top.scope, position };
        match node {
            Node::Use => self.add_use(point),
            Node::Statement => {
                self.follows_definition = false;
                self.end_function_start();
            }
            Node::Open(construct) => self.open(construct, position),
            Node::Declare(declaration) => self.declare(declaration, point),
            Node::Forward(name) => {
                let key = self.graph.ordinary_key(name);
                self.forwards.entry((point.scope, key)).or_insert(position);
            }
            Node::Close => self.close(position),
            Node::Operation(_) => {}
        }
    }

    fn add_use(&mut self, point: ProgramPoint) {
        let graph = &mut self.graph;
        let id = graph.uses.push(PlacedUse { point, initializing: self.top.initializing });
        self.follows_definition = graph.program.uses[id].access == Access::Define;
        self.has_parameter_code = true;
        if let Some(&(next, reach)) = graph.program.redirects.get(self.redirects_seen)
            && next == id
        {
            self.redirects_seen += 1;
            graph.add_redirect(self.top.owner, id, reach);
        }
    }

    fn end_function_start(&mut self) {
        if self.top.context == Context::FunctionStart {
            self.top.context = Context::Function;
        }
    }

    fn open(&mut self, id: ConstructId, position: u32) {
        use ConstructKind as Kind;
        self.end_function_start();
        self.outer.push(self.top);
        let (construct, parent) = (self.graph.program.constructs[id], self.top.scope);
        let latest = self
            .graph
            .declarations
            .ids()
            .next_back()
            .map(|it| &self.graph.program.declarations[it]);
        let is_named = std::mem::take(&mut self.follows_definition)
            || latest.is_some_and(|it| {
                (it.kind, it.span) == (DeclarationKind::Function, construct.opener)
            })
            || matches!(self.top.on_close, OnClose::Declaration(it)
                if self.graph.program.declarations[it].kind == DeclarationKind::Function);
        if construct.kind == Kind::Function && !is_named {
            self.graph.closures.insert(id);
        }
        // Without code among the parameters, nothing could tell their scope from the body's.
        let separates_body = construct.kind == Kind::FunctionBody
            && self.has_parameter_code
            && self.graph.policy.general.defaults == Defaults::InParameterScope;
        self.has_parameter_code = construct.kind != Kind::Function;
        self.top.on_close = OnClose::Nothing;
        self.top.context = match construct.kind {
            Kind::Script if self.graph.program.module == Some(id) => Context::Program,
            Kind::Namespace | Kind::File => Context::Program,
            Kind::Class | Kind::Template => Context::Class,
            Kind::Function | Kind::FunctionBody | Kind::Script => Context::FunctionStart,
            Kind::LoopHeader | Kind::Comprehension => Context::LoopHeader,
            _ => Context::Block,
        };
        if let Some(first) = construct.continues {
            (self.top.scope, self.top.on_close) = (self.graph.scope_of[first], OnClose::Scope);
        } else if separates_body
            || self.graph.policy.opens_scope(construct.kind)
            || self.blocks_of_functions.contains(&id)
        {
            let scope = self.graph.scopes.add_node(Scope::new(Some(id), construct.kind, position));
            self.connect(scope, construct.kind, is_named);
            if construct.kind.owns_variables() {
                self.top.owner = Some(scope);
            }
            (self.top.scope, self.top.on_close) = (scope, OnClose::Scope);
            match construct.kind {
                Kind::Function | Kind::FunctionBody | Kind::Script | Kind::ClassBody => {
                    (self.top.function, self.top.initializing) = (Some(scope), None);
                }
                Kind::Class => self.top.class = Some(scope),
                _ => {}
            }
        } else if construct.kind == Kind::ClosingCondition
            && !self.graph.policy.general.closing_condition_sees_body
            && self.graph.scopes[parent].kind == Kind::LoopBody
        {
            self.top.scope = self.graph.parent(parent).unwrap_or(parent);
        }
        self.graph.scope_of.push(self.top.scope);
    }

    /// Adds the edges from a new scope to its enclosing scopes.
    fn connect(&mut self, scope: ScopeId, kind: ConstructKind, is_named: bool) {
        let (graph, parent) = (&mut self.graph, self.top.scope);
        let function = if is_named { Nested::Function } else { Nested::Closure };
        let (target, edge) = match kind {
            ConstructKind::Template => {
                graph.add_edge(scope, graph.root, Edge::Parent);
                (parent, Edge::Host)
            }
            ConstructKind::Function if graph.policy.isolates(function) => (parent, Edge::Barrier),
            ConstructKind::Clause if graph.policy.isolates(Nested::Clause) => {
                (parent, Edge::Barrier)
            }
            ConstructKind::Class | ConstructKind::ClassBody
                if graph.policy.isolates(Nested::Class) =>
            {
                (parent, Edge::Barrier)
            }
            ConstructKind::FieldDefinition if graph.policy.isolates(Nested::Field) => {
                (self.top.class.unwrap_or(parent), Edge::Parent)
            }
            _ => (parent, Edge::Parent),
        };
        graph.add_edge(scope, target, edge);
    }

    fn close(&mut self, position: u32) {
        let (action, scope) = (self.top.on_close, self.top.scope);
        self.top = self.outer.pop().unwrap_or(self.top);
        match action {
            OnClose::Nothing => {}
            OnClose::Scope => self.graph.scopes[scope].extent.end = position,
            OnClose::Declaration(declaration) => {
                self.pending_list.push(declaration);
                let start = |id| self.graph.declarations[id].point.position;
                let is_in_list = matches!(self.top.on_close, OnClose::Declaration(first)
                    if start(first) + 1 == start(declaration));
                while !is_in_list && let Some(declaration) = self.pending_list.pop() {
                    self.add_to_scope(declaration, position);
                }
            }
        }
    }
}

impl ScopeGraph {
    pub(super) fn ordinary_key(&self, name: Name) -> Key {
        Key::new(self.folded[name] as usize, NameSpace::Ordinary)
    }

    fn add_aliases(&mut self) {
        for index in 0..self.program.aliases.len() {
            let alias = self.program.aliases[index];
            let declaring_scope = self.declarations[alias.declaration].declaring_scope;
            let scope = self.enclosing(declaring_scope).nth(alias.levels).unwrap_or(self.root);
            self.insert(scope, self.ordinary_key(alias.name), alias.declaration, 0);
        }
    }
}
