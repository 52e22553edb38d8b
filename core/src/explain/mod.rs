//! Why a use means what it does: the path of its lookup, what it passed over, and the rule.
//!
//! The resolver keeps none of this. It is worked out on request, by the same walk.

pub mod initialization;

use crate::graph::{Edge, Qualified, Query, ScopeGraph, ScopeId, Trace};
use crate::policy::Role;
use crate::policy::rule::Rule;
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Origin, Qualifier, UseId,
};
use crate::resolve::failure::obstacle;
use crate::resolve::{Failure, Obstacle, Resolution, Resolved};

#[derive(Clone, Debug)]
pub struct Explanation {
    /// In order, each with the edge that led to it. A successful lookup ends in the last.
    pub searched: Vec<(ScopeId, Edge)>,
    pub passed_over: Vec<(DeclarationId, Reason)>,
    pub rule: Rule,
}

/// Why a declaration of the right name is not the one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It is visible, but another is nearer.
    Hidden,
    /// The place of the use asks for another kind of thing, or another number of arguments.
    WrongKind,
    /// It is visible, but the types of the arguments choose another function.
    Overload,
    /// It is a member, and the name stands before a dot or in a conversion.
    Skipped,
    OutOfReach(Obstacle),
}

impl Trace for Vec<(ScopeId, Edge)> {
    fn search(&mut self, scope: ScopeId, edge: Edge) {
        self.push((scope, edge));
    }
}

pub fn explain_use(resolved: &Resolved, id: UseId) -> Explanation {
    let (searched, found) = retrace(resolved, id);
    let is_other = |it: &DeclarationId| {
        Some(resolved.graph.original(*it)) != resolved.declaration(id)
            && resolved.graph.program.declarations[*it].origin != Origin::Assumed
    };
    let passed_over = resolved
        .index
        .namesakes(&resolved.graph, id)
        .chain(resolved.rivals.get(&id).into_iter().flatten().copied())
        .filter(is_other)
        .filter_map(|it| Some((it, reason(resolved, id, it)?)))
        .collect();
    let mut explanation = Explanation { searched, passed_over, rule: Rule::NearestDeclaration };
    explanation.rule = deciding_rule(resolved, id, found, &explanation);
    explanation
}

/// The rule by which `declaration` stands for another.
pub fn rule_for_alias(graph: &ScopeGraph, declaration: DeclarationId) -> Rule {
    match graph.program.declarations[declaration].kind {
        DeclarationKind::Import => Rule::Import,
        DeclarationKind::Function => Rule::DeclaredLater,
        _ if graph.policy.rules(graph.role(declaration)).reuses.is_empty() => Rule::SameVariable,
        _ => Rule::LoopVariable,
    }
}

/// Also gives what the walk found, before any import or repeat is followed.
fn retrace(resolved: &Resolved, id: UseId) -> (Vec<(ScopeId, Edge)>, Option<DeclarationId>) {
    let (graph, mut searched) = (&resolved.graph, Vec::new());
    let found = match graph.qualified(id, |owner| resolved.declaration(owner)) {
        Qualified::In(owner) => graph.lookup_in(owner, id, &mut searched).found(),
        Qualified::Dynamic => None,
        Qualified::No => {
            let query = graph.query_for(id);
            let only = graph
                .lookup(query)
                .filter(|it| Some(graph.original(*it)) == resolved.declaration(id));
            // An overload may be visible only through its announcement.
            let is_meant = |it: &DeclarationId| {
                Some(graph.original(*it)) == resolved.declaration(id)
                    && graph.is_visible(*it, query.place)
            };
            let only = only.or_else(|| resolved.index.namesakes(graph, id).find(is_meant));
            let only = only.or(resolved.declaration(id));
            graph.walk(Query { only, arguments: None, ..query }, &mut searched)
        }
    };
    (searched, found)
}

/// `None` for a declaration that is too far away to be worth a mention.
fn reason(resolved: &Resolved, id: UseId, other: DeclarationId) -> Option<Reason> {
    let (graph, query) = (&resolved.graph, resolved.graph.query_for(id));
    if let Resolution::Failed(Failure::OutOfReach(obstacle, meant)) = resolved.resolution(id)
        && meant == other
    {
        return Some(Reason::OutOfReach(obstacle));
    }
    if resolved.skipped_member(id) == Some(other) {
        return Some(Reason::Skipped);
    }
    let is_overload = |it: DeclarationId| graph.program.declarations[it].arity.is_some();
    if is_overload(other)
        && resolved.declaration(id).is_none_or(is_overload)
        && query.access != Access::Type
        && graph.is_visible(other, query.place)
        && graph.program.qualifier(id).is_none_or(|it| matches!(it, Qualifier::Arguments(_)))
    {
        return Some(Reason::Overload);
    }
    let is_visible = |query| graph.walk(Query { only: Some(other), ..query }, &mut ()).is_some();
    if let Some(Qualifier::MemberOf(_) | Qualifier::Inside(_) | Qualifier::OfValue) =
        graph.program.qualifier(id)
    {
        return is_visible(query).then_some(Reason::OutOfReach(Obstacle::Qualifier));
    } else if is_visible(query) {
        return Some(Reason::Hidden);
    } else if is_visible(Query { takes_any_kind: true, ..query }) {
        return Some(Reason::WrongKind);
    }
    let obstacle = obstacle(graph, id, other);
    let is_near = match obstacle {
        Obstacle::DeclaredLater => {
            graph.scope(graph.declaring_scope(other)).extent.contains(&query.place.position)
        }
        _ => obstacle.is_near_miss() || obstacle == Obstacle::Qualifier,
    };
    is_near.then_some(Reason::OutOfReach(obstacle))
}

fn deciding_rule(
    resolved: &Resolved,
    id: UseId,
    found: Option<DeclarationId>,
    explanation: &Explanation,
) -> Rule {
    let graph = &resolved.graph;
    let qualifier = graph.program.qualifier(id);
    // A near miss decides only if it would have won.
    let depth = |it: DeclarationId| graph.scope(graph.declarations[it].home).extent.start;
    let near_miss = explanation
        .passed_over
        .iter()
        .filter(|(other, _)| found.is_none_or(|found| depth(*other) >= depth(found)))
        .filter_map(|(other, reason)| match reason {
            Reason::OutOfReach(obstacle) if obstacle.is_near_miss() => Some((*obstacle, *other)),
            _ => None,
        })
        .min()
        .map(|(obstacle, other)| obstacle.rule(graph, other));
    match (resolved.resolution(id), found) {
        (Resolution::Failed(failure), _) => failure.rule(graph, id),
        (Resolution::External, _) => Rule::ExternalName,
        (Resolution::Declared(it), _)
            if graph.program.declarations[it].origin != Origin::Program =>
        {
            Rule::ExternalName
        }
        (Resolution::ImplicitGlobal, _) => near_miss.unwrap_or(Rule::ImplicitGlobal),
        (Resolution::Dynamic, _) | (_, None) => Rule::QualifiedName,
        (_, Some(found)) if graph.role(found) == Role::Label => Rule::Labels,
        _ if graph.policy.general.inherited_members_win
            && explanation.searched.last().is_some_and(|it| it.1 == Edge::Inheritance) =>
        {
            Rule::Inheritance
        }
        _ if matches!(qualifier, Some(Qualifier::MemberOf(_) | Qualifier::Inside(_))) => {
            Rule::QualifiedName
        }
        (_, Some(found)) => {
            near_miss.unwrap_or_else(|| rule_for_success(graph, id, found, explanation))
        }
    }
}

/// The most telling of the rules that let `id` see `found`.
fn rule_for_success(
    graph: &ScopeGraph,
    id: UseId,
    found: DeclarationId,
    explanation: &Explanation,
) -> Rule {
    let (place, placed) = (graph.uses[id].place, graph.declarations[found]);
    let (used, declared) = (&graph.program.uses[id], &graph.program.declarations[found]);
    let (home, position) = (graph.scope(placed.home), place.position);
    let kind = |construct: &ConstructId| graph.program.constructs[*construct].kind;
    let around_use = graph.program.constructs_around(position);
    let mut left = graph.program.constructs_around(placed.place.position);
    left.retain(|it| !around_use.contains(it) && home.kind.is_local());
    let has_left = |wanted| left.iter().any(|it| kind(it) == wanted);
    let was_passed = |wanted| explanation.passed_over.iter().any(|(_, reason)| *reason == wanted);
    let last_edge = explanation.searched.last().map(|(_, edge)| *edge);
    let is_variable =
        matches!(declared.kind, DeclarationKind::Variable | DeclarationKind::Constant);
    let is_tested = around_use.iter().any(|it| kind(it) == ConstructKind::ClosingCondition);
    [
        (was_passed(Reason::Skipped), Rule::NameBeforeDot),
        (declared.kind == DeclarationKind::Import, Rule::Import),
        (matches!(last_edge, Some(Edge::Import(_))), Rule::Import),
        (is_variable && graph.original(found) != found, Rule::SameVariable),
        (
            was_passed(Reason::OutOfReach(Obstacle::Qualifier)) && home.kind.is_local(),
            Rule::LocalsOnly,
        ),
        (
            is_variable && (placed.place.position..placed.end).contains(&position),
            Rule::OwnInitializer,
        ),
        (last_edge == Some(Edge::Inheritance), Rule::Inheritance),
        (is_tested && home.kind == ConstructKind::LoopBody, Rule::ClosingCondition),
        (
            has_left(ConstructKind::LoneAlternative) && home.kind == ConstructKind::GuardedSentence,
            Rule::IssueLifetime,
        ),
        (has_left(ConstructKind::LoneAlternative), Rule::LoneAlternative),
        (placed.role == Role::LoopVariable && !left.is_empty(), Rule::LoopVariable),
        (!left.is_empty() && placed.place.position < position, Rule::OutlivesBlock),
        (was_passed(Reason::Overload), Rule::Overloads),
        (was_passed(Reason::Hidden) && declared.arity.is_none(), Rule::Hiding),
        (
            home.kind.is_local()
                && graph.function_of(place.scope) != graph.function_of(placed.home),
            Rule::Capture,
        ),
        (placed.is_implicit, Rule::ImplicitLocal),
        (placed.place.position > position, Rule::WholeScope),
        (placed.role == Role::LoopVariable, Rule::LoopVariable),
        (
            used.name != declared.name && graph.used_key(id) == graph.declared_key(found),
            Rule::EqualNames,
        ),
    ]
    .into_iter()
    .find_map(|(applies, rule)| applies.then_some(rule))
    .unwrap_or(Rule::NearestDeclaration)
}

impl Reason {
    /// Completes "passed over, as ...".
    pub fn describe(self) -> &'static str {
        match self {
            Self::Hidden => "a nearer declaration hides it",
            Self::WrongKind => "it is not the kind of thing that is asked for",
            Self::Overload => "the arguments do not suit it best",
            Self::Skipped => "before a dot or in a conversion, the outer name wins",
            Self::OutOfReach(obstacle) => match obstacle {
                Obstacle::OwnInitializer => "it is not visible in its own initial value",
                Obstacle::ClosingCondition => "the loop's test stands outside the body",
                Obstacle::BlockEnded => "its scope has ended",
                Obstacle::NotYetCreated => "it does not exist when a static gets its value",
                Obstacle::BehindField => "a field cannot see the locals of its object",
                Obstacle::DeclaredLater => "it is not declared yet",
                Obstacle::BehindBarrier => "this code cannot see the locals around it",
                Obstacle::Private => "it is private to another part of the program",
                Obstacle::Qualifier => "the way that the name is written rules it out",
                Obstacle::LaterBlock => "it belongs to a block further down",
                Obstacle::OtherFunction => "it belongs to another function",
                Obstacle::Member => "it is a member of something else",
            },
        }
    }
}
