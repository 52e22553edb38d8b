//! Finds the names that are in scope at a cursor, for completion in an editor.

use rustc_hash::FxHashSet;

use super::{AccessContext, Key, ProgramPoint, Query, ScopeGraph, ScopeId};
use crate::program::{
    Access, ConstructId, ConstructKind, DeclarationId, DeclarationKind, NameSpace, Node, UseId,
};
use crate::source::span::Span;
use crate::support::ids::Id;

/// The position of a cursor, between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct CursorPoint {
    point: ProgramPoint,
    /// The enclosing class and template.
    context: AccessContext,
}

impl ScopeGraph {
    /// The point just after the node that most closely precedes a cursor.
    ///
    /// `distance` returns how far before the cursor a span starts, or `None` if it does not.
    /// `ends_statement` returns whether a statement ends between a span and the cursor.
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
                // A construct without a closing token of its own extends to the cursor.
                Node::Close => (open.pop().flatten().map(|it| program.constructs[it]))
                    .filter(|it| it.closer != it.opener && it.closer.end > it.closer.start)
                    .map(|it| it.closer),
                Node::Use => uses.next().map(|it| program.uses[it].span),
                _ => None,
            };
            if let Some((span, distance)) = span.and_then(|it| Some((it, distance(it)?)))
                && nearest.is_none_or(|(best_distance, ..)| distance <= best_distance)
            {
                nearest = Some((distance, position, span));
            }
        }
        let (last, has_ended) =
            nearest.map_or((0, false), |(_, at, span)| (at, ends_statement(span)));
        self.point_after(last, has_ended)
    }

    /// The declarations that are visible at `cursor`, one for each name.
    pub fn visible_at(&self, cursor: CursorPoint) -> Vec<(&str, DeclarationId)> {
        let mut seen = FxHashSet::default();
        let declared = self.program.declarations.values().iter().map(|it| (it.name, it.kind));
        let aliases = self.program.aliases.iter().map(|it| (it.name, DeclarationKind::Variable));
        let mut visible = Vec::new();
        for (name, kind) in declared.chain(aliases) {
            let access = match kind.name_space() {
                NameSpace::Ordinary => Access::Read,
                NameSpace::Macros => Access::Macro,
                NameSpace::Labels => continue,
            };
            let key = Key::new(self.name_index(name), kind.name_space());
            let found = seen.insert(key).then(|| self.lookup_at(cursor, key, access)).flatten();
            visible.extend(found.map(|found| {
                let own = self.program.declarations[found].name;
                let is_alias = self.name_index(own) != self.name_index(name);
                (self.program.spelling(if is_alias { name } else { own }), found)
            }));
        }
        visible
    }

    /// What `name` means at `cursor`.
    pub fn lookup_name_at(&self, cursor: CursorPoint, name: &str) -> Option<DeclarationId> {
        self.lookup_at(cursor, self.find_key(name, NameSpace::Ordinary)?, Access::Read)
    }

    /// The class that encloses `cursor`.
    pub fn class_at(&self, cursor: CursorPoint) -> Option<ScopeId> {
        cursor.context.class.map(|it| self.scope_of[it])
    }

    /// The members of `owner` that code at `cursor` may use, each with the name that finds it.
    pub fn members_at(&self, cursor: CursorPoint, owner: ScopeId) -> Vec<(&str, DeclarationId)> {
        let member = |key| {
            let found = self.member_at(cursor, owner, key)?;
            let own = self.name_of(found);
            Some((if self.policy.general.equal_names.fold(own) == key { own } else { key }, found))
        };
        self.keys().iter().filter_map(|key| member(&**key)).collect()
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
        let context =
            AccessContext { class, template: innermost(|it| it == ConstructKind::Template) };
        CursorPoint { point: ProgramPoint { scope, position: last as u32 }, context }
    }

    /// The member `name` of `owner`, if code at `cursor` may use it.
    pub fn member_at(
        &self,
        cursor: CursorPoint,
        owner: ScopeId,
        name: &str,
    ) -> Option<DeclarationId> {
        match self.scopes[owner].construct {
            Some(class) if self.scopes[owner].kind == ConstructKind::Class => {
                self.lookup_member(class, name, cursor.context).found()
            }
            _ => self.own_member(owner, name),
        }
    }

    fn lookup_at(&self, cursor: CursorPoint, key: Key, access: Access) -> Option<DeclarationId> {
        let template = cursor.context.template.map(|it| self.scope_of[it]);
        self.lookup(Query { access, template, ..Query::new(key, cursor.point) })
    }

    /// The members of a variable's type, which is taken to be the last type named before it.
    pub fn members_of_type(&self, variable: DeclarationId) -> Option<ScopeId> {
        const MAX_TYPE_DISTANCE: u32 = 200;
        let at = self.program.declarations[variable].span.start;
        let types = self.program.uses.iter().filter(|(_, it)| {
            it.access == Access::Type
                && at.checked_sub(it.span.end).is_some_and(|it| it < MAX_TYPE_DISTANCE)
        });
        let (named, _) = types.max_by_key(|(_, it)| it.span.end)?;
        self.members(self.lookup(self.query_for(named))?)
    }
}
