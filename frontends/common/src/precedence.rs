//! Operator precedence for grammars that parse an expression as a flat chain of operands and
//! operators.
//!
//! This is the shunting-yard algorithm. A language supplies a [`Precedence`] for each operator and
//! a closure that applies one. It walks the chain itself, so it can lower each operand in source
//! order. Nothing here recurses, so a chain may be of any length.

use smallvec::SmallVec;

/// How tightly an operator binds the operand on each side. A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    left: u16,
    right: u16,
}

/// The operators whose right operand is not complete yet, each with its left operand.
///
/// An `Operand` is whatever the language needs to know about a subexpression: its tree, its value,
/// or only where its code starts. The `apply` closures take an operator, its left operand (`None`
/// for a prefix operator) and its right operand, and return the combined operand.
pub struct OperatorStack<Operator, Operand> {
    pending: SmallVec<[Pending<Operator, Operand>; INLINE_OPERATORS]>,
}

struct Pending<Operator, Operand> {
    operator: Operator,
    left: Option<Operand>,
    right_binding_power: u16,
}

/// The stack allocates only when more operators than this are pending at once.
const INLINE_OPERATORS: usize = 8;

impl Precedence {
    /// `a - b - c` is `(a - b) - c`.
    #[inline]
    pub const fn left_associative(level: u8) -> Self {
        Self::asymmetric(level, level)
    }

    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    #[inline]
    pub const fn right_associative(level: u8) -> Self {
        Self { left: 2 * level as u16 + 1, right: 2 * level as u16 }
    }

    /// An operator with a different level on each side. An assignment that is tight on its left
    /// and loose on its right reads `a + b = c + d` as `a + (b = (c + d))`.
    #[inline]
    pub const fn asymmetric(left_level: u8, right_level: u8) -> Self {
        Self { left: 2 * left_level as u16, right: 2 * right_level as u16 }
    }
}

impl<Operator, Operand> OperatorStack<Operator, Operand> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// Adds a prefix operator. Its operand ends at the first infix operator that binds no tighter
    /// than a left-associative one of this `level`.
    #[inline]
    pub fn push_prefix(&mut self, operator: Operator, level: u8) {
        let right_binding_power = Precedence::left_associative(level).right;
        self.pending.push(Pending { operator, left: None, right_binding_power });
    }

    /// Adds an infix operator that follows `operand`, after applying the pending operators that
    /// bind tighter.
    #[inline]
    pub fn push_infix(
        &mut self,
        operand: Operand,
        operator: Operator,
        precedence: Precedence,
        apply: impl FnMut(Operator, Option<Operand>, Operand) -> Operand,
    ) {
        let left = self.reduce(operand, precedence, apply);
        self.shift(left, operator, precedence);
    }

    /// Applies all pending operators, given the last operand, and returns the whole expression.
    #[inline]
    pub fn finish(
        &mut self,
        operand: Operand,
        apply: impl FnMut(Operator, Option<Operand>, Operand) -> Operand,
    ) -> Operand {
        self.reduce(operand, Precedence::left_associative(0), apply)
    }

    /// The first half of [`push_infix`](Self::push_infix), for a caller that must see the left
    /// operand. Returns the left operand of an operator of precedence `next` that follows `operand`.
    #[inline]
    pub fn reduce(
        &mut self,
        mut operand: Operand,
        next: Precedence,
        mut apply: impl FnMut(Operator, Option<Operand>, Operand) -> Operand,
    ) -> Operand {
        while self.pending.last().is_some_and(|top| top.right_binding_power >= next.left)
            && let Some(top) = self.pending.pop()
        {
            operand = apply(top.operator, top.left, operand);
        }
        operand
    }

    /// The second half of [`push_infix`](Self::push_infix). `left` is the result of
    /// [`reduce`](Self::reduce).
    #[inline]
    pub fn shift(&mut self, left: Operand, operator: Operator, precedence: Precedence) {
        let right_binding_power = precedence.right;
        self.pending.push(Pending { operator, left: Some(left), right_binding_power });
    }
}

impl<Operator, Operand> Default for OperatorStack<Operator, Operand> {
    #[inline]
    fn default() -> Self {
        Self { pending: SmallVec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Parenthesizes a chain of one-character operands and operators.
    fn grouped(chain: &str) -> String {
        let apply = |operator, left: Option<String>, right| {
            format!("({}{operator}{right})", left.unwrap_or_default())
        };
        let (mut stack, mut operand) = (OperatorStack::default(), String::new());
        for character in chain.chars() {
            let precedence = match character {
                '=' => Precedence::asymmetric(6, 0),
                '|' => Precedence::left_associative(1),
                '+' | '-' => Precedence::left_associative(3),
                '.' => Precedence::right_associative(4),
                '*' => Precedence::left_associative(5),
                '^' => Precedence::right_associative(7),
                '!' | '~' => {
                    stack.push_prefix(character, if character == '!' { 2 } else { 6 });
                    continue;
                }
                _ => {
                    operand = character.into();
                    continue;
                }
            };
            stack.push_infix(std::mem::take(&mut operand), character, precedence, apply);
        }
        stack.finish(operand, apply)
    }

    #[test]
    fn a_higher_level_binds_tighter() {
        assert_eq!(grouped("a"), "a");
        assert_eq!(grouped("a+b*c|d"), "((a+(b*c))|d)");
        assert_eq!(grouped("a*b.c+d"), "(((a*b).c)+d)");
    }

    #[test]
    fn equal_levels_group_by_associativity() {
        assert_eq!(grouped("a-b+c-d"), "(((a-b)+c)-d)");
        assert_eq!(grouped("a^b^c^d"), "(a^(b^(c^d)))");
    }

    #[test]
    fn a_prefix_operator_covers_only_tighter_operators() {
        assert_eq!(grouped("~a*b"), "((~a)*b)");
        assert_eq!(grouped("~a^~b^c"), "(~(a^(~(b^c))))");
        assert_eq!(grouped("!a+b|c"), "((!(a+b))|c)");
        assert_eq!(grouped("a*~!b+c|d"), "((a*(~(!(b+c))))|d)");
    }

    #[test]
    fn an_asymmetric_operator_has_a_level_for_each_side() {
        assert_eq!(grouped("a+~b=c=d|e"), "(a+((~b)=(c=(d|e))))");
    }

    #[test]
    fn a_long_chain_does_not_overflow_the_stack() {
        let apply = |(), left: Option<u32>, right| left.unwrap_or(0) + right;
        let mut stack = OperatorStack::default();
        for _ in 0..500_000 {
            stack.push_infix(1, (), Precedence::right_associative(1), apply);
        }
        assert_eq!(stack.finish(1, apply), 500_001);
        assert!(stack.is_empty());
    }
}
