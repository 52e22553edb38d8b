//! Works out why a declaration is out of a use's reach. Only failed lookups pay for this.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::graph::{Edge, Key, ScopeGraph};
use crate::policy::rule::Rule;
use crate::policy::{Capture, Role};
use crate::program::{Access, ConstructKind, DeclarationId, Qualifier, UseId, Visibility};

/// Why a use has no declaration, with the one that the author probably meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    NeverDeclared,
    /// What qualifies the name has no such member.
    NoSuchMember,
    /// No function of the name takes these arguments.
    NoOverload,
    OutOfReach(Obstacle, DeclarationId),
}

/// What keeps a declaration from a use. The likeliest mistakes come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Obstacle {
    /// The use stands in the declaration's initialiser.
    OwnInitializer,
    /// The use stands in the test that ends the declaration's loop.
    ClosingCondition,
    BlockEnded,
    /// It is made by a call, but the initialiser that names it runs once for the program.
    NotYetCreated,
    /// It is a local of the object in whose field the use stands.
    BehindField,
    DeclaredLater,
    /// It belongs to an enclosing function, which the use cannot see into.
    BehindBarrier,
    /// It is restricted to another namespace or file.
    Private,
    /// The use asks for a local and it is none, or the reverse.
    Qualifier,
    /// It belongs to a block further down, which the use is not in.
    LaterBlock,
    OtherFunction,
    /// It is a member of a class that the use is not in, or a private one.
    Member,
}

/// The declarations of each name, in the order of the text.
#[derive(Debug, Default)]
pub(crate) struct NameIndex(OnceLock<FxHashMap<Key, Vec<DeclarationId>>>);

/// How many declarations on each side of a use are considered.
const NEARBY: usize = 32;

impl NameIndex {
    /// The declarations that have the name of `id`, nearest first on each side of it.
    pub(crate) fn namesakes(
        &self,
        graph: &ScopeGraph,
        id: UseId,
    ) -> impl Iterator<Item = DeclarationId> {
        let position = |it: &DeclarationId| graph.declarations[*it].place.position;
        let index = self.0.get_or_init(|| {
            let mut index: FxHashMap<Key, Vec<DeclarationId>> = FxHashMap::default();
            for id in graph.declarations.ids() {
                index.entry(graph.declared_key(id)).or_default().push(id);
            }
            index.values_mut().for_each(|namesakes| namesakes.sort_by_key(position));
            index
        });
        let namesakes = index.get(&graph.used_key(id)).map_or(&[][..], Vec::as_slice);
        let split = namesakes.partition_point(|it| position(it) < graph.uses[id].place.position);
        let (above, below) = namesakes.split_at(split);
        above.iter().rev().take(NEARBY).chain(below.iter().take(NEARBY)).copied()
    }

    pub(super) fn explain(&self, graph: &ScopeGraph, id: UseId) -> Failure {
        self.namesakes(graph, id)
            .filter(|declaration| graph.suits(*declaration, graph.program.uses[id].access))
            .map(|declaration| (obstacle(graph, id, declaration), declaration))
            .min_by_key(|(obstacle, _)| *obstacle)
            .map_or(Failure::NeverDeclared, |(obstacle, it)| Failure::OutOfReach(obstacle, it))
    }
}

/// `declaration` must not be visible at `id`.
pub(crate) fn obstacle(graph: &ScopeGraph, id: UseId, declaration: DeclarationId) -> Obstacle {
    let (place, placed) = (graph.uses[id].place, graph.declarations[declaration]);
    let home = graph.scope(placed.home);
    let is_inside = |scope| graph.scope(scope).extent.contains(&place.position);
    let is_later = placed.place.position > place.position;
    match graph.program.qualifier(id) {
        Some(Qualifier::LocalOnly) if !home.kind.is_local() => return Obstacle::Qualifier,
        Some(Qualifier::NotLocal) if home.kind.is_local() => return Obstacle::Qualifier,
        _ if is_kept_from_heir(graph, id, declaration) => return Obstacle::Private,
        _ if placed.role == Role::Member => return Obstacle::Member,
        _ => {}
    }
    let holds_here = graph
        .holding(placed.home, graph.used_key(id), place.position)
        .take(NEARBY)
        .any(|it| it == declaration);
    if !holds_here && !is_later && place.position < placed.end {
        return Obstacle::OwnInitializer;
    }
    let Some(owner) = graph.function_of(placed.home).filter(|_| home.kind.is_local()) else {
        return match (is_inside(placed.home), is_later) {
            (true, true) => Obstacle::DeclaredLater,
            (true, false) if placed.role == Role::Label => Obstacle::BehindBarrier,
            _ => Obstacle::Private,
        };
    };
    if !is_inside(owner) {
        return Obstacle::OtherFunction;
    }
    let is_nested = graph.function_of(place.scope) != Some(owner);
    let inner_scopes = || {
        graph
            .enclosing(place.scope)
            .take_while(|it| graph.scope(*it).extent.start > home.extent.start)
    };
    let is_sealed = graph.policy.general.nested_functions == Capture::Nothing
        && graph.scope(owner).kind != ConstructKind::Script;
    if is_nested && is_sealed {
        Obstacle::BehindBarrier
    } else if !holds_here || !is_inside(placed.home) {
        match (is_later, is_inside(placed.home)) {
            (true, true) => Obstacle::DeclaredLater,
            (true, false) => Obstacle::LaterBlock,
            (false, _) => Obstacle::BlockEnded,
        }
    } else if inner_scopes().any(|it| graph.edges(it).any(|(edge, _)| edge == Edge::Barrier)) {
        Obstacle::BehindBarrier
    } else if inner_scopes()
        .last()
        .is_some_and(|it| graph.scope(it).kind == ConstructKind::FieldDefinition)
    {
        Obstacle::BehindField
    } else if is_nested && placed.role == Role::Label {
        Obstacle::BehindBarrier
    } else {
        Obstacle::ClosingCondition
    }
}

/// Whether an object around `id` inherits the field, which only its mark keeps from view.
fn is_kept_from_heir(graph: &ScopeGraph, id: UseId, field: DeclarationId) -> bool {
    matches!(graph.visibility(field), Visibility::Private | Visibility::Protected)
        && (graph.enclosing(graph.uses[id].place.scope))
            .any(|scope| graph.ancestry(scope).skip(1).any(|it| it == graph.declaring_scope(field)))
}

impl Failure {
    pub(crate) fn rule(self, graph: &ScopeGraph, id: UseId) -> Rule {
        match self {
            Self::OutOfReach(obstacle, declaration) => obstacle.rule(graph, declaration),
            Self::NoSuchMember => Rule::QualifiedName,
            Self::NoOverload => Rule::Overloads,
            _ if graph.program.uses[id].access == Access::Jump => Rule::Labels,
            _ if graph.program.qualifier(id) == Some(Qualifier::LocalOnly) => Rule::LocalsOnly,
            Self::NeverDeclared => Rule::UnknownName,
        }
    }
}

impl Obstacle {
    /// The rule that keeps `declaration` from the use.
    pub(crate) fn rule(self, graph: &ScopeGraph, declaration: DeclarationId) -> Rule {
        let placed = graph.declarations[declaration];
        match (self, graph.scope(placed.home).kind) {
            _ if placed.role == Role::Label => Rule::Labels,
            (Self::OwnInitializer, _) => Rule::OwnInitializer,
            (Self::ClosingCondition, _) => Rule::ClosingCondition,
            (Self::BlockEnded, ConstructKind::Alternative | ConstructKind::LoneAlternative) => {
                Rule::AlternativeLifetime
            }
            (Self::BlockEnded, ConstructKind::GuardedSentence) => Rule::IssueLifetime,
            (Self::BlockEnded, _) => Rule::BlockLifetime,
            (Self::NotYetCreated, _) => Rule::StaticInitializer,
            (Self::BehindField, _) => Rule::FieldIsolation,
            (Self::DeclaredLater, _) => Rule::DeclaredLater,
            (Self::BehindBarrier, _) => Rule::NoCapture,
            (Self::Private, _) => Rule::PrivateName,
            (Self::Qualifier, kind) if kind.is_local() => Rule::QualifiedName,
            (Self::Qualifier, _) => Rule::LocalsOnly,
            (Self::LaterBlock | Self::OtherFunction | Self::Member, _) => Rule::UnknownName,
        }
    }

    /// Whether the declaration is so near that the author can hardly have meant another.
    pub(crate) fn is_near_miss(self) -> bool {
        self <= Self::BehindBarrier
    }
}
