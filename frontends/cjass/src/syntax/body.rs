//! Parses the body of a function straight into its tree, so that no serial stage sees its lines.
//!
//! This takes only a body that needs no context: it has no error, `static`, lambda or `implement`,
//! and each block ends in the way in which it began. Any other stays a list of lines for `assemble`.

use purview_core::source::span::Span;
use purview_core::support::affinity::Affinity;

use super::ast::{Arm, Block, Expr, Modifiers, Statement, StatementKind};
use super::line::{BlockForm, Body, BodySummary, Construct, Line, LineKind};
use super::shape_cache::ShapeCache;
use super::{line_parser, take_line};
use crate::shared::limits::MAX_NESTING;

/// The blocks of a body are at most this deep. The constructs around it may have the other levels.
pub(crate) const MAX_BODY_NESTING: usize = MAX_NESTING / 2;

struct BodyParser<'a> {
    text: &'a str,
    rest: Span,
    shapes: &'a mut ShapeCache,
    /// The next line, if it has been parsed.
    upcoming: Vec<Line>,
    /// The statements of all open blocks.
    statements: Vec<Statement>,
    depth: usize,
    summary: BodySummary,
}

/// If `header` starts a function with such a body, takes the body and its last line from `rest`.
/// The bodies in `skipped` are in order, and are not read.
pub(super) fn parse_body(
    text: &str,
    header: &Line,
    rest: &mut Span,
    skipped: &[BodySummary],
    shapes: &mut ShapeCache,
) -> Option<[Line; 2]> {
    let construct = match (&header.kind, header.form) {
        (LineKind::Function(Construct::Braced, _), BlockForm::Braces) => Construct::Braced,
        (
            LineKind::Function(it @ (Construct::Function | Construct::Method), _),
            BlockForm::Keyword,
        ) => *it,
        _ => return None,
    };
    let index = skipped.binary_search_by_key(&rest.start, |it| it.span.start);
    let known = index.ok().map(|it| skipped[it]).filter(|it| it.span.end < rest.end);
    let mut parser = BodyParser {
        text,
        rest: Span { start: known.map_or(rest.start, |it| it.span.end + 1), ..*rest },
        shapes,
        upcoming: Vec::new(),
        statements: Vec::with_capacity(32),
        depth: 0,
        summary: BodySummary::default(),
    };
    let (statements, closer) = parser.statements()?;
    closes(&closer, construct, header.form).then_some(())?;
    let span = Span { end: closer.span.start.saturating_sub(1).max(rest.start), ..*rest };
    *rest = parser.rest;
    let summary = known.unwrap_or(BodySummary { span, ..parser.summary });
    let body = Box::new(Body { statements, summary, affinity: Affinity::current() });
    Some([Line::new(LineKind::Body(body), span), closer])
}

fn closes(line: &Line, construct: Construct, form: BlockForm) -> bool {
    line.form == BlockForm::Keyword
        && match line.kind {
            LineKind::End(ended, None) => (ended, form) == (construct, BlockForm::Keyword),
            LineKind::CloseBrace(None) => form == BlockForm::Braces,
            _ => false,
        }
}

impl BodyParser<'_> {
    #[inline]
    fn peek(&mut self) -> Option<&Line> {
        if self.upcoming.is_empty() {
            let span = take_line(self.text, &mut self.rest)?;
            line_parser::parse_line(self.text, span, 0, self.shapes, &mut self.upcoming);
        }
        self.upcoming.first()
    }

    #[inline]
    fn next(&mut self) -> Option<Line> {
        let line = self.peek()?;
        let modifiers = match line.kind {
            LineKind::Variables(_) => {
                Modifiers { is_local: false, is_constant: false, ..line.modifiers }
            }
            _ => line.modifiers,
        };
        let is_plain = modifiers == Modifiers::default()
            && line.error.is_none()
            && line.lambdas.is_empty()
            && line.form != BlockForm::Inline;
        let line = is_plain.then(|| self.upcoming.pop())??;
        self.summary.lines += 1;
        self.summary.operations += u32::from(line.operations);
        self.summary.has_braces |= line.form == BlockForm::Braces;
        Some(line)
    }

    /// Returns the statements up to the first line that is not one, and that line.
    fn statements(&mut self) -> Option<(Vec<Statement>, Line)> {
        if self.depth > MAX_BODY_NESTING {
            return None;
        }
        self.depth += 1;
        let outer = self.statements.len();
        loop {
            let line = self.next()?;
            let Line { head, form, span, .. } = line;
            let kind = match line.kind {
                LineKind::Statement(statement) if form == BlockForm::Keyword => statement.kind,
                LineKind::Variables(variables) if form == BlockForm::Keyword => {
                    StatementKind::Declare(variables)
                }
                LineKind::If(condition) => StatementKind::If(self.arms(condition, head, form)?),
                // The line after a `do` loop may be its condition.
                LineKind::Loop(construct, mut header) if construct != Construct::Do => {
                    header.body = self.block(construct, head, form)?;
                    StatementKind::Loop(header)
                }
                LineKind::Block => {
                    StatementKind::Block(Box::new(self.block(Construct::Block, head, form)?))
                }
                _ => {
                    self.depth -= 1;
                    return Some((self.statements.drain(outer..).collect(), line));
                }
            };
            self.statements.push(Statement { kind, span });
        }
    }

    fn block(&mut self, construct: Construct, opener: Span, form: BlockForm) -> Option<Block> {
        let (statements, closer) = self.statements()?;
        closes(&closer, construct, form).then_some(Block {
            statements,
            opener,
            closer: closer.head,
        })
    }

    fn arms(&mut self, first: Expr, opener: Span, form: BlockForm) -> Option<Vec<Arm>> {
        let is_arm = |line: &Line| matches!(line.kind, LineKind::Else | LineKind::ElseIf(_));
        let (mut arms, mut condition) = (Vec::new(), Some(first));
        loop {
            let (statements, mut end) = self.statements()?;
            let is_closed = closes(&end, Construct::If, form);
            let goes_on = match form {
                BlockForm::Braces => is_closed && is_arm(self.peek()?),
                _ => is_arm(&end),
            };
            if goes_on && is_closed {
                end = self.next()?;
            }
            let is_else = condition.is_none();
            // Few `if`s have more than two arms, and a plain push would grow the vector to four.
            arms.reserve_exact(if arms.is_empty() { 1 + usize::from(goes_on) } else { 0 });
            arms.push(Arm { condition, body: Block { statements, opener, closer: end.head } });
            condition = match end.kind {
                _ if !goes_on => return is_closed.then_some(arms),
                _ if is_else || end.form != form => return None,
                LineKind::ElseIf(condition) => Some(condition),
                _ => None,
            };
        }
    }
}
