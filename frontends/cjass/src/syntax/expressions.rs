//! Turns pest's flat expressions into trees, with the precedence of JASS2.

use purview_core::source::span::Span;
use purview_frontend::precedence::{OperatorStack, Precedence};

use super::ast::{Call, Expr, ExprKind, Member, Signature};
use super::error::SyntaxError;
use super::line::Lambda;
use super::operators::{BinaryOp, UnaryOp};
use super::pairs::{Pair, Pairs};
use super::shape_cache::ShapeCache;
use super::{LineBuilder, Rule, braces, line_parser};
use crate::preprocess::LAMBDA_SEPARATOR;
use crate::shared::limits;
use crate::shared::rule::Cjass;

/// An operator that waits for its right operand.
#[derive(Clone, Copy)]
enum Operator {
    Prefix(Span),
    Infix(BinaryOp),
}

pub(super) fn binary_op(text: &str) -> Option<BinaryOp> {
    match text {
        "&&" => Some(BinaryOp::And),
        "||" => Some(BinaryOp::Or),
        _ => text.parse().ok(),
    }
}

impl LineBuilder<'_> {
    pub(super) fn next_expr(&mut self, pairs: &mut Pairs) -> Option<Expr> {
        pairs.next_of(Rule::expr).map(|pair| self.expr(pair))
    }

    pub(super) fn expr(&mut self, pair: Pair) -> Expr {
        let mut parts = pair.into_inner();
        match parts.peek() {
            Some(only) if parts.0.len() == 1 => self.atom(only),
            _ => self.operator_chain(&mut parts),
        }
    }

    /// Counts an operation, which bounds the tree's depth. Returns false if the line has too many.
    pub(super) fn count_operation(&mut self, span: Span) -> bool {
        self.operations += 1;
        if self.operations > limits::MAX_OPERATIONS_PER_LINE {
            let message =
                format!("this line has more than {} operations", limits::MAX_OPERATIONS_PER_LINE);
            self.set_error(SyntaxError::with_rule(Cjass::Limit, span, message));
        }
        self.operations <= limits::MAX_OPERATIONS_PER_LINE
    }

    fn operator_chain(&mut self, parts: &mut Pairs) -> Expr {
        let mut stack = OperatorStack::default();
        loop {
            let operand = self.operand(parts, &mut stack);
            let infix = parts.next().and_then(|it| binary_op(self.word(it)));
            let apply = |operator, left, right| self.apply(operator, left, right);
            let Some(op) = infix else { return stack.finish(operand, apply) };
            let precedence = Precedence::left_associative(op.precedence());
            stack.push_infix(operand, Operator::Infix(op), precedence, apply);
        }
    }

    /// Pushes the prefix operators of the next operand, and returns the rest of it.
    #[inline]
    fn operand(&mut self, parts: &mut Pairs, stack: &mut OperatorStack<Operator, Expr>) -> Expr {
        while let Some(prefix) = parts.next_of(Rule::prefix) {
            if !self.count_operation(prefix.span()) {
                *parts = Pairs::default();
                return Expr { kind: ExprKind::Error, span: prefix.span() };
            }
            let level = match self.word(prefix) {
                "!" | "not" => UnaryOp::NOT_PRECEDENCE,
                _ => UnaryOp::SIGN_PRECEDENCE,
            };
            stack.push_prefix(Operator::Prefix(prefix.span()), level);
        }
        self.postfix(parts)
    }

    #[inline]
    fn apply(&mut self, operator: Operator, left: Option<Expr>, right: Expr) -> Expr {
        let (op, left) = match operator {
            Operator::Prefix(prefix) => return self.apply_prefix(prefix, Box::new(right)),
            Operator::Infix(op) => (op, left.unwrap_or_default()),
        };
        let span = left.span.to(right.span);
        let kind = if self.count_operation(right.span) {
            ExprKind::Binary(op, Box::new([left, right]))
        } else {
            ExprKind::Error
        };
        Expr { kind, span }
    }

    fn apply_prefix(&self, prefix: Span, operand: Box<Expr>) -> Expr {
        let span = prefix.to(operand.span);
        let kind = match &self.text[prefix.range()] {
            "-" => ExprKind::Unary(UnaryOp::Minus, operand),
            "+" => ExprKind::Unary(UnaryOp::Plus, operand),
            // A literal cannot be decremented, so `--1` is a double negation.
            "--" if matches!(operand.kind, ExprKind::Number) => ExprKind::Unary(
                UnaryOp::Minus,
                Box::new(Expr { kind: ExprKind::Unary(UnaryOp::Minus, operand), span }),
            ),
            "++" => ExprKind::IncDec { op: BinaryOp::Add, is_prefix: true, target: operand },
            "--" => ExprKind::IncDec { op: BinaryOp::Subtract, is_prefix: true, target: operand },
            _ => ExprKind::Unary(UnaryOp::Not, operand),
        };
        Expr { kind, span }
    }

    fn postfix(&mut self, parts: &mut Pairs) -> Expr {
        let Some(atom) = parts.next() else { return Expr::default() };
        let mut expr = self.atom(atom);
        while let Some(suffix) = parts.peek().filter(|it| it.as_rule() != Rule::infix) {
            parts.next();
            expr = self.suffix(expr, suffix);
        }
        expr
    }

    fn suffix(&mut self, base: Expr, suffix: Pair) -> Expr {
        let (rule, text, end) = (suffix.as_rule(), self.word(suffix), suffix.span());
        let span = base.span.to(end);
        let mut inner = suffix.into_inner();
        let kind = match rule {
            _ if !self.count_operation(end) => ExprKind::Error,
            Rule::arguments => {
                let mut arguments = Vec::with_capacity(inner.remaining());
                arguments.extend(inner.map(|it| self.expr(it)));
                ExprKind::Call(Box::new(Call { callee: base, arguments: arguments.into() }))
            }
            Rule::index => {
                ExprKind::Index(Box::new([base, self.next_expr(&mut inner).unwrap_or_default()]))
            }
            Rule::indexed => ExprKind::Index(Box::new([
                inner.next().map(|it| self.atom(it)).unwrap_or_default(),
                base,
            ])),
            Rule::member => {
                ExprKind::Member(Box::new(Member { object: base, name: inner.next_span() }))
            }
            _ => {
                let op = if text == "++" { BinaryOp::Add } else { BinaryOp::Subtract };
                ExprKind::IncDec { op, is_prefix: false, target: Box::new(base) }
            }
        };
        Expr { kind, span }
    }

    pub(super) fn atom(&mut self, atom: Pair) -> Expr {
        let span = atom.span();
        let kind = match atom.as_rule() {
            Rule::name => match self.word(atom) {
                "true" => ExprKind::Boolean(true),
                "false" => ExprKind::Boolean(false),
                "null" => ExprKind::Null,
                // A struct may have a member named `type`.
                word if word != "type" && crate::preprocess::keywords::is_keyword(word) => {
                    self.set_error(SyntaxError::new(
                        span,
                        format!("expected an expression, found `{word}`"),
                    ));
                    ExprKind::Error
                }
                _ => ExprKind::Name(None),
            },
            Rule::number => ExprKind::Number,
            Rule::string => ExprKind::String,
            Rule::rawcode => ExprKind::Rawcode,
            Rule::group => ExprKind::Group(Box::new(
                self.next_expr(&mut atom.into_inner()).unwrap_or_default(),
            )),
            Rule::own_member => ExprKind::ThisMember(atom.into_inner().next_span().into()),
            Rule::function_ref => {
                ExprKind::FunctionRef(Box::new(self.postfix(&mut atom.into_inner())))
            }
            Rule::anonymous => self.anonymous(atom),
            _ => self.lambda(atom, span),
        };
        Expr { kind, span }
    }

    fn lambda(&mut self, pair: Pair, span: Span) -> ExprKind {
        let mut inner = pair.into_inner();
        let returns = self.result(&mut inner);
        let parameters = inner.next().map(|it| self.parameters(it)).unwrap_or_default();
        let name = Span { end: span.start + "lambda".len() as u32, ..span };
        let signature = Signature { name, parameters, returns, ..Signature::default() };
        let body = inner.next_span();
        let (mut parsed, mut start) = (Vec::new(), body.start as usize + 1);
        for end in line_ends(&self.text[body.range()]).map(|at| body.start as usize + at) {
            let (line, depth) = (Span::new(start, end), self.depth + 1);
            ShapeCache::with(|it| line_parser::parse_line(self.text, line, depth, it, &mut parsed));
            start = end + 1;
        }
        self.operations +=
            parsed.iter().map(|line| usize::from(line.operations)).max().unwrap_or(0);
        self.lambdas.push(Lambda { span, signature, lines: braces::match_braces(vec![parsed]) });
        ExprKind::Lambda
    }
}

/// The offsets of the separators between a lambda's lines, ignoring nested lambdas and literals.
fn line_ends(body: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    body.bytes().enumerate().filter_map(move |(at, byte)| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) if open == byte => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, 2) => depth += 1,
            (None, 3) => depth -= 1,
            (None, _) => return (depth == 1 && char::from(byte) == LAMBDA_SEPARATOR).then_some(at),
        }
        None
    })
}
