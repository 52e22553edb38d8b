//! Lowers expressions. A chain of operators is flat, so a long one does not recurse.

use purview_core::program::{Access, Operation, Qualifier};
use smallvec::SmallVec;

use super::catalog::Instruction;
use super::precedence::{Operand, Operators};
use super::terms::{Term, TermId};
use super::types::COLLECTION;
use super::{Identifier, Lowering};
use crate::syntax::{Pair, Pairs, Rule};

impl Lowering<'_> {
    /// Lowers the expressions that are direct children of `list`.
    pub(super) fn expressions(&mut self, list: Pair) {
        self.operands(list);
    }

    /// Like [`Self::expressions`], and returns their terms.
    pub(super) fn operands(&mut self, list: Pair) -> SmallVec<[TermId; 4]> {
        let items = list.into_inner().filter(|it| it.as_rule() == Rule::expression);
        items.map(|it| self.expression(it).term).collect()
    }

    /// Lowers one expression to exactly one node.
    pub(super) fn expression(&mut self, chain: Pair) -> Operand {
        let (mark, span) = (self.mark(), self.span(&chain));
        let (mut parts, mut pending) = (chain.into_inner(), Operators::default());
        let (mut operand, mut follows_step) = (None::<Operand>, false);
        while let Some(part) = parts.next() {
            let (is_stepped, span) = (std::mem::take(&mut follows_step), self.span(&part));
            operand = match (part.as_rule(), operand) {
                (Rule::prefix, _) => {
                    follows_step = matches!(part.as_str(), "++" | "--");
                    self.prefix(&mut pending, part.as_str(), span);
                    None
                }
                (Rule::infix, Some(left)) => {
                    self.infix(&mut pending, left, part.as_str(), span);
                    None
                }
                (_, None) => Some(self.primary(part, &mut parts, is_stepped)),
                (Rule::string | Rule::path | Rule::macro_name, Some(mut first)) => {
                    self.primary(part, &mut parts, is_stepped);
                    first.span = first.span.to(span);
                    self.join(first.mark, first.span);
                    Some(first)
                }
                (_, Some(operand)) => Some(self.postfix(operand, part, &mut parts)),
            };
        }
        let last = operand.unwrap_or_else(|| Operand {
            mark,
            span,
            is_lvalue: false,
            term: self.terms.unknown(),
        });
        pending.finish(last, |operator, left, right| self.apply(operator, left, right))
    }

    fn primary(&mut self, part: Pair, rest: &mut Pairs, is_stepped: bool) -> Operand {
        let (mark, span, rule) = (self.mark(), self.span(&part), part.as_rule());
        let term = match rule {
            Rule::name | Rule::macro_name => return self.named_operand(&part, rest, is_stepped),
            Rule::implicit_member => return self.member(None, &part, rest),
            Rule::group | Rule::square_group => {
                if rule == Rule::square_group && !self.is_in_constant {
                    self.reader
                        .syntax_error(span, "expected an expression, found `[`")
                        .help("square brackets group only in a constant; use `( )`");
                }
                match part.into_inner().next() {
                    Some(inner) => return Operand { mark, span, ..self.expression(inner) },
                    None => self.terms.unknown(),
                }
            }
            Rule::conditional => {
                let operands = self.operands(part);
                self.wrap(mark, Operation::If, span);
                self.terms.push(operands.get(1).map_or(Term::Fixed(None), |it| Term::SameAs(*it)))
            }
            Rule::collection => {
                self.expressions(part);
                self.emit(mark, Operation::Intrinsic, span, || Instruction::Collection);
                self.terms.known(COLLECTION)
            }
            Rule::number | Rule::character => self.number(&part),
            _ => self.literal(part),
        };
        Operand { mark, span, is_lvalue: false, term }
    }

    fn postfix(&mut self, operand: Operand, part: Pair, rest: &mut Pairs) -> Operand {
        let (mark, at, rule) = (operand.mark, self.span(&part), part.as_rule());
        let span = operand.span.to(at);
        let term = match rule {
            Rule::member => return self.member(Some(operand), &part, rest),
            Rule::index => {
                let indices = self.operands(part);
                self.emit(mark, Operation::Intrinsic, span, || Instruction::Index);
                let operands = self.terms.list([operand.term].into_iter().chain(indices));
                self.terms.push(Term::Index(operands, span))
            }
            Rule::cast => {
                let ty = self.type_in(&part);
                self.emit(mark, Operation::Intrinsic, span, || Instruction::Cast(ty));
                self.type_name(part);
                self.terms.known(ty)
            }
            Rule::arguments => {
                self.expressions(part);
                self.wrap(mark, Operation::Call, span);
                self.terms.unknown()
            }
            Rule::pointer_call => {
                part.into_inner().for_each(|it| self.expressions(it));
                self.wrap(mark, Operation::Call, span);
                self.terms.push(Term::PointerCall)
            }
            Rule::inc_or_dec => self.step(operand, part.as_str(), span, true),
            Rule::late_bound_member => {
                self.member_name(&part);
                take_arguments(rest).into_iter().for_each(|it| self.expressions(it));
                self.wrap(mark, Operation::Unsupported("late binding with `~`"), at);
                self.terms.unknown()
            }
            // A rank or an `of` clause. It needs no code, because an array knows its dimensions and
            // item type.
            _ => {
                let item = (rule == Rule::item_type).then(|| self.type_in(&part));
                if let Term::Type(full_type) | Term::Fixed(Some(full_type)) =
                    &mut self.terms.all[operand.term]
                {
                    full_type.item = item;
                }
                self.type_name(part);
                return Operand { span, ..operand };
            }
        };
        Operand { mark, span, is_lvalue: matches!(rule, Rule::index | Rule::cast), term }
    }

    fn named_operand(&mut self, name_pair: &Pair, rest: &mut Pairs, is_stepped: bool) -> Operand {
        let (mark, mut whole) = (self.mark(), self.span(name_pair));
        let Identifier { name, span } = match self.expand_operand(name_pair, rest) {
            Ok(identifier) => identifier,
            Err(term) => {
                if let Some(arguments) =
                    (name_pair.as_str() == "sizeof").then(|| take_arguments(rest)).flatten()
                {
                    whole = whole.to(self.span(&arguments));
                    self.expressions(arguments);
                    self.emit(mark, Operation::Intrinsic, whole, || Instruction::SizeOf);
                }
                return Operand { mark, span: whole, is_lvalue: false, term };
            }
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
            | (Rule::inc_or_dec, _) => Access::ReadWrite,
            (Rule::infix, _) if is_stepped => Access::ReadWrite,
            _ if self.types.is_only_type(&name) => Access::Type,
            _ => Access::Read,
        };
        let id = self.builder().use_name(&name, span, access);
        let term = match take_arguments(rest) {
            Some(arguments) => {
                whole = whole.to(self.span(&arguments));
                let terms = self.operands(arguments);
                let (count, operands) = (terms.len(), self.terms.list(terms));
                if access == Access::Type {
                    self.emit(mark, Operation::Intrinsic, whole, || {
                        Instruction::Conversion(name.as_ref().into())
                    });
                    Term::ImplicitCall { name: name.into(), operands, span: whole }
                } else {
                    u8::try_from(count)
                        .into_iter()
                        .for_each(|it| self.builder().qualify(id, Qualifier::Arguments(it)));
                    self.wrap(mark, Operation::Call, whole);
                    Term::Call { callee: id, arguments: operands, span: whole, is_discarded: false }
                }
            }
            None if access == Access::Type => {
                let ty = self.catalog.types.named(&name);
                self.emit_literal(span, || Instruction::Type(ty));
                Term::Type(ty.into())
            }
            None => {
                if (rule, text) == (Rule::infix, "as") {
                    self.retyped.push(id);
                    self.command.retyped_names.insert(name.into());
                } else if self.keeps_operations() && self.command.retyped_names.contains(&*name) {
                    self.retyped.push(id);
                    self.emit(mark, Operation::Intrinsic, span, || Instruction::Variable(id));
                }
                Term::Name { id, is_addressed: false }
            }
        };
        let is_lvalue = matches!(term, Term::Name { .. });
        Operand { mark, span: whole, is_lvalue, term: self.terms.push(term) }
    }
}

pub(super) fn take_arguments<'t>(rest: &mut Pairs<'t>) -> Option<Pair<'t>> {
    rest.peek().filter(|it| it.as_rule() == Rule::arguments).and_then(|_| rest.next())
}
