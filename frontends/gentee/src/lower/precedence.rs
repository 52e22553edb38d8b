//! Gentee's operator precedence, and the lowering of each operator.

use purview_core::program::{Mark, Operation};
use purview_core::source::span::Span;
use purview_frontend::precedence::{OperatorStack, Precedence};

use super::Lowering;
use super::catalog::Instruction;
use super::terms::{Term, TermId};
use super::types::UINT;
use crate::syntax::Operator;

pub(super) const PREFIX_LEVEL: u8 = 12;
/// An assignment binds tightly to its left, and takes everything to its right.
const ASSIGNMENT: Precedence = Precedence::asymmetric(PREFIX_LEVEL, 1);

/// A subexpression that has been lowered to one node.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) mark: Mark,
    pub(super) span: Span,
    /// Whether the evaluator can assign to the node.
    pub(super) is_lvalue: bool,
    pub(super) term: TermId,
}

/// An operator whose right operand is not complete yet.
pub(super) struct PendingOperator<'t> {
    spelling: &'t str,
    /// Where the code of the whole operation starts.
    mark: Mark,
    /// From the start of the left operand, if there is one, to the end of the operator.
    span: Span,
}

pub(super) type Operators<'t> = OperatorStack<PendingOperator<'t>, Operand>;

impl Lowering<'_> {
    pub(super) fn prefix<'t>(&self, pending: &mut Operators<'t>, spelling: &'t str, span: Span) {
        pending.push_prefix(PendingOperator { spelling, mark: self.mark(), span }, PREFIX_LEVEL);
    }

    pub(super) fn infix<'t>(
        &mut self,
        pending: &mut Operators<'t>,
        operand: Operand,
        spelling: &'t str,
        span: Span,
    ) {
        let precedence = level(spelling).map_or(ASSIGNMENT, Precedence::left_associative);
        let left =
            pending.reduce(operand, precedence, |it, left, right| self.apply(it, left, right));
        if precedence == ASSIGNMENT {
            self.make_lvalue(left, spelling);
        }
        let operator = PendingOperator { spelling, mark: left.mark, span: left.span.to(span) };
        pending.shift(left, operator, precedence);
    }

    pub(super) fn apply(
        &mut self,
        PendingOperator { spelling, mark, span }: PendingOperator,
        left: Option<Operand>,
        right: Operand,
    ) -> Operand {
        let span = span.to(right.span);
        let term = match left {
            None => self.apply_prefix(right, spelling, span),
            Some(left) => {
                self.apply_infix(mark, right, spelling, span);
                self.infix_term(mark, [left.term, right.term], spelling, span)
            }
        };
        Operand { mark, span, is_lvalue: false, term }
    }

    pub(super) fn step(
        &mut self,
        target: Operand,
        spelling: &str,
        span: Span,
        returns_old_value: bool,
    ) -> TermId {
        let operator = if spelling == "++" { Operator::Add } else { Operator::Subtract };
        self.make_lvalue(target, spelling);
        let update = |operator| Operation::Update { operator, returns_old_value };
        self.emit(target.mark, update, span, || Instruction::Step(operator));
        self.terms.operator(spelling, &[target.term], span)
    }

    fn make_lvalue(&mut self, operand: Operand, symbol: &str) {
        self.terms.mark_lvalue(operand.term, symbol);
        if !operand.is_lvalue {
            self.emit(operand.mark, Operation::Intrinsic, operand.span, || {
                Instruction::ValueAsLvalue
            });
        }
    }

    fn apply_prefix(&mut self, operand: Operand, spelling: &str, span: Span) -> TermId {
        match spelling {
            "++" | "--" => return self.step(operand, spelling, span, false),
            "&" => self.emit(operand.mark, Operation::SpecialForm, span, || Instruction::Address),
            "@" => self.output(operand.mark, span),
            _ => {
                let symbol = spelling.chars().next().unwrap_or_default();
                self.emit(operand.mark, Operation::Intrinsic, span, || Instruction::Prefix(symbol));
            }
        }
        match spelling {
            "&" => {
                self.terms.mark_lvalue(operand.term, spelling);
                self.terms.known(UINT)
            }
            "+" if self.is_in_constant => operand.term,
            "+" => self.terms.known(UINT),
            "@" => self.terms.unknown(),
            _ => self.terms.operator(spelling, &[operand.term], span),
        }
    }

    fn infix_term(
        &mut self,
        mark: Mark,
        operands: [TermId; 2],
        spelling: &str,
        span: Span,
    ) -> TermId {
        let [variable, value] = operands;
        match spelling {
            "&&" | "||" => self.terms.known(UINT),
            "as" => {
                if let Term::Name { id, .. } = self.terms.all[variable] {
                    self.emit(mark, Operation::Intrinsic, span, || Instruction::Variable(id));
                }
                self.terms.push(Term::As { variable, value, span })
            }
            _ => self.terms.operator(spelling, &operands, span),
        }
    }

    fn apply_infix(&mut self, mark: Mark, right: Operand, spelling: &str, span: Span) {
        let compound = spelling.strip_suffix('=').and_then(|it| it.parse().ok());
        match (spelling, Operator::parse(spelling), compound) {
            ("&&", ..) => self.wrap(mark, Operation::And, span),
            ("||", ..) => self.wrap(mark, Operation::Or, span),
            ("@", ..) => self.emit(mark, Operation::SpecialForm, span, || Instruction::Append),
            (_, Some((operator, is_negated)), _) => {
                self.emit(mark, Operation::Intrinsic, span, || Instruction::Infix(operator));
                if is_negated {
                    self.emit(mark, Operation::Intrinsic, span, || Instruction::Prefix('!'));
                }
            }
            (_, _, Some(operator)) => {
                let update = |operator| Operation::Update { operator, returns_old_value: false };
                self.emit(mark, update, span, || Instruction::Compound(operator));
            }
            _ => {
                if spelling == "as" {
                    self.emit(right.mark, Operation::Intrinsic, right.span, || Instruction::Bind);
                }
                self.wrap(mark, Operation::Assign { targets: 1 }, span);
            }
        }
    }
}

/// The precedence level of an infix operator, or `None` for an assignment. Higher binds tighter.
pub(super) fn level(operator: &str) -> Option<u8> {
    Some(match operator {
        "*" | "/" | "%" => 11,
        "+" | "-" | "@" => 10,
        "<<" | ">>" => 9,
        "<" | ">" | "<=" | ">=" | "%<" | "%>" | "%<=" | "%>=" => 8,
        "==" | "!=" | "%==" | "%!=" => 7,
        "&" => 6,
        "^" => 5,
        "|" => 4,
        "&&" => 3,
        "||" => 2,
        _ => return None,
    })
}
