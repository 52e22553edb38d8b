//! The scope graph: scopes are nodes, and labelled edges say where a lookup goes next.
//!
//! Declarations and uses hang off scopes in flat tables. One hash table, keyed by scope and name,
//! holds every declaration, so a lookup is one probe for each scope that it passes.

mod build;
mod derivation;
mod describe;
mod implicit;
mod links;
mod lookup;
mod members;
mod table;
mod visible;

use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use strum::EnumCount;

pub(crate) use self::build::build;
pub use self::implicit::Externals;
pub(crate) use self::links::MAX_ROUNDS;
pub(crate) use self::lookup::{Query, Trace};
pub use self::members::{AccessContext, Member, MemberLookup};
pub(crate) use self::members::{MAX_ANCESTORS, Qualified};
use self::table::Table;
pub use self::visible::CursorPoint;
use crate::id_type;
use crate::policy::{Policy, Role};
use crate::program::{ConstructId, ConstructKind, DeclarationId, Name, Program, Space, UseId};
use crate::support::ids::{Id, IdVec};

pub type ScopeId = NodeIndex<u32>;
id_type!(
    /// All the spellings that the policy takes for one name, in one name space.
    pub(crate) Key
);

#[derive(Debug)]
pub struct ScopeGraph {
    pub program: Program,
    pub policy: Policy,
    scopes: DiGraph<Scope, Edge>,
    /// The program's outermost scope. Its parent holds the names that the host is assumed to have.
    root: ScopeId,
    keys: IndexSet<Box<str>, FxBuildHasher>,
    /// The index into `keys` of each spelling.
    folded: IdVec<Name, u32>,
    table: Table,
    scope_of: IdVec<ConstructId, ScopeId>,
    members_of: FxHashMap<DeclarationId, ScopeId>,
    /// Those that have the members of another, each with whether it derives from that.
    resemblances: FxHashMap<DeclarationId, bool>,
    /// Only a qualified name finds one, so that it does not hide its class.
    constructors: FxHashSet<DeclarationId>,
    /// Declarations that make nothing new, each with the one that it stands for.
    same_as: FxHashMap<DeclarationId, DeclarationId>,
    pub(crate) declarations: IdVec<DeclarationId, PlacedDeclaration>,
    pub(crate) uses: IdVec<UseId, PlacedUse>,
    /// Pairs of an earlier and a later declaration that may not share their scope.
    pub(crate) redeclarations: Vec<(DeclarationId, DeclarationId)>,
    /// Parents and delegates that lead back to the class that names them.
    pub(crate) cycles: Vec<UseId>,
    /// A parent or an import that depends on more others than are followed.
    pub(crate) endless_link: Option<UseId>,
}

#[derive(Debug)]
pub struct Scope {
    /// `None` for the root and its parent.
    pub construct: Option<ConstructId>,
    pub kind: ConstructKind,
    /// The positions that it covers.
    pub extent: std::ops::Range<u32>,
    /// The [`Key::bit`] of each of its names. It spares most lookups a probe.
    key_bits: u64,
    /// Its parent, if the plain edge to that is the only one that it has.
    sole_parent: Option<ScopeId>,
    /// Whether it has declarations that the text does not show.
    has_unseen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Parent,
    /// A parent edge beyond which the variables of enclosing functions are out of reach.
    Barrier,
    /// The target's own names, as they stand at this position.
    Import(u32),
    /// From a pasted template to the class that it is pasted into.
    Host,
    Inheritance,
    /// Through this field.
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
    /// Where it is written.
    pub(crate) place: ProgramPoint,
    /// Where its initialiser ends.
    pub(crate) end: u32,
    /// Where in its home it starts to hold.
    pub(crate) visible_from: u32,
    pub(crate) home: ScopeId,
    pub(crate) role: Role,
    /// The role whose rules apply: [`Role::Restricted`] takes the place of `role`.
    pub(crate) ruled_as: Role,
    /// Whether a use made it.
    pub(crate) is_implicit: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedUse {
    pub(crate) place: ProgramPoint,
    /// The declaration in whose initialiser it stands.
    pub(crate) initializing: Option<DeclarationId>,
}

impl ScopeGraph {
    #[inline]
    pub fn role(&self, declaration: DeclarationId) -> Role {
        self.declarations[declaration].role
    }

    /// The construct whose scope `declaration` belongs to, unless that is the whole program.
    pub fn declaring_construct(&self, declaration: DeclarationId) -> Option<ConstructId> {
        self.scopes[self.declarations[declaration].home].construct
    }

    pub fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope]
    }

    pub fn declaring_scope(&self, declaration: DeclarationId) -> ScopeId {
        self.declarations[declaration].home
    }

    /// The scope that the children of `construct` stand in.
    pub fn scope_of(&self, construct: ConstructId) -> ScopeId {
        self.scope_of[construct]
    }

    pub fn point_of_declaration(&self, declaration: DeclarationId) -> ProgramPoint {
        self.declarations[declaration].place
    }

    pub fn point_of_use(&self, id: UseId) -> ProgramPoint {
        self.uses[id].place
    }

    /// Whether a declaration outside all functions holds at `place`, hidden or not.
    pub fn is_visible(&self, declaration: DeclarationId, place: ProgramPoint) -> bool {
        let placed = &self.declarations[declaration];
        placed.visible_from <= place.position
            && self.scopes[placed.home].extent.contains(&place.position)
    }

    /// Whether a barrier in front of `scope` keeps anything from view.
    pub fn is_inside_function(&self, scope: ScopeId) -> bool {
        self.function_of(scope).is_some_and(|it| self.scopes[it].kind != ConstructKind::Script)
    }

    /// The program's outermost scope.
    pub fn root(&self) -> ScopeId {
        self.root
    }

    /// In the order of the text.
    pub fn scope_ids(&self) -> impl Iterator<Item = ScopeId> {
        self.scopes.node_indices()
    }

    /// A number that is the same for all the spellings that the policy takes for one name.
    pub fn name_index(&self, name: Name) -> usize {
        self.folded[name] as usize
    }

    /// The declaration that `declaration` stands for, which is most often itself.
    pub fn original(&self, declaration: DeclarationId) -> DeclarationId {
        if self.same_as.is_empty() {
            return declaration;
        }
        self.same_as.get(&declaration).copied().unwrap_or(declaration)
    }

    pub(crate) fn declared_key(&self, declaration: DeclarationId) -> Key {
        let declared = &self.program.declarations[declaration];
        Key::new(self.folded[declared.name] as usize, declared.kind.space())
    }

    pub(crate) fn used_key(&self, id: UseId) -> Key {
        let used = &self.program.uses[id];
        Key::new(self.folded[used.name] as usize, used.access.space())
    }

    fn find_key(&self, name: &str, space: Space) -> Option<Key> {
        let folded = self.keys.get_index_of(&*self.policy.general.equal_names.fold(name))?;
        Some(Key::new(folded, space))
    }

    fn add_edge(&mut self, from: ScopeId, to: ScopeId, edge: Edge) {
        let is_sole_parent = edge == Edge::Parent && self.edges(from).next().is_none();
        self.scopes[from].sole_parent = is_sole_parent.then_some(to);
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

    /// `scope` and the scopes around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self.parent(*scope))
    }

    /// The nearest class around `scope`.
    pub(crate) fn class_of(&self, scope: ScopeId) -> Option<ScopeId> {
        self.enclosing(scope).find(|it| self.scopes[*it].kind == ConstructKind::Class)
    }

    /// The nearest function or script around `scope`.
    pub(crate) fn function_of(&self, scope: ScopeId) -> Option<ScopeId> {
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
            sole_parent: None,
            has_unseen: false,
        }
    }
}

impl Key {
    fn new(folded: usize, space: Space) -> Self {
        Self::from_index(folded * Space::COUNT + space as usize)
    }

    #[inline]
    fn bit(self) -> u64 {
        1 << (self.index() % 64)
    }
}
