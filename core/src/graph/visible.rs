//! What is in scope at a point of the text where no name stands yet.

use rustc_hash::FxHashSet;

use super::{AccessContext, Key, ProgramPoint, Query, ScopeGraph, ScopeId};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, Node, Space, UseId,
};
use crate::source::span::Span;
use crate::support::ids::Id;

/// A point between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct CursorPoint {
    place: ProgramPoint,
    /// The class and the template that it is in.
    viewer: AccessContext,
}

impl ScopeGraph {
    /// The point after the text that is nearest in front of a cursor.
    ///
    /// `distance` says how far in front of it a span starts, if it does. `ends_statement` says
    /// whether a statement has ended between a span and the cursor.
    pub fn cursor_point(
        &self,
        distance: impl Fn(Span) -> Option<u32>,
        ends_statement: impl Fn(Span) -> bool,
    ) -> CursorPoint {
        let program = &self.program;
        let (mut open, mut uses) = (Vec::new(), (0..).map(UseId::from_index));
        let mut nearest: Option<(u32, usize, Span)> = None;
        for (position, node) in program.nodes.iter().enumerate() {
            let span = match *node {
                Node::Open(it) => {
                    open.push(Some(it));
                    Some(program.constructs[it].opener)
                }
                Node::Declare(it) => {
                    open.push(None);
                    Some(program.declarations[it].span)
                }
                // What has no closing word of its own reaches as far as the user goes on typing.
                Node::Close => (open.pop().flatten().map(|it| program.constructs[it]))
                    .filter(|it| it.closer != it.opener && it.closer.end > it.closer.start)
                    .map(|it| it.closer),
                Node::Use => uses.next().map(|it| program.uses[it].span),
                _ => None,
            };
            if let Some((span, distance)) = span.and_then(|it| Some((it, distance(it)?)))
                && nearest.is_none_or(|(least, ..)| distance <= least)
            {
                nearest = Some((distance, position, span));
            }
        }
        let (last, has_ended) =
            nearest.map_or((0, false), |(_, at, span)| (at, ends_statement(span)));
        self.point_after(last, has_ended)
    }

    /// The declarations that a name could mean at `point`, one for each name.
    pub fn visible_at(&self, point: CursorPoint) -> Vec<(&str, DeclarationId)> {
        let mut seen = FxHashSet::default();
        let declared = self.program.declarations.values().iter().map(|it| (it.name, it.kind));
        let aliases = self.program.aliases.iter().map(|it| (it.name, DeclarationKind::Variable));
        let mut visible = Vec::new();
        for (name, kind) in declared.chain(aliases) {
            let access = match kind.space() {
                Space::Ordinary => Access::Read,
                Space::Macros => Access::Macro,
                Space::Labels => continue,
            };
            let key = Key::new(self.name_index(name), kind.space());
            let found = seen.insert(key).then(|| self.lookup_at(point, key, access)).flatten();
            visible.extend(found.map(|found| {
                let own = self.program.declarations[found].name;
                let is_alias = self.name_index(own) != self.name_index(name);
                (self.program.spelling(if is_alias { name } else { own }), found)
            }));
        }
        visible
    }

    /// What may follow `path` and a dot at `point`. Without a first name, it starts at the class.
    ///
    /// `has_own_type` says whether a declaration's type is written as "the class around it".
    pub fn members_at(
        &self,
        point: CursorPoint,
        first: Option<&str>,
        path: &[&str],
        has_own_type: impl Fn(Span) -> bool,
    ) -> Vec<(&str, DeclarationId)> {
        let inside = |owner: DeclarationId| match self.members(owner) {
            None if has_own_type(self.program.declarations[owner].span) => self
                .enclosing(self.declaring_scope(owner))
                .find(|it| self.scopes[*it].kind == ConstructKind::Class),
            members => members.or_else(|| self.members_of_type(owner)),
        };
        let start = match first {
            None => point.viewer.class.map(|it| self.scope_of[it]),
            Some(name) => (self.find_key(name, Space::Ordinary))
                .and_then(|key| inside(self.lookup_at(point, key, Access::Read)?)),
        };
        let step = |scope: Option<ScopeId>, name: &&str| inside(self.member(scope?, name, point)?);
        let Some(scope) = path.iter().fold(start, step) else { return Vec::new() };
        let members = self.keys.iter().filter_map(|name| self.member(scope, name, point));
        members.map(|it| (self.name_of(it), it)).collect()
    }

    pub fn name_of(&self, declaration: DeclarationId) -> &str {
        self.program.spelling(self.program.declarations[declaration].name)
    }

    fn point_after(&self, mut last: usize, has_ended: bool) -> CursorPoint {
        let mut open: Vec<Option<ConstructId>> = Vec::new();
        for (position, node) in self.program.nodes.iter().enumerate() {
            let in_declaration = open.last().is_some_and(Option::is_none);
            match *node {
                Node::Close if position <= last || (has_ended && in_declaration) => _ = open.pop(),
                Node::Open(it) if position <= last => open.push(Some(it)),
                Node::Declare(_) if position <= last => open.push(None),
                _ if position <= last => {}
                Node::Operation(_) | Node::Use if has_ended && in_declaration => {}
                _ => break,
            }
            last = last.max(position);
        }
        let innermost = |wanted: fn(ConstructKind) -> bool| {
            open.iter()
                .rev()
                .flatten()
                .copied()
                .find(|it| wanted(self.program.constructs[*it].kind))
        };
        let scope = innermost(|_| true).map_or(self.root, |it| self.scope_of[it]);
        let class = innermost(|it| it == ConstructKind::Class);
        let viewer =
            AccessContext { class, template: innermost(|it| it == ConstructKind::Template) };
        CursorPoint { place: ProgramPoint { scope, position: last as u32 }, viewer }
    }

    fn member(&self, owner: ScopeId, name: &str, point: CursorPoint) -> Option<DeclarationId> {
        match self.scopes[owner].construct {
            Some(class) if self.scopes[owner].kind == ConstructKind::Class => {
                self.lookup_member(class, name, point.viewer).found()
            }
            _ => self.own_member(owner, name),
        }
    }

    fn lookup_at(&self, point: CursorPoint, key: Key, access: Access) -> Option<DeclarationId> {
        let template = point.viewer.template.map(|it| self.scope_of[it]);
        self.lookup(Query { access, template, ..Query::new(key, point.place) })
    }

    /// A variable's type is the one that is named last in front of it.
    fn members_of_type(&self, variable: DeclarationId) -> Option<ScopeId> {
        const LONGEST_LIST: u32 = 200;
        let at = self.program.declarations[variable].span.start;
        let types = self.program.uses.iter().filter(|(_, it)| {
            it.access == Access::Type
                && at.checked_sub(it.span.end).is_some_and(|it| it < LONGEST_LIST)
        });
        let (named, _) = types.max_by_key(|(_, it)| it.span.end)?;
        self.members(self.lookup(self.query_for(named))?)
    }
}
