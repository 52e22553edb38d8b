//! Gentee's operator precedence, and the lowering of each operator.

use purview_core::program::{Mark, Operation};
use purview_core::source::span::Span;
use purview_frontend::precedence::{OperatorStack, Precedence};

use super::Lowering;
use crate::runtime::{Instruction, Operator};
use crate::types::UINT;
use crate::typing::{Term, TermId};

pub(super) const PREFIX_LEVEL: u8 = 12;
/// An assignment binds tightly to its left, and takes everything to its right.
const ASSIGNMENT: Precedence = Precedence::asymmetric(PREFIX_LEVEL, 1);

/// A part of a chain that is one node.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) mark: Mark,
    pub(super) span: Span,
    /// Whether the evaluator can take it as a target.
    pub(super) is_place: bool,
    pub(super) term: TermId,
}

/// An operator whose right operand is not complete yet.
pub(super) struct PendingOperator<'t> {
    written: &'t str,
    /// Where the code of the whole operation starts.
    mark: Mark,
    /// From the start of the left operand, if there is one, to the end of the operator.
    span: Span,
}

pub(super) type Operators<'t> = OperatorStack<PendingOperator<'t>, Operand>;

impl Lowering<'_> {
    pub(super) fn prefix<'t>(&self, pending: &mut Operators<'t>, written: &'t str, span: Span) {
        pending.push_prefix(PendingOperator { written, mark: self.mark(), span }, PREFIX_LEVEL);
    }

    pub(super) fn infix<'t>(
        &mut self,
        pending: &mut Operators<'t>,
        operand: Operand,
        written: &'t str,
        span: Span,
    ) {
        let precedence = level(written).map_or(ASSIGNMENT, Precedence::left_associative);
        let left =
            pending.reduce(operand, precedence, |it, left, right| self.apply(it, left, right));
        if precedence == ASSIGNMENT {
            self.make_target(left, written);
        }
        let operator = PendingOperator { written, mark: left.mark, span: left.span.to(span) };
        pending.shift(left, operator, precedence);
    }

    pub(super) fn apply(
        &mut self,
        PendingOperator { written, mark, span }: PendingOperator,
        left: Option<Operand>,
        right: Operand,
    ) -> Operand {
        let span = span.to(right.span);
        let term = match left {
            None => self.apply_prefix(right, written, span),
            Some(left) => {
                self.apply_infix(mark, right, written, span);
                self.infix_term(mark, [left.term, right.term], written, span)
            }
        };
        Operand { mark, span, is_place: false, term }
    }

    pub(super) fn step(
        &mut self,
        target: Operand,
        written: &str,
        span: Span,
        returns_old_value: bool,
    ) -> TermId {
        let operator = if written == "++" { Operator::Add } else { Operator::Subtract };
        self.make_target(target, written);
        let update = |operator| Operation::Update { operator, returns_old_value };
        self.emit(target.mark, update, span, || Instruction::Step(operator));
        self.terms.operator(written, &[target.term], span)
    }

    fn make_target(&mut self, operand: Operand, sign: &str) {
        self.terms.mark_target(operand.term, sign);
        if !operand.is_place {
            self.emit(operand.mark, Operation::Intrinsic, operand.span, || Instruction::Itself);
        }
    }

    fn apply_prefix(&mut self, operand: Operand, written: &str, span: Span) -> TermId {
        match written {
            "++" | "--" => return self.step(operand, written, span, false),
            "&" => self.emit(operand.mark, Operation::SpecialForm, span, || Instruction::Address),
            "@" => self.output(operand.mark, span),
            _ => {
                let sign = written.chars().next().unwrap_or_default();
                self.emit(operand.mark, Operation::Intrinsic, span, || Instruction::Prefix(sign));
            }
        }
        match written {
            "&" => {
                self.terms.mark_target(operand.term, written);
                self.terms.known(UINT)
            }
            "+" if self.is_in_constant => operand.term,
            "+" => self.terms.known(UINT),
            "@" => self.terms.unknown(),
            _ => self.terms.operator(written, &[operand.term], span),
        }
    }

    fn infix_term(
        &mut self,
        mark: Mark,
        operands: [TermId; 2],
        written: &str,
        span: Span,
    ) -> TermId {
        let [variable, value] = operands;
        match written {
            "&&" | "||" => self.terms.known(UINT),
            "as" => {
                if let Term::Name { id, .. } = self.terms.all[variable] {
                    self.emit(mark, Operation::Intrinsic, span, || Instruction::Variable(id));
                }
                self.terms.push(Term::As { variable, value, span })
            }
            _ => self.terms.operator(written, &operands, span),
        }
    }

    fn apply_infix(&mut self, mark: Mark, right: Operand, written: &str, span: Span) {
        let compound = written.strip_suffix('=').and_then(|it| it.parse().ok());
        match (written, Operator::parse(written), compound) {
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
                if written == "as" {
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
