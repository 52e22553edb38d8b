//! Expressions. A chain of operators is flat, so its length costs no stack.

use std::borrow::Cow;

use purview_core::program::{Access, Operation, Qualifier};
use purview_core::span::Span;

use super::precedence::{Operand, Pending};
use super::{Identifier, Lowering};
use crate::gentee::runtime::Instruction;
use crate::gentee::syntax::{Pair, Pairs, Rule, is_keyword, member_name};

impl Lowering<'_> {
    /// Lowers the expressions that stand directly in `list`.
    pub(super) fn expressions(&mut self, list: Pair) {
        for item in list.into_inner().filter(|it| it.as_rule() == Rule::expression) {
            self.expression(item);
        }
    }

    /// It makes exactly one node. Returns whether that can be assigned to.
    pub(super) fn expression(&mut self, chain: Pair) -> bool {
        let mut operand = Operand { mark: self.mark(), span: self.span(&chain), is_place: false };
        let (mut parts, mut pending) = (chain.into_inner(), Vec::<Pending>::new());
        let (mut follows_step, mut has_operand) = (false, false);
        while let Some(part) = parts.next() {
            let (is_stepped, span) = (std::mem::take(&mut follows_step), self.span(&part));
            match part.as_rule() {
                Rule::prefix => {
                    follows_step = matches!(part.as_str(), "++" | "--");
                    self.prefix(&mut pending, part.as_str(), span);
                }
                Rule::infix => {
                    self.infix(&mut pending, operand, part.as_str(), span);
                    has_operand = false;
                }
                Rule::arguments
                | Rule::index
                | Rule::member
                | Rule::late_member
                | Rule::cast
                | Rule::item_type
                | Rule::rank
                | Rule::step
                | Rule::pointer_call => {
                    operand = self.postfix(operand, part, &mut parts);
                }
                _ => {
                    let next = self.primary(part, &mut parts, is_stepped);
                    if std::mem::replace(&mut has_operand, true) {
                        operand.span = operand.span.to(span);
                        self.join(operand.mark, operand.span);
                    } else {
                        operand = next;
                    }
                }
            }
        }
        self.reduce(&mut pending, operand, 0).is_place
    }

    fn primary(&mut self, part: Pair, rest: &mut Pairs, is_stepped: bool) -> Operand {
        let (mark, span) = (self.mark(), self.span(&part));
        let mut operand = Operand { mark, span, is_place: false };
        match part.as_rule() {
            Rule::name | Rule::macro_name => return self.named_operand(&part, rest, is_stepped),
            Rule::own_member => {
                self.subject(&part);
                return self.postfix(operand, part, rest);
            }
            Rule::group => part.into_inner().for_each(|it| operand.is_place = self.expression(it)),
            Rule::choice => {
                self.expressions(part);
                self.wrap(mark, Operation::If, span);
            }
            Rule::collection => {
                self.expressions(part);
                self.emit(mark, Operation::Own, span, || Instruction::Collection);
            }
            Rule::number | Rule::character => self.number(&part),
            _ => self.literal(part),
        }
        operand
    }

    fn postfix(&mut self, operand: Operand, part: Pair, rest: &mut Pairs) -> Operand {
        let (mark, at, rule) = (operand.mark, self.span(&part), part.as_rule());
        let mut result = Operand { mark, span: operand.span.to(at), is_place: false };
        match rule {
            Rule::member | Rule::own_member => {
                let name = self.member(&part);
                if let Some(arguments) = take_arguments(rest) {
                    result.span = result.span.to(self.span(&arguments));
                    self.expressions(arguments);
                    self.emit(mark, Operation::Own, result.span, || {
                        Instruction::Method(name.into())
                    });
                } else {
                    self.emit(mark, Operation::Own, result.span, || {
                        Instruction::Member(name.into())
                    });
                    result.is_place = true;
                }
            }
            Rule::index => {
                self.expressions(part);
                self.emit(mark, Operation::Own, result.span, || Instruction::Index);
                result.is_place = true;
            }
            Rule::cast => {
                if let Some(kind) = self.type_in(&part) {
                    self.emit(mark, Operation::Own, result.span, || Instruction::Cast(kind));
                }
                self.type_name(part);
                result.is_place = true;
            }
            Rule::arguments => {
                self.expressions(part);
                self.wrap(mark, Operation::Call, result.span);
            }
            Rule::pointer_call => {
                part.into_inner().for_each(|it| self.expressions(it));
                self.wrap(mark, Operation::Call, result.span);
            }
            Rule::step => self.step(operand, part.as_str(), result.span, true),
            Rule::late_member => {
                self.member(&part);
                take_arguments(rest).into_iter().for_each(|it| self.expressions(it));
                self.wrap(mark, Operation::Unsupported("late binding with `~`"), at);
            }
            // An array knows its dimensions and the type of its items.
            _ => {
                self.type_name(part);
                result.is_place = operand.is_place;
            }
        }
        result
    }

    fn named_operand(&mut self, written: &Pair, rest: &mut Pairs, is_stepped: bool) -> Operand {
        let mut operand = Operand { mark: self.mark(), span: self.span(written), is_place: false };
        let Some(Identifier { name, span }) = self.expand_operand(written, rest) else {
            if written.as_str() == "sizeof" {
                self.built_in_call(&mut operand, rest, || Instruction::SizeOf);
            }
            return operand;
        };
        let next = rest.peek();
        let (rule, text) =
            next.as_ref().map_or((Rule::infix, ""), |it| (it.as_rule(), it.as_str()));
        let access = match (rule, text) {
            (Rule::arguments, _) if self.types.contains(&name) => Access::Type,
            (Rule::arguments, _) => Access::Call,
            (Rule::infix, "=" | "as") => Access::Write,
            (
                Rule::infix,
                "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=",
            )
            | (Rule::step, _) => Access::ReadWrite,
            (Rule::infix, _) if is_stepped => Access::ReadWrite,
            _ if self.types.is_only_type(&name) => Access::Type,
            _ => Access::Read,
        };
        let id = self.builder().use_name(&name, span, access);
        if (rule, text) == (Rule::infix, "as") {
            self.retyped.push(id);
        } else if let (Access::Call, Some(arguments)) = (access, next)
            && let Ok(count) = u8::try_from(arguments.into_inner().len())
        {
            self.builder().qualify(id, Qualifier::Arguments(count));
        }
        operand.is_place = access != Access::Type;
        if access == Access::Type && rule == Rule::arguments {
            self.built_in_call(&mut operand, rest, || Instruction::Method(name.into()));
        } else if access == Access::Type
            && let Some(kind) = self.type_named(&name)
        {
            self.emit_literal(span, || Instruction::Type(kind));
        }
        operand
    }

    fn built_in_call(
        &mut self,
        callee: &mut Operand,
        rest: &mut Pairs,
        instruction: impl FnOnce() -> Instruction,
    ) {
        if let Some(arguments) = take_arguments(rest) {
            callee.span = callee.span.to(self.span(&arguments));
            self.expressions(arguments);
            self.emit(callee.mark, Operation::Own, callee.span, instruction);
        }
    }

    /// The object of `.x`, which outside a `with` is `this`.
    fn subject(&mut self, member: &Pair) {
        let start = self.span(member).start;
        let (dot, withs, this) =
            (Span { start, end: start + 1 }, self.command.withs, self.command.this);
        if withs == 0 {
            self.builder().use_name("this", dot, Access::Implied);
        } else if self.keeps_operations() {
            let name = self.macros.spelled(member_name(member)).into();
            self.emit(self.mark(), Operation::Own, dot, || Instruction::Subject {
                name,
                withs,
                this,
            });
        }
    }

    /// Only types can bind a member. A macro may still spell it.
    fn member<'t>(&mut self, member: &Pair<'t>) -> Cow<'t, str> {
        let name = member_name(member);
        if (name.starts_with('$') || is_keyword(name))
            && let Some(spelled) = member.clone().into_inner().next()
        {
            return self.identifier(&spelled).name;
        }
        name.into()
    }
}

fn take_arguments<'t>(rest: &mut Pairs<'t>) -> Option<Pair<'t>> {
    rest.peek().filter(|it| it.as_rule() == Rule::arguments).and_then(|_| rest.next())
}
