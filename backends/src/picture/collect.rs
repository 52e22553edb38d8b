//! Picks the part of the scope graph that a picture shows.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use purview_core::graph;
use purview_core::graph::{ScopeGraph, ScopeId};
use purview_core::program::{Access, ConstructKind, DeclarationId, Origin, UseId};
use purview_core::resolve::{Resolution, Resolved};
use purview_core::source::files::Provenance;
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_frontend::Analysis;

use super::{Declaration, Edge, EdgeKind, Picture, Place, Scope, Use, UseKind};

const LONGEST_EXCERPT: usize = 52;

struct Collector<'a> {
    analysis: &'a Analysis,
    resolved: &'a Resolved,
    graph: &'a ScopeGraph,
    /// The positions of the functions that are asked for. `None` stands for the main file.
    focus: Option<Vec<Range<u32>>>,
}

/// Shows the main file, or each function of that name, and whatever those use from elsewhere.
///
/// Gives `None` if there is no such function.
pub fn collect(
    analysis: &Analysis,
    resolved: &Resolved,
    function: Option<&str>,
) -> Option<Picture> {
    let graph = &resolved.graph;
    let focus = function.map(|name| functions_named(analysis, graph, name));
    if focus.as_ref().is_some_and(Vec::is_empty) {
        return None;
    }
    Some(Collector { analysis, resolved, graph, focus }.picture())
}

fn functions_named(analysis: &Analysis, graph: &ScopeGraph, name: &str) -> Vec<Range<u32>> {
    let fold = |name| graph.policy.general.equal_names.fold(name);
    let is_named = |scope: &ScopeId| {
        let title = graph.title(*scope, &analysis.text).unwrap_or_default();
        let last_part = title.rsplit(['.', ':']).next().unwrap_or_default();
        matches!(
            graph.scope(*scope).kind,
            ConstructKind::Function | ConstructKind::Class | ConstructKind::FieldDefinition
        ) && [title, last_part].into_iter().any(|it| fold(it) == fold(name))
    };
    graph.scope_ids().filter(is_named).map(|scope| graph.scope(scope).extent.clone()).collect()
}

impl Collector<'_> {
    fn picture(&self) -> Picture {
        let (graph, program) = (self.graph, &self.graph.program);
        let uses: Vec<(UseId, UseKind)> = program
            .uses
            .iter()
            .filter(|(id, used)| self.is_shown(graph.point_of_use(*id).position, used.span))
            .filter_map(|(id, _)| Some((id, self.kind(id)?)))
            .collect();
        let used = uses.iter().filter(|(_, kind)| *kind == UseKind::Declared);
        let own = program.declarations.iter().filter(|(id, declared)| {
            graph.original(*id) == *id
                // A name that the text only implies is shown if it is used.
                && self.analysis.text[declared.span] == *program.spelling(declared.name)
                && declared.origin == Origin::Program
                && self.is_shown(graph.point_of_declaration(*id).position, declared.span)
        });
        let declarations: BTreeSet<DeclarationId> = own
            .map(|(id, _)| id)
            .chain(used.filter_map(|(id, _)| self.resolved.declaration(*id)))
            .collect();

        let opened = graph.scope_ids().filter(|it| {
            let scope = graph.scope(*it);
            scope.construct.is_some_and(|it| {
                let opener = program.constructs[it].opener;
                !opener.range().is_empty() && self.is_shown(scope.extent.start, opener)
            })
        });
        let homes = declarations.iter().map(|it| graph.declaring_scope(*it));
        let around_uses = uses.iter().map(|(id, _)| graph.point_of_use(*id).scope);
        let mut scopes =
            self.with_all_reached(opened.chain(homes.clone()).chain(around_uses).collect());
        let homes: BTreeSet<ScopeId> = homes.collect();
        scopes.retain(|it| homes.contains(it) || !self.is_noise(*it));
        let scopes = numbered(scopes);
        let declarations = numbered(declarations);

        let declaration = |(id, number): (&DeclarationId, &usize)| Declaration {
            id: *number,
            name: displayable(program.spelling(program.declarations[*id].name)).into(),
            description: graph.noun(*id),
            scope: scopes.get(&graph.declaring_scope(*id)).copied().unwrap_or_default(),
            place: self.place(program.declarations[*id].span),
            position: graph.point_of_declaration(*id).position,
        };
        let to_use = |(id, kind): (UseId, UseKind)| Use {
            name: displayable(program.spelling(program.uses[id].name)).into(),
            access: program.uses[id].access.into(),
            kind,
            scope: self.nearest(graph.point_of_use(id).scope, &scopes).unwrap_or_default(),
            place: self.place(program.uses[id].span),
            declaration: self
                .resolved
                .declaration(id)
                .and_then(|it| declarations.get(&it).copied()),
            position: graph.point_of_use(id).position,
            key: graph.name_index(program.uses[id].name),
        };
        Picture {
            policy: graph.policy.name.clone(),
            scopes: scopes.keys().map(|it| self.scope(*it, &scopes)).collect(),
            declarations: declarations.iter().map(declaration).collect(),
            uses: uses.into_iter().map(to_use).collect(),
            file: self.analysis.sources.main().name().into(),
        }
    }

    fn is_shown(&self, position: u32, span: Span) -> bool {
        let Analysis { sources, text, start, .. } = self.analysis;
        let location = text.locate(span);
        let is_written =
            span.start >= *start && sources.file(location).provenance() == Provenance::User;
        is_written
            && match &self.focus {
                Some(functions) => functions.iter().any(|it| it.contains(&position)),
                None => sources.file(location).base() == sources.main().base(),
            }
    }

    /// `None` for a use that would only be noise.
    fn kind(&self, id: UseId) -> Option<UseKind> {
        let (program, Analysis { sources, text, .. }) = (&self.graph.program, self.analysis);
        let is_written = |it: DeclarationId| {
            let declared = &program.declarations[it];
            declared.origin == Origin::Program
                && sources.file(text.locate(declared.span)).provenance() == Provenance::User
        };
        Some(match (self.resolved.resolution(id), program.uses[id].access) {
            (Resolution::Declared(it), _) if is_written(it) => UseKind::Declared,
            (Resolution::Dynamic, _) | (_, Access::Implied) => return None,
            (Resolution::Failed(_), _) => UseKind::Unresolved,
            (_, Access::Type) => return None,
            (Resolution::ImplicitGlobal, _) => UseKind::ImplicitGlobal,
            _ => UseKind::External,
        })
    }

    /// Adds the program's scope, and every scope that a lookup can reach from these.
    fn with_all_reached(&self, mut pending: Vec<ScopeId>) -> BTreeSet<ScopeId> {
        let mut reached = BTreeSet::from([self.graph.root()]);
        while let Some(scope) = pending.pop() {
            if self.graph.parent(scope).is_some() && reached.insert(scope) {
                pending.extend(self.graph.edges(scope).map(|(_, next)| next));
            }
        }
        reached
    }

    /// A file, or a class or namespace that the text does not show, says nothing unless it holds a name.
    fn is_noise(&self, scope: ScopeId) -> bool {
        let (graph, node) = (self.graph, self.graph.scope(scope));
        let is_unwritten =
            node.construct.is_some_and(|it| graph.program.constructs[it].opener.range().is_empty());
        node.kind == ConstructKind::File
            || (is_unwritten && !node.kind.is_local() && !graph.is_object(scope))
    }

    fn nearest(&self, scope: ScopeId, numbers: &BTreeMap<ScopeId, usize>) -> Option<usize> {
        self.graph.enclosing(scope).find_map(|it| numbers.get(&it).copied())
    }

    fn scope(&self, id: ScopeId, numbers: &BTreeMap<ScopeId, usize>) -> Scope {
        let (graph, scope) = (self.graph, self.graph.scope(id));
        let edge = |(edge, to)| {
            let kind = match edge {
                graph::Edge::Barrier if graph.is_inside_function(to) => EdgeKind::Barrier,
                graph::Edge::Parent | graph::Edge::Barrier => EdgeKind::Parent,
                graph::Edge::Import(_) => EdgeKind::Import,
                graph::Edge::Host => EdgeKind::Host,
                graph::Edge::Inheritance => EdgeKind::Inheritance,
                graph::Edge::Delegation(_) => EdgeKind::Delegation,
            };
            let is_outwards = matches!(kind, EdgeKind::Parent | EdgeKind::Barrier);
            Some(Edge {
                kind,
                to: if is_outwards { self.nearest(to, numbers)? } else { *numbers.get(&to)? },
            })
        };
        let edges: Vec<Edge> = graph.edges(id).filter_map(edge).collect();
        let holds = |edge: &&Edge| {
            matches!(edge.kind, EdgeKind::Host | EdgeKind::Parent | EdgeKind::Barrier)
        };
        let construct = scope.construct.map(|it| graph.program.constructs[it]);
        Scope {
            id: numbers[&id],
            kind: construct.map_or("program", |it| it.kind.into()),
            description: displayable(&graph.describe(id, &self.analysis.text)).into(),
            start: construct.map(|it| self.place(it.opener)),
            // What ends with its file ends on that file's last character.
            end: construct.map(|it| {
                self.place(Span {
                    start: it.closer.start.min(it.closer.end.saturating_sub(1)),
                    ..it.closer
                })
            }),
            holder: edges.iter().find(holds).map(|edge| edge.to),
            edges,
            position: scope.extent.start,
        }
    }

    fn place(&self, span: Span) -> Place {
        let Analysis { sources, text, .. } = self.analysis;
        let location = text.locate(span);
        let location = sources.user_location(location).unwrap_or(location);
        let (file, position) = (sources.file(location), sources.line_column(location));
        let line = file.text()[file.line_range(position.line as usize - 1)].trim_start();
        let mut excerpt: String = line.chars().take(LONGEST_EXCERPT).collect();
        excerpt.extend((excerpt.len() < line.len()).then_some('…'));
        let excerpt = displayable(&excerpt).into();
        Place { file: file.name().into(), line: position.line, column: position.column, excerpt }
    }
}

fn numbered<T: Ord>(items: BTreeSet<T>) -> BTreeMap<T, usize> {
    items.into_iter().zip(0..).collect()
}
