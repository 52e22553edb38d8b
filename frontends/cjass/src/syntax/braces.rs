//! Matches braces, and adds an `End` line to every block in braces or with a single-statement body.

use std::collections::VecDeque;

use purview_core::source::span::Span;

use super::ast::TestPosition;
use super::error::SyntaxError;
use super::line::{BlockForm, Construct, Line, LineKind};
use crate::shared::rule::Cjass;

/// The number of lines to search for the `endwhile` of a `while` that follows a `do` loop.
const MAX_LOOKAHEAD: usize = 2000;

struct OpenBlock {
    /// `None` for braces after a line that takes no block.
    construct: Option<Construct>,
    form: BlockForm,
    /// The index of the block's header in the output.
    line: usize,
}

struct BraceMatcher {
    /// The chunks of lines that have not been processed. No chunk is empty.
    input: VecDeque<std::vec::IntoIter<Line>>,
    output: Vec<Line>,
    /// Blocks in braces or inline, and the `if` and `while` blocks in keyword form.
    open: Vec<OpenBlock>,
}

pub(super) fn match_braces(chunks: Vec<Vec<Line>>) -> Vec<Line> {
    let lines: usize = chunks.iter().map(Vec::len).sum();
    let mut matcher = BraceMatcher {
        input: chunks.into_iter().filter(|it| !it.is_empty()).map(Vec::into_iter).collect(),
        output: Vec::with_capacity(lines + lines / 16),
        open: Vec::new(),
    };
    while let Some(line) = matcher.next() {
        matcher.process(line);
    }
    while let Some(open) = matcher.open.pop() {
        matcher.close_unclosed(&open);
    }
    matcher.output
}

impl BraceMatcher {
    #[inline]
    fn next(&mut self) -> Option<Line> {
        let line = self.input.front_mut()?.next()?;
        self.input.pop_front_if(|chunk| chunk.as_slice().is_empty());
        Some(line)
    }

    fn upcoming(&self) -> impl Iterator<Item = &Line> {
        self.input.iter().flat_map(|chunk| chunk.as_slice())
    }

    fn process(&mut self, mut line: Line) {
        let (form, span) = (line.form, line.span);
        if line.kind.opens().is_some_and(is_top_level_only) {
            self.close_unclosed_function();
        }
        match &mut line.kind {
            LineKind::CloseBrace(_) => return self.close_brace(line),
            LineKind::ElseIf(_) | LineKind::Else => {
                let arm =
                    OpenBlock { construct: Some(Construct::If), form, line: self.output.len() };
                let is_continued = self
                    .open
                    .pop_if(|it| it.construct == arm.construct && it.form == BlockForm::Keyword)
                    .is_some();
                if is_continued || form != BlockForm::Keyword {
                    self.open.push(arm);
                } else if self
                    .open
                    .last()
                    .is_some_and(|it| (it.construct, it.form) == (arm.construct, BlockForm::Braces))
                {
                    // One pair of braces holds all the arms, so the `}` ends this one.
                    line.form = BlockForm::Braces;
                }
                return self.output.push(line);
            }
            LineKind::End(construct, _) => {
                self.open
                    .pop_if(|it| it.construct == Some(*construct) && it.form == BlockForm::Keyword);
            }
            LineKind::Function(Construct::Function | Construct::Method, _) | LineKind::Globals
                if form == BlockForm::Braces =>
            {
                let message = "this block must end with a keyword, and cannot use braces";
                line.set_error(SyntaxError::new(Span { start: span.end - 1, ..span }, message));
            }
            _ => {}
        }
        let construct = line.kind.opens();
        if form == BlockForm::Braces && construct.is_none() {
            line.set_error(SyntaxError::new(
                Span { start: span.end - 1, ..span },
                "unexpected `{`: a standalone block is written `vblock { }`",
            ));
        }
        let is_tracked = form != BlockForm::Keyword
            || matches!(construct, Some(Construct::If | Construct::While | Construct::WhileNot));
        if is_tracked {
            self.open.push(OpenBlock { construct, form, line: self.output.len() });
        }
        self.output.push(line);
        if !is_tracked && construct.is_none() {
            self.end_inline_bodies(span);
        }
    }

    fn close_brace(&mut self, mut line: Line) {
        let Some(at) = self.open.iter().rposition(|it| it.form == BlockForm::Braces) else {
            line.set_error(SyntaxError::new(line.head, "this `}` closes nothing"));
            return self.output.push(Line { kind: LineKind::Unknown, ..line });
        };
        let construct = self.open[at].construct;
        self.open.truncate(at);
        let LineKind::CloseBrace(mut test) = std::mem::replace(&mut line.kind, LineKind::Unknown)
        else {
            return;
        };
        let span = line.head;
        if construct == Some(Construct::Do)
            && test.is_none()
            && self.is_condition_next()
            && let Some(mut next) = self.next()
        {
            if let LineKind::Loop(_, header) = &mut next.kind {
                test = header.test.take().map(|it| {
                    Box::new(super::ast::LoopTest { position: TestPosition::ClosingBody, ..it })
                });
            }
            (line.lambdas, line.error) = (next.lambdas, next.error);
        }
        if self.continues_with_else(construct) {
            return;
        }
        // After any other block, `while` starts a loop of its own.
        let next_loop = test.take_if(|_| construct != Some(Construct::Do)).map(|test| {
            let construct = if test.exits_on { Construct::WhileNot } else { Construct::While };
            let test = Some(super::ast::LoopTest { position: TestPosition::BeforeBody, ..*test });
            let kind = LineKind::Loop(
                construct,
                Box::new(super::ast::Loop { test, ..Default::default() }),
            );
            Line { lambdas: std::mem::take(&mut line.lambdas), ..Line::new(kind, line.span) }
        });
        if let Some(construct) = construct {
            self.output.push(Line {
                kind: LineKind::End(construct, test),
                form: BlockForm::Braces,
                ..line
            });
        }
        self.end_inline_bodies(span);
        if let Some(next_loop) = next_loop {
            self.process(next_loop);
        }
    }

    /// Whether an `else` or `elseif` continues the `if` whose arm just ended. If so, the `if` stays
    /// open.
    fn continues_with_else(&mut self, construct: Option<Construct>) -> bool {
        let is_in_keyword_if = self
            .open
            .last()
            .is_some_and(|it| it.construct == construct && it.form == BlockForm::Keyword);
        let continues = construct == Some(Construct::If)
            && self.upcoming().next().is_some_and(|next| {
                matches!(next.kind, LineKind::Else | LineKind::ElseIf(_))
                    && (next.form != BlockForm::Keyword || !is_in_keyword_if)
            });
        if continues {
            self.open.push(OpenBlock {
                construct,
                form: BlockForm::Keyword,
                line: self.output.len(),
            });
        }
        continues
    }

    /// Whether the next line is the condition of the `do` loop that just ended, rather than a new
    /// loop.
    fn is_condition_next(&self) -> bool {
        let mut upcoming = self.upcoming();
        let Some(Line {
            kind: LineKind::Loop(kind @ (Construct::While | Construct::WhileNot), _),
            form: BlockForm::Keyword,
            ..
        }) = upcoming.next()
        else {
            return false;
        };
        let open = self
            .open
            .iter()
            .filter(|it| it.construct == Some(*kind) && it.form == BlockForm::Keyword)
            .count();
        let mut unmatched = 0;
        for line in upcoming
            .take_while(|line| !line.kind.opens().is_some_and(is_top_level_only))
            .take(MAX_LOOKAHEAD)
        {
            unmatched += isize::from(line.ends(*kind))
                - isize::from(line.kind.opens() == Some(*kind) && line.form == BlockForm::Keyword);
            if unmatched > open as isize {
                return false;
            }
        }
        true
    }

    fn end_inline_bodies(&mut self, last: Span) {
        while let Some(OpenBlock { construct: Some(construct), .. }) =
            self.open.pop_if(|it| it.form == BlockForm::Inline)
        {
            if self.continues_with_else(Some(construct)) {
                return;
            }
            let closer = Span { start: last.end, ..last };
            self.output.push(Line {
                form: BlockForm::Inline,
                ..Line::new(LineKind::End(construct, None), closer)
            });
        }
    }

    /// Closes a function in braces that is still open when the next declaration starts.
    fn close_unclosed_function(&mut self) {
        let Some(at) = self.open.iter().position(|it| it.construct == Some(Construct::Braced))
        else {
            return;
        };
        for open in self.open.split_off(at).iter().rev() {
            self.close_unclosed(open);
        }
    }

    fn close_unclosed(&mut self, open: &OpenBlock) {
        let (BlockForm::Braces, Some(line)) = (open.form, self.output.get_mut(open.line)) else {
            return;
        };
        let brace = Span { start: line.span.end - 1, ..line.span };
        line.set_error(SyntaxError::with_rule(
            Cjass::UnclosedBlock,
            brace,
            "this `{` has no closing `}`",
        ));
        let end =
            self.output.last().map_or(brace, |last| Span { start: last.span.end, ..last.span });
        self.output.extend(
            open.construct.map(|it| Line {
                form: BlockForm::Braces,
                ..Line::new(LineKind::End(it, None), end)
            }),
        );
    }
}

/// Whether `construct` cannot occur inside a function.
fn is_top_level_only(construct: Construct) -> bool {
    use Construct::{Braced, Function, Interface, Library, Method, Module, Scope, Struct};
    matches!(construct, Braced | Function | Interface | Library | Method | Module | Scope | Struct)
}
