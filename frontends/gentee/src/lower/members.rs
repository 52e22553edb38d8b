//! Lowers member accesses: fields, properties and methods.

use purview_core::program::{Access, Operation, Qualifier};
use purview_core::source::span::Span;

use super::catalog::Instruction;
use super::expressions::take_arguments;
use super::precedence::Operand;
use super::terms::Term;
use super::{Identifier, Lowering};
use crate::syntax::{Pair, Pairs, is_keyword, member_name};

impl Lowering<'_> {
    /// `owner` is `None` after a leading dot.
    pub(super) fn member(
        &mut self,
        owner: Option<Operand>,
        member: &Pair,
        rest: &mut Pairs,
    ) -> Operand {
        let (at, arguments) = (self.span(member), take_arguments(rest));
        let (mark, mut span) = owner.map_or((self.mark(), at), |it| (it.mark, it.span.to(at)));
        let (start, dot) = (self.mark(), Span { end: at.start + 1, ..at });
        let (with_depth, this) =
            (self.command.with_depth, self.command.this.filter(|_| !self.command.is_text));
        if owner.is_none() && with_depth == 0 && this.is_some() {
            self.builder().use_name("this", dot, Access::Implied);
        }
        let Identifier { name, span: named } = self.member_name(member);
        let access = match rest.peek().map(|it| it.as_str()) {
            _ if arguments.is_some() => Access::Call,
            Some("=") => Access::Write,
            _ => Access::Read,
        };
        let id = self.builder().use_name(&name, named, access);
        self.builder().qualify(id, Qualifier::OfValue);
        self.wrap(start, Operation::Unevaluated, at);
        if owner.is_none() {
            self.emit(self.mark(), Operation::Intrinsic, dot, || Instruction::ImplicitReceiver {
                id,
                with_depth,
                this,
            });
        }
        let arguments = arguments.map(|list| {
            span = span.to(self.span(&list));
            let terms = self.operands(list);
            self.terms.list(terms)
        });
        let is_lvalue = arguments.is_none();
        let instruction = if is_lvalue { Instruction::Member } else { Instruction::Method };
        self.emit(mark, Operation::Intrinsic, span, || instruction(id, name.into()));
        let owner = owner.map(|it| it.term);
        let term = self.terms.push(Term::Member { owner, id, arguments, is_assigned: false });
        Operand { mark, span, is_lvalue, term }
    }

    /// The name of a member, which may come from a macro.
    pub(super) fn member_name<'t>(&mut self, member: &Pair<'t>) -> Identifier<'t> {
        let (name, end) = (member_name(member), self.span(member).end);
        if (name.starts_with('$') || is_keyword(name))
            && let Some(spelled) = member.clone().into_inner().next()
        {
            return self.identifier(&spelled);
        }
        Identifier { name: name.into(), span: Span { start: end - name.len() as u32, end } }
    }
}
