//! The scope graph: scopes are nodes, and labeled edges say where a lookup goes next.
//!
//! Declarations and uses are in flat tables. One table, keyed by scope and name, holds every
//! declaration, so a lookup takes at most one probe for each scope that it searches.

mod build;
mod completion;
mod derivation;
mod describe;
mod features;
mod hoisting;
mod implicit;
mod links;
mod lookup;
mod members;
mod redirects;
mod table;

use ecow::EcoString;
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use strum::EnumCount;

pub(crate) use self::build::build;
pub use self::completion::CursorPoint;
pub use self::implicit::Externals;
pub(crate) use self::links::MAX_LINK_ROUNDS;
pub(crate) use self::lookup::{Query, Trace};
pub use self::members::{AccessContext, Member, MemberLookup};
pub(crate) use self::members::{LookupStart, MAX_ANCESTORS};
use self::table::Table;
use crate::id_type;
use crate::policy::{Policy, Role, Rules};
use crate::program::{
    ConstructId, ConstructKind, DeclarationId, Name, NameSpace, Program, Reach, UseId,
};
use crate::support::ids::{Id, IdVec};

pub type ScopeId = NodeIndex<u32>;
id_type!(
    /// A name in one name space. Spellings that the policy treats as equal have the same key.
    pub(crate) Key
);

#[derive(Debug)]
pub struct ScopeGraph {
    pub program: Program,
    pub policy: Policy,
    scopes: DiGraph<Scope, Edge>,
    /// The program's outermost scope. Its parent holds the names that the host is assumed to have.
    root: ScopeId,
    /// The folded forms of the names, or `None` if each name is its own.
    keys: Option<IndexSet<EcoString, FxBuildHasher>>,
    /// For each spelling, the index of its folded form in `keys`.
    folded: IdVec<Name, u32>,
    table: Table,
    scope_of: IdVec<ConstructId, ScopeId>,
    members_of: FxHashMap<DeclarationId, ScopeId>,
    /// The declarations that share the members of another, each with whether it derives from that.
    shares_members_of: FxHashMap<DeclarationId, bool>,
    /// Constructors are found only by qualified names, so that they do not hide their classes.
    constructors: FxHashSet<DeclarationId>,
    /// Maps each declaration that only refers to another, such as an import, to that original.
    original_of: FxHashMap<DeclarationId, DeclarationId>,
    /// The first statement that redirects each name in each function or class body.
    redirects: FxHashMap<(ScopeId, Key), (UseId, Reach)>,
    /// The functions that are written as values.
    closures: FxHashSet<ConstructId>,
    /// For a function in a block, the variable that its definition also assigns.
    pub(crate) also_assigns: FxHashMap<DeclarationId, DeclarationId>,
    /// For a variable of a function's body, the parameter of its name whose value it starts with.
    pub(crate) starts_as: FxHashMap<DeclarationId, DeclarationId>,
    pub(crate) declarations: IdVec<DeclarationId, PlacedDeclaration>,
    pub(crate) uses: IdVec<UseId, PlacedUse>,
    /// Each pair is an earlier declaration and a later one that illegally redeclares its name.
    pub(crate) redeclarations: Vec<(DeclarationId, DeclarationId)>,
    /// The uses that name a parent or a delegate and would close a cycle.
    pub(crate) cycles: Vec<UseId>,
    /// A parent or an import that is reached only after [`MAX_LINK_ROUNDS`] rounds.
    pub(crate) link_over_limit: Option<UseId>,
}

#[derive(Debug)]
pub struct Scope {
    /// `None` for the root and its parent.
    pub construct: Option<ConstructId>,
    pub kind: ConstructKind,
    /// The node positions that the scope covers.
    pub extent: std::ops::Range<u32>,
    /// A Bloom filter of the scope's names, by [`Key::bit`]. It saves most hash table probes.
    key_bits: u64,
    /// The parent, if a plain parent edge is the scope's only edge.
    only_parent: Option<ScopeId>,
    /// Whether the scope has declarations that are not in the program's text.
    is_incomplete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Parent,
    /// A parent edge beyond which the variables of enclosing functions are not visible.
    Barrier,
    /// An import of the names that the target itself declares and that are visible at this
    /// position.
    Import(u32),
    /// An edge from an expansion of a template to the class that contains it.
    Host,
    Inheritance,
    /// Delegation through this field.
    Delegation(DeclarationId),
}

/// A point in the program: a scope, and an index into the nodes.
#[derive(Clone, Copy, Debug)]
pub struct ProgramPoint {
    pub scope: ScopeId,
    pub position: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedDeclaration {
    /// Where the declaration is written.
    pub(crate) point: ProgramPoint,
    /// The position at which the initializer ends.
    pub(crate) end: u32,
    /// The position from which the declaration is visible in its scope.
    pub(crate) visible_from: u32,
    pub(crate) declaring_scope: ScopeId,
    pub(crate) role: Role,
    /// The role whose rules apply. It differs from `role` for a restricted non-member, for a form
    /// with rules of its own, and for a global that is declared in a block.
    pub(crate) effective_role: Role,
    /// Whether the declaration was created by a use of an undeclared name.
    pub(crate) is_implicit: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedUse {
    pub(crate) point: ProgramPoint,
    /// The declaration whose initializer contains the use.
    pub(crate) initializing: Option<DeclarationId>,
}

impl ScopeGraph {
    #[inline]
    pub fn role(&self, declaration: DeclarationId) -> Role {
        self.declarations[declaration].role
    }

    /// The rules for the variable of `declaration`. Being restricted changes none of those that
    /// matter in a run.
    pub fn rules(&self, declaration: DeclarationId) -> &Rules {
        self.policy.rules(self.effective_role(declaration))
    }

    /// The role whose rules `declaration` follows.
    pub fn effective_role(&self, declaration: DeclarationId) -> Role {
        let PlacedDeclaration { role, effective_role, .. } = self.declarations[declaration];
        if effective_role == Role::Restricted { role } else { effective_role }
    }

    /// Whether `declaration` is not written, but follows from a use or from another declaration.
    pub fn is_implicit(&self, declaration: DeclarationId) -> bool {
        self.declarations[declaration].is_implicit
    }

    /// Whether `scope` is that of the script whose variables are globals.
    #[inline]
    pub fn is_module(&self, scope: ScopeId) -> bool {
        self.program.module.is_some() && self.scopes[scope].construct == self.program.module
    }

    /// Whether the variables of `scope` belong to one execution of it.
    pub(crate) fn has_locals(&self, scope: ScopeId) -> bool {
        self.scopes[scope].kind.is_local() && !self.is_module(scope)
    }

    /// Whether `construct` opens a scope, as opposed to sharing the one around it.
    pub fn has_own_scope(&self, construct: ConstructId) -> bool {
        self.scopes[self.scope_of[construct]].construct == Some(construct)
    }

    /// The construct whose scope `declaration` belongs to, unless that is the whole program.
    pub fn declaring_construct(&self, declaration: DeclarationId) -> Option<ConstructId> {
        self.scopes[self.declarations[declaration].declaring_scope].construct
    }

    pub fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope]
    }

    pub fn declaring_scope(&self, declaration: DeclarationId) -> ScopeId {
        self.declarations[declaration].declaring_scope
    }

    /// The scope that contains the children of `construct`.
    pub fn scope_of(&self, construct: ConstructId) -> ScopeId {
        self.scope_of[construct]
    }

    pub fn point_of_declaration(&self, declaration: DeclarationId) -> ProgramPoint {
        self.declarations[declaration].point
    }

    pub fn point_of_use(&self, id: UseId) -> ProgramPoint {
        self.uses[id].point
    }

    /// Whether a declaration outside all functions is in scope at `point`, even if it is hidden
    /// there.
    pub fn is_visible(&self, declaration: DeclarationId, point: ProgramPoint) -> bool {
        let placed = &self.declarations[declaration];
        placed.visible_from <= point.position
            && self.scopes[placed.declaring_scope].extent.contains(&point.position)
    }

    /// Whether the nearest callable that encloses `scope` is a function, not a script. Only then
    /// does a barrier hide any locals.
    pub fn is_inside_function(&self, scope: ScopeId) -> bool {
        self.function_of(scope).is_some_and(|it| self.scopes[it].kind != ConstructKind::Script)
    }

    /// The program's outermost scope.
    pub fn root(&self) -> ScopeId {
        self.root
    }

    /// All scopes, in source order.
    pub fn scope_ids(&self) -> impl Iterator<Item = ScopeId> {
        self.scopes.node_indices()
    }

    /// A dense index that is the same for all the spellings that the policy treats as equal.
    pub fn name_index(&self, name: Name) -> usize {
        self.folded[name] as usize
    }

    /// Like [`Self::name_index`], for a spelling. `None` if the program does not have it.
    pub fn index_of_name(&self, spelling: &str) -> Option<usize> {
        Some(self.name_index(self.program.find_name(spelling)?))
    }

    /// The declaration that `declaration` refers to, as an import does. Usually that is itself.
    pub fn original(&self, declaration: DeclarationId) -> DeclarationId {
        if self.original_of.is_empty() {
            return declaration;
        }
        self.original_of.get(&declaration).copied().unwrap_or(declaration)
    }

    pub(crate) fn declared_key(&self, declaration: DeclarationId) -> Key {
        let declared = &self.program.declarations[declaration];
        Key::new(self.folded[declared.name] as usize, declared.kind.name_space())
    }

    pub(crate) fn used_key(&self, id: UseId) -> Key {
        let used = &self.program.uses[id];
        Key::new(self.folded[used.name] as usize, used.access.name_space())
    }

    fn keys(&self) -> &IndexSet<EcoString, FxBuildHasher> {
        self.keys.as_ref().unwrap_or(&self.program.names)
    }

    fn find_key(&self, name: &str, space: NameSpace) -> Option<Key> {
        let folded = self.keys().get_index_of(&*self.policy.general.equal_names.fold(name))?;
        Some(Key::new(folded, space))
    }

    fn add_edge(&mut self, from: ScopeId, to: ScopeId, edge: Edge) {
        let is_only_parent = edge == Edge::Parent && self.edges(from).next().is_none();
        self.scopes[from].only_parent = is_only_parent.then_some(to);
        self.scopes.add_edge(from, to, edge);
    }

    /// The edges from `scope`, in the order in which a lookup follows them: latest added first.
    #[inline]
    pub fn edges(&self, scope: ScopeId) -> impl Iterator<Item = (Edge, ScopeId)> {
        self.scopes.edges(scope).map(|edge| (*edge.weight(), edge.target()))
    }

    #[inline]
    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.edges(scope)
            .find(|(edge, _)| matches!(edge, Edge::Parent | Edge::Barrier))
            .map(|it| it.1)
    }

    /// `scope` and its enclosing scopes, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self.parent(*scope))
    }

    /// The nearest class that is or encloses `scope`.
    pub(crate) fn class_of(&self, scope: ScopeId) -> Option<ScopeId> {
        self.enclosing(scope).find(|it| self.scopes[*it].kind == ConstructKind::Class)
    }

    /// The nearest function, script or class body that is or encloses `scope`.
    pub(crate) fn owner_of(&self, scope: ScopeId) -> Option<ScopeId> {
        self.enclosing(scope).find(|it| self.scopes[*it].kind.owns_variables())
    }

    /// The nearest scope that is or encloses `scope`, and that holds the variables of a whole
    /// function, script or class body.
    fn body_around(&self, scope: ScopeId) -> Option<ScopeId> {
        let is_body = |it: ConstructKind| it.owns_variables() || it == ConstructKind::FunctionBody;
        self.enclosing(scope).find(|it| is_body(self.scopes[*it].kind))
    }

    /// The nearest function or script that is or encloses `scope`.
    pub fn function_of(&self, scope: ScopeId) -> Option<ScopeId> {
        self.enclosing(scope).find(|it| self.scopes[*it].kind.is_callable())
    }
}

impl Scope {
    fn new(construct: Option<ConstructId>, kind: ConstructKind, start: u32) -> Self {
        Self {
            construct,
            kind,
            extent: start..u32::MAX,
            key_bits: 0,
            only_parent: None,
            is_incomplete: false,
        }
    }
}

impl Key {
    fn new(folded: usize, space: NameSpace) -> Self {
        Self::from_index(folded * NameSpace::COUNT + space as usize)
    }

    #[inline]
    fn folded(self) -> usize {
        self.index() / NameSpace::COUNT
    }

    #[inline]
    fn bit(self) -> u64 {
        1 << (self.index() % 64)
    }
}
