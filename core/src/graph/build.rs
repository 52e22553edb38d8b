//! Builds the scope graph of a program under a policy, in one pass over the program's nodes.

use indexmap::IndexSet;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::Externals;
use super::{
    Edge, Key, PlacedDeclaration, PlacedUse, ProgramPoint, Query, Scope, ScopeGraph, ScopeId,
};
use crate::policy::{Capture, DeclaringScope, Policy, Role, Visible};
use crate::program::{
    ConstructId, ConstructKind, DeclarationId, DeclarationKind, Name, NameSpace, Node, Origin,
    Program, Visibility,
};
use crate::support::ids::IdVec;

pub(crate) fn build(mut program: Program, policy: Policy, externals: Externals) -> ScopeGraph {
    let mut keys = IndexSet::default();
    let fold = |name: &str| keys.insert_full(policy.general.equal_names.fold(name).into()).0 as u32;
    let folded = program.spellings().map(fold).collect();

    let mut scopes =
        DiGraph::with_capacity(program.constructs.len() + 2, program.constructs.len() + 1);
    let [host_scope, root] =
        [(); 2].map(|()| scopes.add_node(Scope::new(None, ConstructKind::Namespace, 0)));
    scopes.add_edge(root, host_scope, Edge::Parent);

    let nodes = std::mem::take(&mut program.nodes);
    let graph = ScopeGraph {
        scopes,
        root,
        keys,
        folded,
        table: FxHashMap::with_capacity_and_hasher(program.declarations.len(), Default::default()),
        scope_of: IdVec::default(),
        members_of: FxHashMap::default(),
        shares_members_of: FxHashMap::default(),
        constructors: Default::default(),
        original_of: FxHashMap::default(),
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
        pending_list: Vec::new(),
    };
    for (position, node) in nodes.iter().enumerate() {
        builder.visit(*node, position as u32);
    }
    let mut graph = builder.graph;
    graph.program.nodes = nodes;
    graph.add_aliases();
    graph.add_links();
    graph.add_implicit_locals(externals);
    graph.merge_same_variables();
    graph
}

struct Builder {
    graph: ScopeGraph,
    host_scope: ScopeId,
    top: Frame,
    outer: Vec<Frame>,
    /// The position of the first forward declaration of each name in each scope.
    forwards: FxHashMap<(ScopeId, Key), u32>,
    /// Declarations of a list that are not in scope until the whole list ends, last first.
    pending_list: Vec<DeclarationId>,
}

#[derive(Clone, Copy)]
struct Frame {
    scope: ScopeId,
    /// The outermost scope of the nearest function's body.
    function: Option<ScopeId>,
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
enum Context {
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
            Node::Use => {
                self.graph.uses.push(PlacedUse { point, initializing: self.top.initializing });
            }
            Node::Statement => self.end_function_start(),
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
        self.top.on_close = OnClose::Nothing;
        self.top.context = match construct.kind {
            Kind::Namespace | Kind::File => Context::Program,
            Kind::Class | Kind::Template => Context::Class,
            Kind::Function | Kind::FunctionBody | Kind::Script => Context::FunctionStart,
            Kind::LoopHeader => Context::LoopHeader,
            _ => Context::Block,
        };
        if let Some(first) = construct.continues {
            (self.top.scope, self.top.on_close) = (self.graph.scope_of[first], OnClose::Scope);
        } else if self.graph.policy.opens_scope(construct.kind) {
            let scope = self.graph.scopes.add_node(Scope::new(Some(id), construct.kind, position));
            self.connect(scope, construct.kind);
            (self.top.scope, self.top.on_close) = (scope, OnClose::Scope);
            match construct.kind {
                Kind::Function | Kind::FunctionBody | Kind::Script => {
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
    fn connect(&mut self, scope: ScopeId, kind: ConstructKind) {
        let (graph, parent) = (&mut self.graph, self.top.scope);
        let general = &graph.policy.general;
        let (target, edge) = match kind {
            ConstructKind::Template => {
                graph.add_edge(scope, graph.root, Edge::Parent);
                (parent, Edge::Host)
            }
            ConstructKind::Function if general.nested_functions == Capture::Nothing => {
                (parent, Edge::Barrier)
            }
            ConstructKind::Clause if !general.clauses_see_locals => (parent, Edge::Barrier),
            ConstructKind::FieldDefinition if !general.fields_see_locals => {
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

    fn declare(&mut self, declaration: DeclarationId, point: ProgramPoint) {
        let graph = &mut self.graph;
        let declared = graph.program.declarations[declaration];
        let role = role_of(declared.kind, self.top.context);
        let is_restricted = declared.visibility == Visibility::Restricted;
        let effective_role =
            if is_restricted && role != Role::Member { Role::Restricted } else { role };
        let declaring_scope = match (graph.policy.rules(effective_role).home, declared.template) {
            (DeclaringScope::Program, _) if declared.origin == Origin::Assumed => self.host_scope,
            (DeclaringScope::Program, _) => graph.root,
            (_, Some(template)) if is_restricted => graph.scope_of[template],
            (DeclaringScope::Function, _) => self.top.function.unwrap_or(graph.root),
            _ if declared.kind == DeclarationKind::Field => self.top.class.unwrap_or(point.scope),
            (DeclaringScope::Innermost, _) => graph
                .enclosing(point.scope)
                .find(|it| is_restricted || graph.scopes[*it].kind != ConstructKind::File)
                .unwrap_or(graph.root),
        };
        let (end, is_implicit) = (point.position, false);
        graph.declarations.push(PlacedDeclaration {
            point,
            end,
            visible_from: point.position,
            declaring_scope,
            role,
            effective_role,
            is_implicit,
        });
        self.outer.push(self.top);
        self.top.on_close = OnClose::Declaration(declaration);
        self.top.initializing = Some(declaration);
    }

    /// Adds a declaration to its scope, now that its initializer has ended at `end`.
    fn add_to_scope(&mut self, declaration: DeclarationId, end: u32) {
        let graph = &mut self.graph;
        graph.declarations[declaration].end = end;
        let (placed, key) = (graph.declarations[declaration], graph.declared_key(declaration));
        let rules = graph.policy.rules(placed.effective_role);
        if !rules.reuses.is_empty()
            && let Some(visible) = graph.lookup(Query::new(key, placed.point))
            && rules.reuses.contains(&graph.role(visible))
        {
            graph.original_of.insert(declaration, visible);
            return;
        }
        let mut visible_from = match rules.visible {
            Visible::WholeScope => 0,
            Visible::FromDeclaration => placed.point.position,
            Visible::AfterStatement => end,
        };
        if placed.effective_role == Role::Restricted
            && let Some(forward_position) = self.forwards.get(&(placed.declaring_scope, key))
        {
            visible_from = visible_from.min(*forward_position);
        }
        graph.declarations[declaration].visible_from = visible_from;
        let is_new = graph.insert(placed.declaring_scope, key, declaration, visible_from);
        // Inside a template, its own members take precedence over names outside the template.
        let template = graph.program.declarations[declaration].template;
        if let (true, Role::Member, Some(template)) = (is_new, placed.role, template) {
            graph.insert(graph.scope_of[template], key, declaration, 0);
        }
    }
}

fn role_of(kind: DeclarationKind, context: Context) -> Role {
    use DeclarationKind as Kind;
    match (kind, context) {
        (Kind::Parameter, _) => Role::Parameter,
        (Kind::Label, _) => Role::Label,
        (Kind::Macro, _) => Role::Macro,
        (Kind::Anonymous, _) => Role::AnonymousLocal,
        (Kind::Field, _) | (_, Context::Class) => Role::Member,
        (Kind::Static, _) => Role::Static,
        (Kind::Type | Kind::Namespace | Kind::Import, _) => Role::Type,
        (Kind::Function, Context::Program) => Role::Function,
        (Kind::Function, _) => Role::LocalFunction,
        (Kind::Variable | Kind::Constant, Context::Program) => Role::Global,
        (Kind::Variable | Kind::Constant, Context::FunctionStart) => Role::LeadingLocal,
        (Kind::Variable | Kind::Constant, Context::Function) => Role::FunctionLocal,
        (Kind::Variable | Kind::Constant, Context::LoopHeader) => Role::LoopVariable,
        (Kind::Variable | Kind::Constant, Context::Block) => Role::BlockLocal,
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
