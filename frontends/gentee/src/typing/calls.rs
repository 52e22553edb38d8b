//! Chooses the function, method or operator that a call means.

use ecow::eco_format;
use purview_core::program::{DeclarationId, DeclarationKind, UseId};
use purview_core::resolve::{Failure, Resolution};
use purview_core::source::span::Span;
use smallvec::SmallVec;

use super::{Argument, Family, Overload, Term, TermId, Typing};
use crate::runtime::{FunctionKind, Operator};
use crate::types::{COLLECTION, STR, Shape, UINT};

/// What the types and the place of a call make of it.
pub(super) enum Choice<'a> {
    Made(&'a Overload),
    /// An argument of an unknown type leaves it to a run. This one is the likeliest.
    Open(&'a Overload),
    /// It may be for text that was not read.
    Unread,
    /// Those that suit it are not visible. This is the best of them.
    OutOfReach(DeclarationId),
    Unsuited,
}

impl<'a> Typing<'a> {
    /// Also gives the declarations that suit the call, the best first.
    pub(super) fn choose(
        &self,
        callee: (Family, &str),
        arguments: &[Argument],
    ) -> (Choice<'a>, SmallVec<[DeclarationId; 4]>) {
        let graph = &self.resolved.graph;
        let suited = self.overloads.suited(graph, &self.catalog.types, callee, arguments);
        let mut visible = suited.iter().copied().filter(|it| it.is_visible(graph, self.place));
        let may_be_unread = || self.may_be_unread(callee, arguments);
        let choice = match visible.next() {
            Some(best) if arguments.iter().any(Option::is_none) => {
                let meaning = |it: &Overload| it.declaration.map(|it| graph.original(it));
                let is_other =
                    |it: &Overload| it.declaration.is_none() || meaning(it) != meaning(best);
                match visible.any(is_other) || may_be_unread() {
                    true => Choice::Open(best),
                    false => Choice::Made(best),
                }
            }
            // What the library has for a type wins over what the host has for its base.
            Some(best)
                if best.declaration.is_none() && !best.is_exact(arguments) && may_be_unread() =>
            {
                Choice::Unread
            }
            Some(best) => Choice::Made(best),
            None if may_be_unread() => Choice::Unread,
            None => suited
                .first()
                .and_then(|it| it.declaration)
                .map_or(Choice::Unsuited, Choice::OutOfReach),
        };
        (choice, suited.iter().filter_map(|it| it.declaration).collect())
    }

    pub(super) fn call(&mut self, id: UseId, arguments: &[Argument], span: Span) -> Option<Shape> {
        let name = self.used_name(id);
        let callee = (Family::Function, &*name);
        let Some(nearest) = self.resolved.declaration(id) else {
            return self.library_call(id, callee, arguments);
        };
        match self.catalog.functions.get(&nearest) {
            _ if self.resolved.graph.program.declarations[nearest].kind
                != DeclarationKind::Function =>
            {
                return None;
            }
            Some(function) if function.kind == FunctionKind::Subfunction => {
                let suits = |(parameter, argument): (&Shape, &Argument)| {
                    argument.is_none_or(|it| {
                        self.catalog.types.suitability(it.kind, parameter.kind) > 0
                    })
                };
                if function.parameters.len() != arguments.len()
                    || !function.parameters.iter().zip(arguments).all(suits)
                {
                    self.resolved.choose_overload(id, &[]);
                    self.report_unsuited(callee, arguments, self.use_span(id), &[nearest]);
                }
                return function.returns;
            }
            _ if self.reports_alias(id) => return None,
            _ => {}
        }
        let (choice, suited) = self.choose(callee, arguments);
        if let Choice::Open(_) = choice {
            self.findings.open_calls.insert(span);
        }
        self.bind(id, callee, arguments, choice, &suited)?.returns
    }

    /// Keeps the choice for the use `id`, or reports why there is none.
    pub(super) fn bind(
        &mut self,
        id: UseId,
        callee: (Family, &str),
        arguments: &[Argument],
        choice: Choice<'a>,
        suited: &[DeclarationId],
    ) -> Option<&'a Overload> {
        match choice {
            Choice::Open(_) if callee.0 == Family::Method => {}
            Choice::Made(Overload { declaration: None, .. })
            | Choice::Open(Overload { declaration: None, .. })
            | Choice::Unread => self.resolved.set_resolution(id, Resolution::External),
            Choice::Unsuited
                if callee.0 == Family::Method && !self.has_method(callee.1, arguments) =>
            {
                self.resolved.set_resolution(id, Resolution::Failed(Failure::NoSuchMember));
            }
            _ => self.resolved.choose_overload(id, suited),
        }
        self.outcome(callee, arguments, choice, self.use_span(id), Some(id))
    }

    /// A call that has no name in the text, such as that of an operator.
    pub(super) fn implied(
        &mut self,
        callee: (Family, &str),
        arguments: &[Argument],
        span: Span,
    ) -> Option<&'a Overload> {
        if arguments.first().is_some_and(Option::is_none) {
            return None;
        }
        let (choice, _) = self.choose(callee, arguments);
        self.outcome(callee, arguments, choice, span, None)
    }

    pub(super) fn index(&mut self, operands: &[Argument], span: Span) -> Option<Shape> {
        self.implied((Family::Method, "index"), operands, span);
        let (owner, types) = ((*operands.first()?)?, &self.catalog.types);
        let plain = (!types.is_unread(owner.kind)).then_some(UINT);
        owner.item.or(types.get(owner.kind).item).or(plain).map(Shape::from)
    }

    pub(super) fn operator(
        &mut self,
        sign: &str,
        operands: &[TermId],
        span: Span,
    ) -> Option<Shape> {
        let mut shapes: SmallVec<[_; 2]> = operands.iter().map(|it| self.shapes[*it]).collect();
        if let Term::Member { owner, id, arguments: None, is_assigned: true } =
            self.terms.all[*operands.first()?]
        {
            let value = shapes.get(1).copied().filter(|_| sign == "=");
            shapes[0] = Some(self.assigned_member(owner, id, value, span)?);
        }
        let is_text_call = |it: &TermId| self.is_text_call(*it);
        let sign = match (sign, shapes.as_slice()) {
            ("@", _) if operands.last().is_some_and(is_text_call) => return Some(STR.into()),
            ("@" | "+=", [Some(left), _]) if left.kind == COLLECTION => return Some(*left),
            // What is of an unknown type may be the call of a `text` function.
            ("@", [left, None]) => return *left,
            ("@", _) => "+=",
            _ => Operator::parse(sign).map_or(sign, |(plain, _)| plain.into()),
        };
        self.implied((Family::Operator, sign), &shapes, span)?.returns
    }

    /// Whether a call that nothing suits may be for a declaration that was not read.
    pub(super) fn may_be_unread(
        &self,
        (family, name): (Family, &str),
        arguments: &[Argument],
    ) -> bool {
        let kinds = || arguments.iter().flatten().map(|it| it.kind);
        let is_arithmetic = family == Family::Operator
            && arguments.iter().all(|it| it.is_some_and(|it| it.kind.is_number()));
        let is_listed = || match family {
            Family::Method => self.library_names.contains(&*eco_format!(".{name}")),
            _ => self.library_names.contains(name),
        };
        !is_arithmetic
            && (self.coverage.has_gaps
                || kinds().any(|it| self.catalog.types.is_unknown(it))
                || is_listed() && !kinds().any(|it| self.catalog.types.is_wholly_own(it)))
    }

    fn outcome(
        &mut self,
        callee: (Family, &str),
        arguments: &[Argument],
        choice: Choice<'a>,
        span: Span,
        id: Option<UseId>,
    ) -> Option<&'a Overload> {
        match choice {
            Choice::Made(overload) => return Some(overload),
            Choice::Open(_) | Choice::Unread => {}
            _ if self.is_in_constant => {}
            Choice::OutOfReach(declaration) => self.report_out_of_reach(declaration, span),
            Choice::Unsuited => match id {
                Some(id) if callee.0 == Family::Method && !self.has_method(callee.1, arguments) => {
                    self.report_no_member(id, arguments[0]?.kind, "method");
                }
                _ => self.report_unsuited(
                    callee,
                    arguments,
                    span,
                    &self.namesakes(callee, arguments),
                ),
            },
        }
        None
    }

    /// The result of a function that the program does not declare.
    fn library_call(
        &self,
        id: UseId,
        callee: (Family, &str),
        arguments: &[Argument],
    ) -> Option<Shape> {
        match (self.resolved.resolution(id), self.choose(callee, arguments).0) {
            (Resolution::External, Choice::Made(overload)) => overload.returns,
            _ => None,
        }
    }

    fn has_method(&self, name: &str, arguments: &[Argument]) -> bool {
        let (graph, types) = (&self.resolved.graph, &self.catalog.types);
        (arguments.first().copied().flatten())
            .is_some_and(|it| self.overloads.methods(graph, types, it.kind, name).next().is_some())
    }

    /// The visible declarations that a call was perhaps meant for.
    fn namesakes(
        &self,
        (family, name): (Family, &str),
        arguments: &[Argument],
    ) -> Vec<DeclarationId> {
        let (graph, types) = (&self.resolved.graph, &self.catalog.types);
        let all: Vec<_> = match (family, arguments.first()) {
            (Family::Function, _) => self.overloads.functions(graph, name).collect(),
            (Family::Method, Some(Some(it))) => {
                self.overloads.methods(graph, types, it.kind, name).collect()
            }
            _ => Vec::new(),
        };
        let visible = all.into_iter().filter(|it| it.is_visible(graph, self.place));
        let mut found: Vec<_> =
            visible.filter_map(|it| Some(graph.original(it.declaration?))).collect();
        found.sort();
        found.dedup();
        found
    }

    /// Whether a name without a call stands for several functions.
    pub(super) fn is_overloaded(&self, name: &str) -> bool {
        self.namesakes((Family::Function, name), &[]).len() > 1
    }

    fn is_text_call(&self, term: TermId) -> bool {
        let Term::Call { callee, .. } = self.terms.all[term] else {
            return matches!(self.terms.all[term], Term::PointerCall);
        };
        let function =
            self.resolved.declaration(callee).and_then(|it| self.catalog.functions.get(&it));
        function.is_some_and(|it| it.kind == FunctionKind::Text)
    }
}
