//! Sorts libraries before all other code, each after the libraries that it requires.

use std::ops::Range;

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::MappedText;
use rustc_hash::FxHashMap;

use super::Workspace;
use crate::shared::rule::Vjass;
use crate::shared::spelling;
use crate::syntax::line::{Construct, Line, LineKind, NamespaceHeader};

/// The lines of one library, or all the lines outside libraries.
pub(super) type Section = Vec<Range<usize>>;

struct Library<'l> {
    header: &'l NamespaceHeader,
    lines: Range<usize>,
}

/// Whether the program has Zinc, and is cJass besides. AdicHelper makes each library that is not
/// Zinc require one of its own, which lets those in Zinc go first.
pub(crate) fn does_zinc_go_first(workspace: &Workspace, lines: &[Line]) -> bool {
    let notes = &workspace.notes;
    let is_cjass = || notes.has_macros || lines.iter().any(Line::has_c_form);
    notes.has_zinc && workspace.config.zinc_goes_first.unwrap_or_else(is_cjass)
}

pub(super) fn sort(workspace: &mut Workspace, lines: &[Line]) -> Vec<Section> {
    let does_zinc_go_first = does_zinc_go_first(workspace, lines);
    workspace.notes.zinc_went_first |= does_zinc_go_first;
    let (text, diagnostics) = (&*workspace.text, &mut *workspace.diagnostics);
    let (found, rest) = split(lines);
    let mut libraries: IndexMap<&str, Library> = IndexMap::new();
    let mut duplicates = Vec::new();
    for library in found {
        let name = &text[library.header.name];
        match libraries.get(name) {
            None => _ = libraries.insert(name, library),
            Some(_) if library.header.is_once => {}
            // A duplicate is still checked. `elaborate` reports its name, as it does for scopes.
            Some(_) => duplicates.push(vec![library.lines]),
        }
    }
    let graph = requirements(&libraries, text, diagnostics, &mut workspace.notes.is_partial);
    let lowest_level = |library: &Library| {
        usize::from(does_zinc_go_first && !lines[library.lines.start].modifiers.is_zinc)
    };
    let levels = levels(&graph, &libraries, &lowest_level, text, diagnostics);
    let mut sorted: Vec<_> = libraries.into_iter().zip(levels).collect();
    sorted.sort_by_key(|((name, _), level)| (*level, *name));
    sorted
        .into_iter()
        .map(|((_, library), _)| vec![library.lines])
        .chain(duplicates)
        .chain([rest])
        .collect()
}

fn split(lines: &[Line]) -> (Vec<Library<'_>>, Section) {
    let (mut libraries, mut rest) = (Vec::new(), Vec::new());
    let (mut start, mut open, mut scopes) = (0, None, 0usize);
    let mut cut = |open: Option<_>, lines: Range<usize>| match open {
        Some(header) => libraries.push(Library { header, lines }),
        None => rest.push(lines),
    };
    for (index, line) in lines.iter().enumerate() {
        match &line.kind {
            // A library inside a scope is not moved, so that it is reported as misplaced.
            LineKind::Namespace(header) if header.is_library && (scopes == 0 || open.is_some()) => {
                cut(open.replace(&**header), std::mem::replace(&mut start, index)..index);
                scopes = 0;
            }
            LineKind::Namespace(header) if !header.is_library => scopes += 1,
            LineKind::End(Construct::Scope, _) => scopes = scopes.saturating_sub(1),
            LineKind::End(Construct::Library, _) if open.is_some() => {
                cut(open.take(), std::mem::replace(&mut start, index + 1)..index + 1);
                scopes = 0;
            }
            _ => {}
        }
    }
    cut(open, start..lines.len());
    (libraries, rest)
}

/// Builds the graph with an edge from each library to each library that it requires.
fn requirements(
    libraries: &IndexMap<&str, Library>,
    text: &MappedText,
    diagnostics: &mut Diagnostics,
    is_partial: &mut bool,
) -> DiGraph<(), ()> {
    let (mut graph, may_be_in_missing_code) = (DiGraph::new(), *is_partial);
    let nodes: Vec<NodeIndex> = libraries.iter().map(|_| graph.add_node(())).collect();
    for (library, node) in libraries.values().zip(&nodes) {
        for requirement in &library.header.requirements {
            let name = &text[requirement.name];
            match libraries.get_index_of(name) {
                Some(required) => _ = graph.add_edge(*node, nodes[required], ()),
                None if requirement.is_optional || may_be_in_missing_code => {}
                None => {
                    *is_partial = true;
                    let error = diagnostics
                        .error(
                            Vjass::Requirement,
                            text.locate(requirement.name),
                            format!("there is no library named `{name}`"),
                        )
                        .help(format!("include its file, or write `optional {name}`; until then, undeclared names are not reported, since it may declare them"));
                    let names = libraries.values().map(|it| &text[it.header.name]);
                    spelling::suggest(error, spelling::closest_match(name, names));
                }
            }
        }
    }
    graph
}

/// For each library, the length of the longest chain of requirements below it.
fn levels(
    graph: &DiGraph<(), ()>,
    libraries: &IndexMap<&str, Library>,
    lowest_level: &dyn Fn(&Library) -> usize,
    text: &MappedText,
    diagnostics: &mut Diagnostics,
) -> Vec<usize> {
    let mut levels = vec![0; libraries.len()];
    // The components are in reverse topological order, so requirements come first.
    for component in kosaraju_scc(graph) {
        let required = component.iter().flat_map(|node| graph.neighbors(*node));
        let lowest = component.iter().map(|it| lowest_level(&libraries[it.index()]));
        let level = required.map(|it| levels[it.index()] + 1).chain(lowest).max().unwrap_or(0);
        component.iter().for_each(|node| levels[node.index()] = level);
        let Some(&first) = component.iter().min() else { continue };
        if component.len() > 1 || graph.contains_edge(first, first) {
            let name = |node: &NodeIndex| &text[libraries[node.index()].header.name];
            let cycle: Vec<&str> = shortest_cycle(graph, first).iter().map(name).collect();
            let message = format!(
                "the requirements of `{}` form a cycle: {}",
                name(&first),
                cycle.join(" -> ")
            );
            diagnostics
                .error(
                    Vjass::Requirement,
                    text.locate(libraries[first.index()].header.name),
                    message,
                )
                .help("remove one requirement, and use `.evaluate` to call functions that are declared later");
        }
    }
    levels
}

fn shortest_cycle(graph: &DiGraph<(), ()>, start: NodeIndex) -> Vec<NodeIndex> {
    let mut reached_from = FxHashMap::default();
    let mut queue = std::collections::VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for next in graph.neighbors(node) {
            reached_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    let back = std::iter::successors(reached_from.get(&start), |node| {
        reached_from.get(*node).filter(|_| **node != start)
    });
    let mut cycle: Vec<_> = std::iter::once(start).chain(back.copied()).collect();
    cycle.reverse();
    cycle
}
