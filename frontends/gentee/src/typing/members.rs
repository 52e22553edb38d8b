//! Fields, properties and methods, and the object that a leading dot stands for.

use purview_core::graph::{AccessContext, MemberLookup};
use purview_core::program::{DeclarationId, UseId};
use purview_core::resolve::{Failure, Obstacle, Resolution};
use purview_core::source::span::Span;
use smallvec::SmallVec;

use super::calls::Choice;
use super::{Argument, Family, TermId, Typing};
use crate::types::{Shape, TypeId};

enum Field {
    Declared,
    BuiltIn(TypeId),
    /// Its type is `protected`, and its file has ended.
    Protected(DeclarationId),
    Absent,
}

impl Typing<'_> {
    /// A member that is read, or called with `arguments`.
    pub(super) fn member(
        &mut self,
        owner: Option<TermId>,
        id: UseId,
        arguments: Option<&[Argument]>,
    ) -> Option<Shape> {
        let name = self.used_name(id);
        let object = self.object(owner, id, |this, it| match arguments {
            Some(arguments) => this.offers(it, &name, arguments),
            None => this.has_field(it.kind, id) || this.offers(it, &name, &[]),
        })?;
        match arguments {
            Some(arguments) => {
                let (callee, operands) = ((Family::Method, &*name), operands(object, arguments));
                let (choice, suited) = self.choose(callee, &operands);
                self.bind(id, callee, &operands, choice, &suited).and_then(|it| it.returns)
            }
            None if self.has_field(object.kind, id) => self.bind_field(object.kind, id),
            None => self.property(object, id, &[]),
        }
    }

    /// Gives the type of a field. A property takes the `value` of a plain `=` itself.
    pub(super) fn assigned_member(
        &mut self,
        owner: Option<TermId>,
        id: UseId,
        value: Option<Argument>,
        span: Span,
    ) -> Option<Shape> {
        let name = self.used_name(id);
        let object = self.object(owner, id, |this, it| {
            this.has_field(it.kind, id) || this.has_property(it.kind, &name)
        })?;
        match value {
            _ if self.has_field(object.kind, id) => return self.bind_field(object.kind, id),
            Some(value) => _ = self.property(object, id, &[value]),
            None if self.has_property(object.kind, &name) => {
                self.report_changed_property(&name, span)
            }
            None => _ = self.property(object, id, &[]),
        }
        None
    }

    /// The written object, or else the innermost one of a `with` or a method that `has_member`.
    fn object(
        &mut self,
        owner: Option<TermId>,
        id: UseId,
        has_member: impl Fn(&Self, Shape) -> bool,
    ) -> Option<Shape> {
        if let Some(owner) = owner {
            self.dotted = Some(owner);
            return self.shapes[owner];
        }
        self.dotted = None;
        let (name, types) = (self.used_name(id), &self.catalog.types);
        let innermost_first = || self.subjects.iter().rev().copied().enumerate();
        let is_doubtful = |it: Shape| {
            types.is_unread(it.kind) || self.may_be_unread((Family::Method, &name), &[Some(it)])
        };
        let (depth, object) = match innermost_first()
            .find(|(_, it)| it.is_none_or(|it| has_member(self, it) || is_doubtful(it)))
        {
            Some((depth, Some(it))) if has_member(self, it) || depth + 1 == self.subjects.len() => {
                (depth, it)
            }
            Some(_) => return None,
            None if self.subjects.is_empty() => {
                self.report_no_subject(id);
                return None;
            }
            // The error is about one that has the name in some way.
            None => {
                let graph = &self.resolved.graph;
                let has_name = |it: Shape| {
                    self.overloads.methods(graph, types, it.kind, &name).next().is_some()
                };
                let nearest = innermost_first().find(|(_, it)| it.is_some_and(has_name));
                let (depth, object) = nearest.or(innermost_first().next())?;
                (depth, object?)
            }
        };
        self.findings.subjects.insert(id, depth);
        Some(object)
    }

    fn property(&mut self, object: Shape, id: UseId, value: &[Argument]) -> Option<Shape> {
        let (name, operands) = (self.used_name(id), operands(object, value));
        let (callee, graph, types) =
            ((Family::Method, &*name), &self.resolved.graph, &self.catalog.types);
        let has_method = self.overloads.methods(graph, types, object.kind, &name).next().is_some();
        let (choice, suited) = self.choose(callee, &operands);
        match (&choice, self.field(object.kind, id)) {
            (Choice::Made(it), _) if it.is_property => {}
            _ if types.is_unread(object.kind) && !self.has_property(object.kind, &name) => {
                self.resolved.set_resolution(id, Resolution::External);
                return None;
            }
            (_, Field::Protected(field)) => {
                let failure = Failure::OutOfReach(Obstacle::Private, field);
                self.resolved.set_resolution(id, Resolution::Failed(failure));
                self.report_protected(id, field);
                return None;
            }
            (Choice::Made(_), _) => {
                self.bind(id, callee, &operands, choice, &suited);
                self.report_uncalled_method(id, &name);
                return None;
            }
            // The standard library has no properties.
            _ if !has_method && !self.coverage.has_gaps => {
                self.resolved.set_resolution(id, Resolution::Failed(Failure::NoSuchMember));
                self.report_no_member(id, object.kind, "field or property");
                return None;
            }
            _ => {}
        }
        self.bind(id, callee, &operands, choice, &suited)?.returns
    }

    fn bind_field(&mut self, owner: TypeId, id: UseId) -> Option<Shape> {
        if let Field::BuiltIn(kind) = self.field(owner, id) {
            self.resolved.set_resolution(id, Resolution::External);
            return Some(kind.into());
        }
        self.resolved.bind_member(id, self.catalog.types.get(owner).class?);
        self.catalog.variables.get(&self.resolved.declaration(id)?).copied()
    }

    fn has_field(&self, owner: TypeId, id: UseId) -> bool {
        matches!(self.field(owner, id), Field::Declared | Field::BuiltIn(_))
    }

    fn field(&self, owner: TypeId, id: UseId) -> Field {
        let (graph, types) = (&self.resolved.graph, &self.catalog.types);
        let name = graph.program.spelling(graph.program.uses[id].name);
        let found = types
            .get(owner)
            .class
            .map(|it| graph.lookup_member(it, name, AccessContext::default()));
        let declared = match found {
            Some(MemberLookup::Found(member)) => Some(member.declaration),
            _ => None,
        };
        let built_in = types.built_in_field(owner, name);
        let Some(declared) =
            declared.filter(|_| built_in.is_none() || !graph.policy.general.inherited_members_win)
        else {
            return built_in.map_or(Field::Absent, Field::BuiltIn);
        };
        let mut bases = types.bases(owner).map(|it| types.get(it));
        let is_protected =
            bases.any(|it| it.is_protected && it.class == graph.declaring_construct(declared));
        let is_outside =
            |file| !graph.scope(file).extent.contains(&graph.point_of_use(id).position);
        match is_protected && graph.parent(graph.declaring_scope(declared)).is_some_and(is_outside)
        {
            true => Field::Protected(declared),
            false => Field::Declared,
        }
    }

    /// Whether a visible method or property of `object` takes `arguments`.
    fn offers(&self, object: Shape, name: &str, arguments: &[Argument]) -> bool {
        let (choice, _) = self.choose((Family::Method, name), &operands(object, arguments));
        matches!(choice, Choice::Made(_) | Choice::Open(_))
    }

    fn has_property(&self, owner: TypeId, name: &str) -> bool {
        let graph = &self.resolved.graph;
        let mut all = self.overloads.methods(graph, &self.catalog.types, owner, name);
        all.any(|it| it.is_property && it.is_visible(graph, self.place))
    }
}

fn operands(object: Shape, arguments: &[Argument]) -> SmallVec<[Argument; 4]> {
    std::iter::once(Some(object)).chain(arguments.iter().copied()).collect()
}
