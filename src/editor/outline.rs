//! The functions, classes, namespaces and globals of a file as a tree, and a search among those of
//! all files.

use purview_core::graph::ScopeGraph;
use purview_core::policy::Role;
use purview_core::program::{Access, ConstructKind, DeclarationId, DeclarationKind, Form};
use purview_core::source::files::Location;
use purview_core::source::text::displayable;
use purview_frontend::editing::TextKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::{Fit, fit};
use super::{FileRange, Range, Symbol, Usage, Workspace};

#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    pub kind: Kind,
    pub whole: Range,
    pub name_range: Range,
    pub children: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct FoundSymbol {
    /// Better matches sort first.
    pub order: (Fit, usize),
    pub name: String,
    pub kind: Kind,
    pub container: String,
    pub at: FileRange,
}

/// The name of an item, the offset at which the item ends, and its kind.
type Entry = (Location, u32, Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Namespace,
    Class,
    Function,
    Field,
    Variable,
    Constant,
    Macro,
    Keyword,
}

impl Kind {
    pub(super) fn of_text_name(kind: TextKind) -> Self {
        match kind {
            TextKind::Macro | TextKind::Directive => Self::Macro,
            TextKind::Template => Self::Class,
            TextKind::Library => Self::Namespace,
        }
    }

    pub(super) fn of(graph: &ScopeGraph, id: DeclarationId) -> Self {
        let declared = graph.program.declarations[id];
        match declared.kind {
            _ if declared.form == Form::Class => Self::Class,
            _ if declared.form == Form::Import => Self::Namespace,
            DeclarationKind::Function => Self::Function,
            DeclarationKind::Type => Self::Class,
            DeclarationKind::Namespace | DeclarationKind::Import => Self::Namespace,
            DeclarationKind::Constant | DeclarationKind::Macro | DeclarationKind::Label => {
                Self::Constant
            }
            _ if graph.role(id) == Role::Member => Self::Field,
            _ => Self::Variable,
        }
    }
}

impl Workspace {
    pub fn outline(&self, file: &str) -> Vec<Item> {
        let Some(file) = self.file(file) else { return Vec::new() };
        let found = self.entries(&|it| self.sources().file(*it).base() == file.base());
        self.nest(&mut found.into_iter().peekable(), u32::MAX)
    }

    /// The items of all files whose names fit `query`. In `a.b`, `a` must fit the container.
    pub fn search(&self, query: &str) -> Vec<FoundSymbol> {
        let (owner, query) = query.trim().rsplit_once('.').unwrap_or(("", query.trim()));
        let (mut open, mut found) = (Vec::new(), Vec::new());
        for (at, end, kind) in self.entries(&|it| self.is_in_user_file(*it)) {
            while open.pop_if(|(_, limit)| *limit < end).is_some() {}
            let (name, container) =
                (self.item_name(at), open.last().map_or("", |it: &(&str, u32)| it.0));
            if let Some(fit) = fit(owner, container).and(fit(query, name)) {
                found.push(FoundSymbol {
                    order: (fit, name.len()),
                    name: displayable(name).into(),
                    kind,
                    container: displayable(container).into(),
                    at: self.file_range(at),
                });
            }
            open.push((name, end));
        }
        found
    }

    /// In source order.
    fn entries(&self, is_here: &dyn Fn(&Location) -> bool) -> Vec<Entry> {
        let defined = self.text_names().all().iter().filter(|it| is_here(&it.name));
        let mut found: Vec<Entry> =
            defined.map(|it| (it.name, it.whole.end, Kind::of_text_name(it.kind))).collect();
        self.resolved()
            .into_iter()
            .for_each(|it| self.add_declared(&it.graph, is_here, &mut found));
        found.retain(|(at, ..)| self.sources().text(*at).contains(char::is_alphabetic));
        found.sort_by_key(|(at, end, _)| (at.start, std::cmp::Reverse(*end)));
        found.dedup_by_key(|(at, ..)| at.start);
        found
    }

    fn add_declared(
        &self,
        graph: &ScopeGraph,
        is_here: &dyn Fn(&Location) -> bool,
        found: &mut Vec<Entry>,
    ) {
        let program = &graph.program;
        let declarations = program.declarations.iter().filter(|(id, _)| graph.original(*id) == *id);
        let names: FxHashMap<_, _> =
            declarations.filter_map(|(id, it)| Some((graph.body_of(id)?, it.span))).collect();
        for (id, construct) in program.constructs.iter() {
            let is_object = |scope| graph.is_object(scope) && !names.contains_key(&id);
            let kind = match construct.kind {
                // Skip anonymous objects and their sentences.
                _ if graph.enclosing(graph.scope_of(id)).take(2).any(is_object) => continue,
                ConstructKind::Function => Kind::Function,
                ConstructKind::Class | ConstructKind::ClassBody | ConstructKind::Template => {
                    Kind::Class
                }
                ConstructKind::Namespace => Kind::Namespace,
                _ => continue,
            };
            let [opener, closer] =
                [names.get(&id).copied().unwrap_or(construct.opener), construct.closer]
                    .map(|it| self.user_location(it).filter(is_here));
            let base = |it: Location| self.sources().file(it).base();
            let end = |at| closer.filter(|it| base(*it) == base(at)).map_or(0, |it| it.end);
            found.extend(opener.map(|at| (at, end(at).max(at.end), kind)));
        }
        let mut globals = FxHashSet::default();
        for it in self.occurrences().iter().filter(|it| is_here(&it.location)) {
            let is_top = |scope| {
                let kind = graph.scope(scope).kind;
                !kind.is_local() || kind == ConstructKind::Script
            };
            let kind = match (it.symbol, it.usage, it.declaration, it.used) {
                (_, Usage::Declaration, Some(id), _) if is_top(graph.declaring_scope(id)) => {
                    Kind::of(graph, id)
                }
                (Symbol::Global(name), Usage::Write, _, Some(id))
                    if is_top(graph.point_of_use(id).scope)
                        && program.uses[id].access != Access::Define
                        && globals.insert(name) =>
                {
                    Kind::Variable
                }
                _ => continue,
            };
            found.push((it.location, it.location.end, kind));
        }
    }

    fn item_name(&self, at: Location) -> &str {
        self.sources().text(at).lines().next().unwrap_or_default().trim()
    }

    /// Builds items from the entries that end by `limit`. The nesting limit bounds the recursion.
    fn nest(
        &self,
        found: &mut std::iter::Peekable<std::vec::IntoIter<Entry>>,
        limit: u32,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        while let Some((at, end, kind)) = found.next_if(|(_, end, _)| *end <= limit) {
            items.push(Item {
                name: displayable(self.item_name(at)).into(),
                kind,
                whole: self.range(Location { end, ..at }),
                name_range: self.range(at),
                children: self.nest(found, end),
            });
        }
        items
    }
}
