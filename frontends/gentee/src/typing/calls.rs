//! Overload resolution for functions, methods and operators.

use ecow::eco_format;
use purview_core::program::{DeclarationId, DeclarationKind, UseId};
use purview_core::resolve::{Failure, Resolution};
use purview_core::source::span::Span;
use smallvec::SmallVec;

use super::{Argument, Namespace, Overload, TypeChecker};
use crate::lower::catalog::FunctionKind;
use crate::lower::terms::{Term, TermId};
use crate::lower::types::{COLLECTION, FullType, STR, UINT};
use crate::syntax::Operator;

/// The result of overload resolution for one call.
pub(super) enum OverloadChoice<'a> {
    Resolved(&'a Overload),
    /// An argument's type is unknown, so the runtime chooses. This is the likeliest overload.
    Deferred(&'a Overload),
    /// The callee may be declared in source that was not read.
    Unread,
    /// No applicable overload is visible. This is the best of the invisible ones.
    NotVisible(DeclarationId),
    NoMatch,
}

impl<'a> TypeChecker<'a> {
    /// Chooses an overload. Also returns all applicable declarations, the best first.
    pub(super) fn choose(
        &self,
        callee: (Namespace, &str),
        arguments: &[Argument],
    ) -> (OverloadChoice<'a>, SmallVec<[DeclarationId; 4]>) {
        let graph = &self.resolved.graph;
        let applicable = self.overloads.applicable(graph, &self.catalog.types, callee, arguments);
        let mut visible =
            applicable.iter().copied().filter(|it| it.is_visible(graph, self.current_header));
        let may_be_unread = || self.may_be_unread(callee, arguments);
        let choice = match visible.next() {
            Some(best) if arguments.iter().any(Option::is_none) => {
                let original = |it: &Overload| it.declaration.map(|it| graph.original(it));
                let is_other =
                    |it: &Overload| it.declaration.is_none() || original(it) != original(best);
                match visible.any(is_other) || may_be_unread() {
                    true => OverloadChoice::Deferred(best),
                    false => OverloadChoice::Resolved(best),
                }
            }
            // The library's overload for the exact type would win over a built-in one for its base
            // type.
            Some(best)
                if best.declaration.is_none() && !best.is_exact(arguments) && may_be_unread() =>
            {
                OverloadChoice::Unread
            }
            Some(best) => OverloadChoice::Resolved(best),
            None if may_be_unread() => OverloadChoice::Unread,
            None => applicable
                .first()
                .and_then(|it| it.declaration)
                .map_or(OverloadChoice::NoMatch, OverloadChoice::NotVisible),
        };
        (choice, applicable.iter().filter_map(|it| it.declaration).collect())
    }

    pub(super) fn call(
        &mut self,
        id: UseId,
        arguments: &[Argument],
        span: Span,
    ) -> Option<FullType> {
        let name = self.used_name(id);
        let callee = (Namespace::Function, &*name);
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
                let accepts = |(parameter, argument): (&FullType, &Argument)| {
                    argument.is_none_or(|it| {
                        self.catalog.types.conversion_score(it.ty, parameter.ty) > 0
                    })
                };
                if function.parameters.len() != arguments.len()
                    || !function.parameters.iter().zip(arguments).all(accepts)
                {
                    self.resolved.choose_overload(id, &[]);
                    self.report_no_overload(callee, arguments, self.use_span(id), &[nearest]);
                }
                return function.returns;
            }
            _ if self.reject_alias(id) => return None,
            _ => {}
        }
        let (choice, applicable) = self.choose(callee, arguments);
        if let OverloadChoice::Deferred(_) = choice {
            self.type_info.deferred_calls.insert(span);
        }
        self.bind(id, callee, arguments, choice, &applicable)?.returns
    }

    /// Records the choice for the use `id`, or reports why there is none.
    pub(super) fn bind(
        &mut self,
        id: UseId,
        callee: (Namespace, &str),
        arguments: &[Argument],
        choice: OverloadChoice<'a>,
        applicable: &[DeclarationId],
    ) -> Option<&'a Overload> {
        match choice {
            OverloadChoice::Deferred(_) if callee.0 == Namespace::Method => {}
            OverloadChoice::Resolved(Overload { declaration: None, .. })
            | OverloadChoice::Deferred(Overload { declaration: None, .. })
            | OverloadChoice::Unread => self.resolved.set_resolution(id, Resolution::External),
            OverloadChoice::NoMatch
                if callee.0 == Namespace::Method && !self.has_method(callee.1, arguments) =>
            {
                self.resolved.set_resolution(id, Resolution::Failed(Failure::NoSuchMember));
            }
            _ => self.resolved.choose_overload(id, applicable),
        }
        self.check_choice(callee, arguments, choice, self.use_span(id), Some(id))
    }

    /// Resolves a call that has no name in the source, such as that of an operator.
    pub(super) fn implicit_call(
        &mut self,
        callee: (Namespace, &str),
        arguments: &[Argument],
        span: Span,
    ) -> Option<&'a Overload> {
        if arguments.first().is_some_and(Option::is_none) {
            return None;
        }
        let (choice, _) = self.choose(callee, arguments);
        self.check_choice(callee, arguments, choice, span, None)
    }

    pub(super) fn index(&mut self, operands: &[Argument], span: Span) -> Option<FullType> {
        self.implicit_call((Namespace::Method, "index"), operands, span);
        let (owner, types) = ((*operands.first()?)?, &self.catalog.types);
        let plain = (!types.is_unread(owner.ty)).then_some(UINT);
        owner.item.or(types.get(owner.ty).item).or(plain).map(FullType::from)
    }

    pub(super) fn operator(
        &mut self,
        symbol: &str,
        operands: &[TermId],
        span: Span,
    ) -> Option<FullType> {
        let mut full_types: SmallVec<[_; 2]> =
            operands.iter().map(|it| self.full_types[*it]).collect();
        if let Term::Member { owner, id, arguments: None, is_assigned: true } =
            self.terms.all[*operands.first()?]
        {
            let value = full_types.get(1).copied().filter(|_| symbol == "=");
            full_types[0] = Some(self.assigned_member(owner, id, value, span)?);
        }
        let is_text_call = |it: &TermId| self.is_text_call(*it);
        let symbol = match (symbol, full_types.as_slice()) {
            ("@", _) if operands.last().is_some_and(is_text_call) => return Some(STR.into()),
            ("@" | "+=", [Some(left), _]) if left.ty == COLLECTION => return Some(*left),
            // An operand of unknown type may be a call of a `text` function.
            ("@", [left, None]) => return *left,
            ("@", _) => "+=",
            _ => Operator::parse(symbol).map_or(symbol, |(plain, _)| plain.into()),
        };
        self.implicit_call((Namespace::Operator, symbol), &full_types, span)?.returns
    }

    /// Whether a call may be to a declaration that was not read.
    pub(super) fn may_be_unread(
        &self,
        (namespace, name): (Namespace, &str),
        arguments: &[Argument],
    ) -> bool {
        let operand_types = || arguments.iter().flatten().map(|it| it.ty);
        let is_arithmetic = namespace == Namespace::Operator
            && arguments.iter().all(|it| it.is_some_and(|it| it.ty.is_number()));
        let is_listed = || match namespace {
            Namespace::Method => self.library_names.contains(&*eco_format!(".{name}")),
            _ => self.library_names.contains(name),
        };
        !is_arithmetic
            && (self.options.has_unread_source
                || operand_types().any(|it| self.catalog.types.is_unknown(it))
                || is_listed()
                    && !operand_types().any(|it| self.catalog.types.is_fully_user_defined(it)))
    }

    fn check_choice(
        &mut self,
        callee: (Namespace, &str),
        arguments: &[Argument],
        choice: OverloadChoice<'a>,
        span: Span,
        id: Option<UseId>,
    ) -> Option<&'a Overload> {
        match choice {
            OverloadChoice::Resolved(overload) => return Some(overload),
            OverloadChoice::Deferred(_) | OverloadChoice::Unread => {}
            _ if self.is_in_constant => {}
            OverloadChoice::NotVisible(declaration) => self.report_not_visible(declaration, span),
            OverloadChoice::NoMatch => match id {
                Some(id)
                    if callee.0 == Namespace::Method && !self.has_method(callee.1, arguments) =>
                {
                    self.report_no_member(id, arguments[0]?.ty, "method");
                }
                _ => self.report_no_overload(
                    callee,
                    arguments,
                    span,
                    &self.candidates(callee, arguments),
                ),
            },
        }
        None
    }

    /// The result type of a function that the program does not declare.
    fn library_call(
        &self,
        id: UseId,
        callee: (Namespace, &str),
        arguments: &[Argument],
    ) -> Option<FullType> {
        match (self.resolved.resolution(id), self.choose(callee, arguments).0) {
            (Resolution::External, OverloadChoice::Resolved(overload)) => overload.returns,
            _ => None,
        }
    }

    fn has_method(&self, name: &str, arguments: &[Argument]) -> bool {
        let (graph, types) = (&self.resolved.graph, &self.catalog.types);
        (arguments.first().copied().flatten())
            .is_some_and(|it| self.overloads.methods(graph, types, it.ty, name).next().is_some())
    }

    /// The visible declarations with the callee's name, applicable or not.
    fn candidates(
        &self,
        (namespace, name): (Namespace, &str),
        arguments: &[Argument],
    ) -> Vec<DeclarationId> {
        let (graph, types) = (&self.resolved.graph, &self.catalog.types);
        let all: Vec<_> = match (namespace, arguments.first()) {
            (Namespace::Function, _) => self.overloads.functions(graph, name).collect(),
            (Namespace::Method, Some(Some(it))) => {
                self.overloads.methods(graph, types, it.ty, name).collect()
            }
            _ => Vec::new(),
        };
        let visible = all.into_iter().filter(|it| it.is_visible(graph, self.current_header));
        let mut found: Vec<_> =
            visible.filter_map(|it| Some(graph.original(it.declaration?))).collect();
        found.sort();
        found.dedup();
        found
    }

    /// Whether several visible functions have this name.
    pub(super) fn is_overloaded(&self, name: &str) -> bool {
        self.candidates((Namespace::Function, name), &[]).len() > 1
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
