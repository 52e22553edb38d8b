//! Turns a program into a scope graph, in one pass over its nodes, as the policy directs.

use indexmap::IndexSet;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::Externals;
use super::{
    Edge, Key, PlacedDeclaration, PlacedUse, ProgramPoint, Query, Scope, ScopeGraph, ScopeId,
};
use crate::policy::{Capture, Home, Policy, Role, Visible};
use crate::program::{
    ConstructId, ConstructKind, DeclarationId, DeclarationKind, Name, Node, Origin, Program, Space,
    Visibility,
};
use crate::support::ids::IdVec;

pub(crate) fn build(mut program: Program, policy: Policy, externals: Externals) -> ScopeGraph {
    let mut keys = IndexSet::default();
    let fold = |name: &str| keys.insert_full(policy.general.equal_names.fold(name).into()).0 as u32;
    let folded = program.spellings().map(fold).collect();

    let mut scopes =
        DiGraph::with_capacity(program.constructs.len() + 2, program.constructs.len() + 1);
    let [assumed, root] =
        [(); 2].map(|()| scopes.add_node(Scope::new(None, ConstructKind::Namespace, 0)));
    scopes.add_edge(root, assumed, Edge::Parent);

    let nodes = std::mem::take(&mut program.nodes);
    let graph = ScopeGraph {
        scopes,
        root,
        keys,
        folded,
        table: FxHashMap::with_capacity_and_hasher(program.declarations.len(), Default::default()),
        scope_of: IdVec::default(),
        members_of: FxHashMap::default(),
        resemblances: FxHashMap::default(),
        constructors: Default::default(),
        same_as: FxHashMap::default(),
        declarations: Vec::with_capacity(program.declarations.len()).into(),
        uses: Vec::with_capacity(program.uses.len()).into(),
        redeclarations: Vec::new(),
        cycles: Vec::new(),
        endless_link: None,
        program,
        policy,
    };
    let top = Frame {
        scope: root,
        function: None,
        class: None,
        opened: Opened::Nothing,
        initializing: None,
        context: Context::Program,
    };
    let mut builder = Builder {
        graph,
        assumed,
        top,
        outer: Vec::new(),
        forwards: FxHashMap::default(),
        ended: Vec::new(),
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
    assumed: ScopeId,
    top: Frame,
    outer: Vec<Frame>,
    /// Where a name was announced ahead of its declaration.
    forwards: FxHashMap<(ScopeId, Key), u32>,
    /// The names of a list that wait for its first one to end, last first.
    ended: Vec<DeclarationId>,
}

#[derive(Clone, Copy)]
struct Frame {
    scope: ScopeId,
    /// The outermost scope of the nearest function's body.
    function: Option<ScopeId>,
    class: Option<ScopeId>,
    opened: Opened,
    initializing: Option<DeclarationId>,
    context: Context,
}

/// What the end of a frame has to finish.
#[derive(Clone, Copy)]
enum Opened {
    Nothing,
    Scope,
    Declaration(DeclarationId),
}

/// What a variable declared here would be.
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
        let place = ProgramPoint { scope: self.top.scope, position };
        match node {
            Node::Use => {
                self.graph.uses.push(PlacedUse { place, initializing: self.top.initializing });
            }
            Node::Statement => self.end_function_start(),
            Node::Open(construct) => self.open(construct, position),
            Node::Declare(declaration) => self.declare(declaration, place),
            Node::Forward(name) => {
                let key = self.graph.ordinary_key(name);
                self.forwards.entry((place.scope, key)).or_insert(position);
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
        let (construct, around) = (self.graph.program.constructs[id], self.top.scope);
        self.top.opened = Opened::Nothing;
        self.top.context = match construct.kind {
            Kind::Namespace | Kind::File => Context::Program,
            Kind::Class | Kind::Template => Context::Class,
            Kind::Function | Kind::FunctionBody | Kind::Script => Context::FunctionStart,
            Kind::LoopHeader => Context::LoopHeader,
            _ => Context::Block,
        };
        if let Some(first) = construct.continues {
            (self.top.scope, self.top.opened) = (self.graph.scope_of[first], Opened::Scope);
        } else if self.graph.policy.opens_scope(construct.kind) {
            let scope = self.graph.scopes.add_node(Scope::new(Some(id), construct.kind, position));
            self.connect(scope, construct.kind);
            (self.top.scope, self.top.opened) = (scope, Opened::Scope);
            match construct.kind {
                Kind::Function | Kind::FunctionBody | Kind::Script => {
                    (self.top.function, self.top.initializing) = (Some(scope), None);
                }
                Kind::Class => self.top.class = Some(scope),
                _ => {}
            }
        } else if construct.kind == Kind::ClosingCondition
            && !self.graph.policy.general.closing_condition_sees_body
            && self.graph.scopes[around].kind == Kind::LoopBody
        {
            self.top.scope = self.graph.parent(around).unwrap_or(around);
        }
        self.graph.scope_of.push(self.top.scope);
    }

    /// Adds the edges from a new scope to those around it.
    fn connect(&mut self, scope: ScopeId, kind: ConstructKind) {
        let (graph, around) = (&mut self.graph, self.top.scope);
        let general = &graph.policy.general;
        let (target, edge) = match kind {
            ConstructKind::Template => {
                graph.add_edge(scope, graph.root, Edge::Parent);
                (around, Edge::Host)
            }
            ConstructKind::Function if general.nested_functions == Capture::Nothing => {
                (around, Edge::Barrier)
            }
            ConstructKind::Clause if !general.clauses_see_locals => (around, Edge::Barrier),
            ConstructKind::FieldDefinition if !general.fields_see_locals => {
                (self.top.class.unwrap_or(around), Edge::Parent)
            }
            _ => (around, Edge::Parent),
        };
        graph.add_edge(scope, target, edge);
    }

    fn close(&mut self, position: u32) {
        let (closed, scope) = (self.top.opened, self.top.scope);
        self.top = self.outer.pop().unwrap_or(self.top);
        match closed {
            Opened::Nothing => {}
            Opened::Scope => self.graph.scopes[scope].extent.end = position,
            Opened::Declaration(declaration) => {
                self.ended.push(declaration);
                let start = |id| self.graph.declarations[id].place.position;
                let is_in_list = matches!(self.top.opened, Opened::Declaration(first)
                    if start(first) + 1 == start(declaration));
                while !is_in_list && let Some(declaration) = self.ended.pop() {
                    self.enter(declaration, position);
                }
            }
        }
    }

    fn declare(&mut self, declaration: DeclarationId, place: ProgramPoint) {
        let graph = &mut self.graph;
        let written = graph.program.declarations[declaration];
        let role = role_of(written.kind, self.top.context);
        let is_restricted = written.visibility == Visibility::Restricted;
        let ruled_as = if is_restricted && role != Role::Member { Role::Restricted } else { role };
        let home = match (graph.policy.rules(ruled_as).home, written.template) {
            (Home::Program, _) if written.origin == Origin::Assumed => self.assumed,
            (Home::Program, _) => graph.root,
            (_, Some(template)) if is_restricted => graph.scope_of[template],
            (Home::Function, _) => self.top.function.unwrap_or(graph.root),
            _ if written.kind == DeclarationKind::Field => self.top.class.unwrap_or(place.scope),
            (Home::Innermost, _) => graph
                .enclosing(place.scope)
                .find(|it| is_restricted || graph.scopes[*it].kind != ConstructKind::File)
                .unwrap_or(graph.root),
        };
        let (end, is_implicit) = (place.position, false);
        graph.declarations.push(PlacedDeclaration {
            place,
            end,
            visible_from: place.position,
            home,
            role,
            ruled_as,
            is_implicit,
        });
        self.outer.push(self.top);
        self.top.opened = Opened::Declaration(declaration);
        self.top.initializing = Some(declaration);
    }

    /// Puts a declaration into its scope, now that its initialiser has ended at `end`.
    fn enter(&mut self, declaration: DeclarationId, end: u32) {
        let graph = &mut self.graph;
        graph.declarations[declaration].end = end;
        let (placed, key) = (graph.declarations[declaration], graph.declared_key(declaration));
        let rules = graph.policy.rules(placed.ruled_as);
        if !rules.reuses.is_empty()
            && let Some(visible) = graph.lookup(Query::new(key, placed.place))
            && rules.reuses.contains(&graph.role(visible))
        {
            graph.same_as.insert(declaration, visible);
            return;
        }
        let mut visible_from = match rules.visible {
            Visible::WholeScope => 0,
            Visible::FromDeclaration => placed.place.position,
            Visible::AfterStatement => end,
        };
        if placed.ruled_as == Role::Restricted
            && let Some(announced) = self.forwards.get(&(placed.home, key))
        {
            visible_from = visible_from.min(*announced);
        }
        graph.declarations[declaration].visible_from = visible_from;
        let is_new = graph.insert(placed.home, key, declaration, visible_from);
        // A template's text means its own member before any name around the template.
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
        Key::new(self.folded[name] as usize, Space::Ordinary)
    }

    fn add_aliases(&mut self) {
        for index in 0..self.program.aliases.len() {
            let alias = self.program.aliases[index];
            let home = self.declarations[alias.declaration].home;
            let scope = self.enclosing(home).nth(alias.levels).unwrap_or(self.root);
            self.insert(scope, self.ordinary_key(alias.name), alias.declaration, 0);
        }
    }
}
