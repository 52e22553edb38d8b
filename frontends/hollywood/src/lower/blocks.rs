//! Lowers blocks of statements, and matches the keywords that open and close them.

use purview_core::program::ConstructKind;
use purview_core::source::span::Span;
use purview_frontend::limits::MAX_NESTING;

use super::Lowering;
use crate::syntax::keyword::Keyword;
use crate::syntax::tokens::{Kind, Token};

#[derive(Clone, Copy)]
pub(super) struct OpenBlock {
    /// The keyword that starts the block's statement.
    opener: Span,
    /// The keywords that may end the block. The first one ends the whole statement.
    closers: &'static [Keyword],
    /// Whether an error has been reported that would explain a missing closer.
    suppresses_unclosed_error: bool,
}

/// How a block ended.
#[derive(Clone, Copy)]
pub(super) struct Closer {
    /// `None` if the block was left open.
    pub(super) keyword: Option<Keyword>,
    pub(super) span: Span,
}

impl Lowering<'_, '_> {
    /// Lowers statements up to a keyword that ends an open block. Returns that keyword without
    /// consuming it.
    pub(super) fn statements(&mut self) -> Option<(Keyword, Token)> {
        while !self.reader.is_abandoned() {
            let token = self.cursor.peek();
            if token.kind == Kind::End {
                self.report_open_conditionals();
                self.cursor = *self.cursor.includer.take()?;
                continue;
            }
            match token.keyword(self.cursor.text()) {
                Some(keyword) if self.is_assigned(token) => self.reserved_target(keyword, token),
                Some(keyword)
                    if self.blocks.iter().rev().any(|it| it.closers.contains(&keyword)) =>
                {
                    return Some((keyword, token));
                }
                keyword => self.statement(token, keyword),
            }
        }
        None
    }

    /// Describes a block that is about to be lowered.
    pub(super) fn block_of(&self, opener: Span, closers: &'static [Keyword]) -> OpenBlock {
        OpenBlock {
            opener,
            closers,
            suppresses_unclosed_error: self.error_line.contains(&opener.start),
        }
    }

    /// Lowers the statements of `block`, and consumes its closing keyword.
    pub(super) fn block_contents(&mut self, block: OpenBlock) -> Closer {
        let ending = self.enter(block).then(|| self.statements()).flatten();
        let block = self.blocks.pop().unwrap_or(block);
        if let Some((keyword, token)) = ending.filter(|it| block.closers.contains(&it.0)) {
            return Closer { keyword: Some(keyword), span: self.cursor.take(token) };
        }
        let token = self.cursor.peek();
        let span = self.cursor.span_of(token);
        if !block.suppresses_unclosed_error && !self.is_truncated && !self.reader.is_abandoned() {
            self.report_unclosed(block, ending.map(|_| span));
        }
        Closer { keyword: None, span }
    }

    /// Lowers the statements of `block` inside a new construct.
    pub(super) fn construct(&mut self, kind: ConstructKind, at: Span, block: OpenBlock) -> Closer {
        self.reader.builder.open(kind, at);
        let closer = self.block_contents(block);
        self.reader.builder.close(closer.span);
        closer
    }

    /// Lowers one statement inside a new construct, as after `Then` or `Do`. Returns the span of
    /// its last token.
    pub(super) fn single_statement_body(&mut self, kind: ConstructKind, at: Span) -> Span {
        self.reader.builder.open(kind, at);
        if self.enter(self.block_of(at, &[])) {
            let token = self.cursor.peek();
            let keyword = token.keyword(self.cursor.text());
            if token.kind == Kind::End || keyword.and_then(Keyword::opener).is_some() {
                self.expected("a statement", token.start);
            } else {
                self.statement(token, keyword);
            }
        }
        self.blocks.pop();
        let last = self.cursor.token_before(self.cursor.position);
        self.cursor.rescan_start = last.map_or(self.cursor.rescan_start, |token| token.start);
        let closer = last.map_or(at, |token| self.cursor.span_of(token));
        self.reader.builder.close(closer);
        closer
    }

    pub(super) fn plain_block(&mut self, opener: Span) {
        self.construct(ConstructKind::Block, opener, self.block_of(opener, &[Keyword::EndBlock]));
    }

    pub(super) fn is_in_single_statement_body(&self) -> bool {
        self.blocks.last().is_some_and(|it| it.closers.is_empty())
    }

    pub(super) fn is_in_main_block(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Reports a closing keyword that matches no open block.
    pub(super) fn stray_closer(&mut self, keyword: Keyword, opener: Keyword, at: Span) {
        let is_in_if = self.blocks.last().is_some_and(|it| it.closers == [Keyword::EndIf]);
        let message = match keyword {
            Keyword::Else | Keyword::ElseIf if is_in_if => {
                format!("`{keyword}` cannot follow the `Else` of its `If`")
            }
            _ => format!("this `{keyword}` has no `{opener}`"),
        };
        let help = match opener {
            Keyword::If if !is_in_if => Some("an `If` with `Then` ends with its line"),
            Keyword::For | Keyword::While => Some("a loop with `Do` ends after one statement"),
            _ => None,
        };
        self.syntax_error(at, message, help);
        let is_separator =
            matches!(keyword, Keyword::Else | Keyword::ElseIf | Keyword::Case | Keyword::Default);
        // This may be the wrong closing keyword for the current block, so do not report that block
        // too.
        if let (false, Some(block)) = (is_separator, self.blocks.last_mut()) {
            block.suppresses_unclosed_error = true;
        }
        self.recover(0);
    }

    /// Pushes `block`. Returns false if lowering must stop, as at the nesting limit.
    fn enter(&mut self, block: OpenBlock) -> bool {
        self.blocks.push(block);
        if self.blocks.len() > MAX_NESTING {
            self.reader.abandon(block.opener, format!("blocks nest more than {MAX_NESTING} deep"));
        }
        !self.reader.is_abandoned()
    }

    fn report_unclosed(&mut self, block: OpenBlock, outer_closer: Option<Span>) {
        let Some((closer, opener)) = block.closers.first().and_then(|it| Some((it, it.opener()?)))
        else {
            return;
        };
        let other = if opener == Keyword::Repeat { " or `Forever`" } else { "" };
        let outer_closer = outer_closer.map(|span| self.reader.locate(span));
        let message = format!("this `{opener}` has no `{closer}`{other}");
        let error = self.reader.syntax_error(block.opener, message).label("never closed");
        if let Some(location) = outer_closer {
            error.related(location, "the enclosing block ends here");
        }
    }
}

impl OpenBlock {
    /// Prevents any keyword from ending this block. Returns the block's previous state.
    pub(super) fn disable_closers(&mut self) -> Self {
        std::mem::replace(self, Self { closers: &[], ..*self })
    }

    pub(super) fn suppress_error_if(self, has_reason: bool) -> Self {
        Self { suppresses_unclosed_error: self.suppresses_unclosed_error || has_reason, ..self }
    }
}
