//! Builds the rows that a picture lists in each scope, in source order.

use indexmap::{IndexMap, IndexSet};

use super::{EdgeKind, Picture, Scope, SourcePosition, Use, UseKind, file_name};

/// A row's list of line numbers or external names is truncated at this length.
const MAX_LIST_LENGTH: usize = 22;

pub(super) enum Row {
    Scope(usize),
    Name(NameRow),
}

pub(super) struct NameRow {
    pub(super) role: RowRole,
    pub(super) name: String,
    /// The name's line, and its kind or the declaration that it refers to.
    pub(super) detail: String,
    pub(super) excerpt: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowRole {
    Declares(Variable),
    Uses(Variable),
    External,
    Unresolved,
}

/// Identifies a variable, to connect its declaration and its uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Declared(usize),
    /// An implicit global, identified by the key of its name.
    Implicit(usize),
}

/// The rows of each scope. The uses of one variable in a scope share a row.
pub(super) fn rows(picture: &Picture) -> Vec<Vec<Row>> {
    let mut rows: Vec<Vec<(u32, Row)>> = picture.scopes.iter().map(|_| Vec::new()).collect();
    for it in &picture.declarations {
        let noun = it.description.split_once(' ').map_or(it.description, |(_, noun)| noun);
        rows[it.scope].push((
            it.position,
            Row::Name(NameRow {
                role: RowRole::Declares(Variable::Declared(it.id)),
                name: it.name.clone(),
                detail: format!("{noun}, {}", picture.line(&it.source_position)),
                excerpt: it.source_position.excerpt.clone(),
            }),
        ));
    }
    let mut groups: IndexMap<_, Vec<&Use>> = IndexMap::new();
    for used in &picture.uses {
        let key = (used.kind != UseKind::External).then_some(used.key);
        groups.entry((used.scope, used.kind, used.declaration, key)).or_default().push(used);
    }
    let mut globals: IndexMap<usize, &String> = IndexMap::new();
    for used in picture.uses.iter().filter(|it| it.kind == UseKind::ImplicitGlobal) {
        globals.entry(used.key).or_insert(&used.name);
    }
    for (key, name) in globals {
        let (role, name) = (RowRole::Declares(Variable::Implicit(key)), name.clone());
        rows[0].push((
            0,
            Row::Name(NameRow {
                role,
                name,
                detail: "implicit global".into(),
                excerpt: String::new(),
            }),
        ));
    }
    for ((scope, ..), uses) in groups {
        let position = if uses[0].kind == UseKind::External { u32::MAX } else { uses[0].position };
        rows[scope].push((position, Row::Name(picture.uses_row(&uses))));
    }
    for scope in &picture.scopes {
        if let Some(parent) = scope.parent {
            rows[parent].push((scope.position, Row::Scope(scope.id)));
        }
    }
    let in_order = |mut rows: Vec<(u32, Row)>| {
        rows.sort_by_key(|(position, _)| *position);
        rows.into_iter().map(|(_, row)| row).collect()
    };
    rows.into_iter().map(in_order).collect()
}

impl Picture {
    /// The description of `scope`, and its range of lines.
    pub(super) fn heading(&self, scope: &Scope) -> (String, String) {
        let lines = match (&scope.start, &scope.end) {
            (Some(start), Some(end)) if end.line > start.line && end.file == start.file => {
                format!("{}–{}", self.line(start).replacen("line ", "lines ", 1), end.line)
            }
            (Some(start), _) => self.line(start),
            (None, _) => String::new(),
        };
        (scope.description.replace('`', ""), lines)
    }

    /// Describes the edges of `scope` that the nesting of the boxes does not show.
    pub(super) fn edge_notes(&self, scope: &Scope) -> impl Iterator<Item = String> {
        scope.edges.iter().filter_map(|edge| {
            let other = self.scopes[edge.to].description.replace('`', "");
            match edge.kind {
                EdgeKind::Barrier => Some("sees no outer locals".into()),
                EdgeKind::Parent | EdgeKind::Host => None,
                EdgeKind::Import => Some(format!("imports {other}")),
                EdgeKind::Inheritance => Some(format!("inherits from {other}")),
                EdgeKind::Delegation => Some(format!("delegates to {other}")),
            }
        })
    }

    fn uses_row(&self, uses: &[&Use]) -> NameRow {
        let first = uses[0];
        let (role, meaning) = match (first.kind, first.declaration) {
            (UseKind::External, _) => {
                let detail = truncated_list(uses.iter().map(|it| it.name.clone()));
                return NameRow {
                    role: RowRole::External,
                    name: "external:".into(),
                    detail,
                    excerpt: String::new(),
                };
            }
            (_, Some(id)) => (
                RowRole::Uses(Variable::Declared(id)),
                self.line(&self.declarations[id].source_position),
            ),
            (UseKind::ImplicitGlobal, _) => {
                (RowRole::Uses(Variable::Implicit(first.key)), "global".into())
            }
            _ => (RowRole::Unresolved, "nothing".into()),
        };
        let detail = format!(
            "at {} → {meaning}",
            truncated_list(uses.iter().map(|it| it.source_position.line.to_string()))
        );
        NameRow {
            role,
            name: first.name.clone(),
            detail,
            excerpt: first.source_position.excerpt.clone(),
        }
    }

    fn line(&self, source_position: &SourcePosition) -> String {
        if source_position.file == self.file {
            format!("line {}", source_position.line)
        } else {
            format!("{}:{}", file_name(&source_position.file), source_position.line)
        }
    }
}

fn truncated_list(items: impl Iterator<Item = String>) -> String {
    let mut list = String::new();
    for item in items.collect::<IndexSet<_>>() {
        if list.is_empty() {
            list = item;
        } else if list.len() + item.len() < MAX_LIST_LENGTH {
            list = format!("{list}, {item}");
        } else {
            return list + ", …";
        }
    }
    list
}
