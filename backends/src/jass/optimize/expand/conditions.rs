//! Makes room for statements above the parts of an `if` that are not always evaluated.

use purview_cjass::ir::{Arm, BinaryOp, Expr, Statement, StatementKind, UnaryOp};

use super::{Expander, Site};
use crate::jass::optimize::size;
use crate::jass::optimize::substitute::Position;
use crate::jass::optimize::worth::{Place, SMALL};

/// The size up to which a condition is taken apart, and the number of arms that may be repeated.
const MAX_SIZE: usize = 200;
const MAX_REPEATED_ARMS: usize = 4;

/// A condition that is being taken apart into nested `if` statements.
struct Split {
    /// It has only the span and the inlinings.
    origin: Statement,
    /// How deeply the code that it chooses between nests so far.
    depth: usize,
    /// How much more of that code may be repeated.
    allowance: usize,
}

impl Expander<'_> {
    /// An `elseif` that needs statements becomes an `if` inside an `else`. Returns whether the
    /// site's lifted code has taken the place of the whole statement.
    pub(super) fn conditions(&mut self, arms: &mut Vec<Arm>, site: &mut Site) -> bool {
        let mut depth = arms.iter().map(|it| size::depth(&it.body)).max().unwrap_or(0);
        for index in (0..arms.len()).rev() {
            let place = if index == 0 { site.place } else { site.place.in_arm() };
            let mut own = Site::new(origin_of(&arms[index]), place);
            let is_near_end = arms.len() - index <= MAX_REPEATED_ARMS + 1;
            let Arm { condition: Some(condition), inlinings, .. } = &mut arms[index] else {
                continue;
            };
            let has_room = place.has_room_for(depth + 1);
            let statements = if has_room && is_near_end && self.needs_split(condition, place) {
                let condition = condition.take();
                let rest = arms.split_off(index + 1);
                let then = arms.pop().map(|it| it.body).unwrap_or_default();
                let mut split = self.start_split(own.origin, depth + 1);
                let statements = self.branch(condition, then, as_block(rest), place, &mut split);
                depth = size::depth(&statements);
                statements
            } else {
                if index == 0 || has_room {
                    self.lift(condition, Position::Alone, &mut own);
                }
                inlinings.clone_from(&own.origin.inlinings);
                if index == 0 {
                    site.lifted = own.lifted;
                    break;
                }
                if own.lifted.is_empty() {
                    continue;
                }
                depth = size::depth(&own.lifted).max(depth) + 1;
                vec![own.finish(Some(StatementKind::If(arms.split_off(index))))]
            };
            if index == 0 {
                site.lifted = statements;
                return true;
            }
            arms.extend(as_arms(statements));
        }
        false
    }

    /// The same for an `exitwhen`. Leaving the loop then costs more, and going on does not.
    pub(super) fn exit(&mut self, condition: &mut Expr, site: &mut Site) -> bool {
        if !self.options.optimizes || !self.needs_split(condition, site.place) {
            self.lift(condition, Position::Alone, site);
            return false;
        }
        let kind = StatementKind::ExitWhen(Expr::literal(true));
        let then = vec![Statement { kind, ..site.origin.clone() }];
        let mut split = self.start_split(site.origin.clone(), 1);
        site.lifted = self.branch(condition.take(), then, Vec::new(), site.place, &mut split);
        true
    }

    fn start_split(&self, origin: Statement, depth: usize) -> Split {
        Split { origin, depth, allowance: if self.options.optimizes { SMALL } else { 0 } }
    }

    /// Code that runs `then` or `otherwise`, in which each operand that needs statements starts a
    /// condition. `a and b` repeats `otherwise`, and `a or b` repeats `then`.
    fn branch(
        &mut self,
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
        place: Place,
        split: &mut Split,
    ) -> Vec<Statement> {
        let condition = condition.into_ungrouped();
        let Some((op, is_negated)) = operator(&condition)
            .filter(|_| place.has_room_for(split.depth + 1) && self.needs_split(&condition, place))
        else {
            return self.test(condition, then, otherwise, place, split);
        };
        let repeated = if (op == BinaryOp::And) != is_negated { &otherwise } else { &then };
        let size = size::of_statements(repeated);
        if size > split.allowance || (!self.options.optimizes && !repeated.is_empty()) {
            return self.test(condition, then, otherwise, place, split);
        }
        if let Expr::Unary(_, operand) = condition {
            return self.branch(*operand, otherwise, then, place, split);
        }
        (split.allowance, split.depth) = (split.allowance - size, split.depth + 1);
        let (repeated, mut operands) = (repeated.clone(), Vec::new());
        list_operands(condition, op, &mut operands);
        // The cut comes before the last operand that needs statements, or after one with its own.
        let cut = (1..operands.len()).rfind(|it| {
            self.has_copy(&operands[*it], place.in_arm())
                || self.needs_split(&operands[*it - 1], place)
        });
        let later = join(operands.split_off(cut.unwrap_or(1)), op);
        let inner = self.branch(later, then, otherwise, place.in_arm(), split);
        match op {
            BinaryOp::And => self.branch(join(operands, op), inner, repeated, place, split),
            _ => self.branch(join(operands, op), repeated, inner, place, split),
        }
    }

    fn test(
        &mut self,
        mut condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
        place: Place,
        split: &Split,
    ) -> Vec<Statement> {
        let mut site = Site::new(split.origin.clone(), place);
        self.lift(&mut condition, Position::Alone, &mut site);
        let (span, inlinings) = (site.origin.span, site.origin.inlinings.clone());
        let mut arms = vec![Arm { condition: Some(condition), span, inlinings, body: then }];
        arms.extend(as_arms(otherwise));
        let kind = StatementKind::If(arms);
        match site.lifted.is_empty() {
            true => vec![Statement { kind, ..site.origin }],
            false => vec![site.finish(Some(kind))],
        }
    }

    /// Whether a call that is worth copying comes after an `and` or an `or` of the condition.
    fn needs_split(&self, condition: &Expr, place: Place) -> bool {
        match condition.without_groups() {
            Expr::Unary(UnaryOp::Not, operand) => self.needs_split(operand, place),
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                !size::exceeds(&**operands, MAX_SIZE)
                    && (self.has_copy(&operands[1], place.in_arm())
                        || self.needs_split(&operands[0], place))
            }
            _ => false,
        }
    }

    fn has_copy(&self, expr: &Expr, place: Place) -> bool {
        expr.any(&mut |it| self.would_copy(it, place))
    }
}

/// The `and` or `or` at the top of a condition, and whether `not` turns its result around.
fn operator(condition: &Expr) -> Option<(BinaryOp, bool)> {
    match condition.without_groups() {
        Expr::Unary(UnaryOp::Not, operand) => operator(operand).map(|(op, is)| (op, !is)),
        Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), _) => Some((*op, false)),
        _ => None,
    }
}

fn list_operands(expr: Expr, op: BinaryOp, all: &mut Vec<Expr>) {
    match expr {
        Expr::Binary(own, operands) if own == op => {
            operands.into_iter().for_each(|it| list_operands(it, op, all))
        }
        _ => all.push(expr),
    }
}

fn join(operands: Vec<Expr>, op: BinaryOp) -> Expr {
    operands.into_iter().reduce(|all, it| all.op(op, it)).unwrap_or(Expr::Null)
}

fn origin_of(arm: &Arm) -> Statement {
    Statement { inlinings: arm.inlinings.clone(), ..Statement::at(arm.span, StatementKind::Flush) }
}

/// The last arms of an `if` as the body of its `else`.
fn as_block(mut arms: Vec<Arm>) -> Vec<Statement> {
    match &mut arms[..] {
        [] => Vec::new(),
        [Arm { condition: None, body, .. }] => std::mem::take(body),
        [first, ..] => {
            let origin = origin_of(first);
            vec![Statement { kind: StatementKind::If(arms), ..origin }]
        }
    }
}

/// The opposite of [`as_block`].
fn as_arms(mut block: Vec<Statement>) -> Vec<Arm> {
    match &mut block[..] {
        [] => Vec::new(),
        [Statement { kind: StatementKind::If(arms), .. }] => std::mem::take(arms),
        _ => vec![Arm::new(None, block)],
    }
}
