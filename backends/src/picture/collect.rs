//! Selects the part of the scope graph that a picture shows.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use purview_core::graph::{self, ScopeGraph, ScopeId};
use purview_core::program::{Access, ConstructKind, DeclarationId, Origin, UseId};
use purview_core::resolve::{Resolution, Resolved};
use purview_core::source::files::Provenance;
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_frontend::Analysis;

use super::{Declaration, Edge, EdgeKind, Picture, Scope, SourcePosition, Use, UseKind};

const MAX_EXCERPT_LENGTH: usize = 52;

struct Collector<'a> {
    analysis: &'a Analysis,
    resolved: &'a Resolved,
    graph: &'a ScopeGraph,
    /// The ranges of the requested functions. `None` selects the main file.
    focus: Option<Vec<Range<u32>>>,
}

/// Collects the main file, or each function with that name, and the declarations that they use from
/// elsewhere.
///
/// Returns `None` if there is no such function.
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
        let local_declarations = program.declarations.iter().filter(|(id, declared)| {
            graph.original(*id) == *id
                // An implicit declaration is shown only if it is used.
                && self.analysis.text[declared.span] == *program.spelling(declared.name)
                && declared.origin == Origin::Program
                && self.is_shown(graph.point_of_declaration(*id).position, declared.span)
        });
        let declarations: BTreeSet<DeclarationId> = local_declarations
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
        let declaring_scopes = declarations.iter().map(|it| graph.declaring_scope(*it));
        let use_scopes = uses.iter().map(|(id, _)| graph.point_of_use(*id).scope);
        let mut scopes = self.with_reachable_scopes(
            opened.chain(declaring_scopes.clone()).chain(use_scopes).collect(),
        );
        let declaring_scopes: BTreeSet<ScopeId> = declaring_scopes.collect();
        scopes.retain(|it| declaring_scopes.contains(it) || !self.is_implicit(*it));
        let scopes = numbered(scopes);
        let declarations = numbered(declarations);

        let declaration = |(id, number): (&DeclarationId, &usize)| Declaration {
            id: *number,
            name: displayable(program.spelling(program.declarations[*id].name)).into(),
            description: graph.noun(*id),
            scope: scopes.get(&graph.declaring_scope(*id)).copied().unwrap_or_default(),
            source_position: self.source_position(program.declarations[*id].span),
            position: graph.point_of_declaration(*id).position,
        };
        let to_use = |(id, kind): (UseId, UseKind)| Use {
            name: displayable(program.spelling(program.uses[id].name)).into(),
            access: program.uses[id].access.into(),
            kind,
            scope: self.nearest(graph.point_of_use(id).scope, &scopes).unwrap_or_default(),
            source_position: self.source_position(program.uses[id].span),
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
        let is_user_code =
            span.start >= *start && sources.file(location).provenance() == Provenance::User;
        is_user_code
            && match &self.focus {
                Some(functions) => functions.iter().any(|it| it.contains(&position)),
                None => sources.file(location).base() == sources.main().base(),
            }
    }

    /// Returns `None` for a use that is not worth showing.
    fn kind(&self, id: UseId) -> Option<UseKind> {
        let (program, Analysis { sources, text, .. }) = (&self.graph.program, self.analysis);
        let is_user_code = |it: DeclarationId| {
            let declared = &program.declarations[it];
            declared.origin == Origin::Program
                && sources.file(text.locate(declared.span)).provenance() == Provenance::User
        };
        Some(match (self.resolved.resolution(id), program.uses[id].access) {
            (Resolution::Declared(it), _) if is_user_code(it) => UseKind::Declared,
            (Resolution::Dynamic, _) | (_, Access::Implied) => return None,
            (Resolution::Failed(_), _) => UseKind::Unresolved,
            (_, Access::Type) => return None,
            (Resolution::ImplicitGlobal, _) => UseKind::ImplicitGlobal,
            _ => UseKind::External,
        })
    }

    /// Adds the program's scope, and every scope that a lookup can reach from these.
    fn with_reachable_scopes(&self, mut worklist: Vec<ScopeId>) -> BTreeSet<ScopeId> {
        let mut reached = BTreeSet::from([self.graph.root()]);
        while let Some(scope) = worklist.pop() {
            if self.graph.parent(scope).is_some() && reached.insert(scope) {
                worklist.extend(self.graph.edges(scope).map(|(_, next)| next));
            }
        }
        reached
    }

    /// Whether `scope` is a file, or an implicit class or namespace. These are shown only if they
    /// declare a name.
    fn is_implicit(&self, scope: ScopeId) -> bool {
        let (graph, node) = (self.graph, self.graph.scope(scope));
        let has_no_opener =
            node.construct.is_some_and(|it| graph.program.constructs[it].opener.range().is_empty());
        node.kind == ConstructKind::File
            || (has_no_opener && !node.kind.is_local() && !graph.is_object(scope))
    }

    /// The number of the innermost shown scope that is or encloses `scope`.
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
        let is_to_parent = |edge: &&Edge| {
            matches!(edge.kind, EdgeKind::Host | EdgeKind::Parent | EdgeKind::Barrier)
        };
        let construct = scope.construct.map(|it| graph.program.constructs[it]);
        Scope {
            id: numbers[&id],
            kind: construct.map_or("program", |it| it.kind.into()),
            description: displayable(&graph.describe(id, &self.analysis.text)).into(),
            start: construct.map(|it| self.source_position(it.opener)),
            // A construct that ends with its file ends on that file's last character.
            end: construct.map(|it| {
                self.source_position(Span {
                    start: it.closer.start.min(it.closer.end.saturating_sub(1)),
                    ..it.closer
                })
            }),
            parent: edges.iter().find(is_to_parent).map(|edge| edge.to),
            edges,
            position: scope.extent.start,
        }
    }

    fn source_position(&self, span: Span) -> SourcePosition {
        let Analysis { sources, text, .. } = self.analysis;
        let location = text.locate(span);
        let location = sources.user_location(location).unwrap_or(location);
        let (file, position) = (sources.file(location), sources.line_column(location));
        let line = file.text()[file.line_range(position.line as usize - 1)].trim_start();
        let mut excerpt: String = line.chars().take(MAX_EXCERPT_LENGTH).collect();
        excerpt.extend((excerpt.len() < line.len()).then_some('…'));
        let excerpt = displayable(&excerpt).into();
        SourcePosition {
            file: file.name().into(),
            line: position.line,
            column: position.column,
            excerpt,
        }
    }
}

fn numbered<T: Ord>(items: BTreeSet<T>) -> BTreeMap<T, usize> {
    items.into_iter().zip(0..).collect()
}
