//! Lowers jumps (`Return`, `Break`, `Continue`, `FallThrough`, `Goto`, `Gosub`) and labels.

use purview_core::program::{Access, DeclarationKind, Operation};
use purview_core::source::span::Span;
use purview_frontend::phrases;

use super::Lowering;
use super::constants::Value;
use crate::syntax::keyword::Keyword;
use crate::syntax::{Pair, Parts, Rule, tokens};

/// The loops and switches that enclose a statement within its function.
#[derive(Default)]
pub(super) struct JumpContext {
    pub(super) loops: usize,
    pub(super) switches: usize,
    /// The number of loops that enclose the innermost `Switch`.
    pub(super) loops_around_switch: Option<usize>,
    /// The span of a `FallThrough` in the current arm.
    pub(super) fall_through: Option<Span>,
    is_function: bool,
}

impl JumpContext {
    pub(super) fn for_function() -> Self {
        Self { is_function: true, ..Self::default() }
    }

    /// The number of levels that a jump exits, or a description of why the runtime does not support
    /// it.
    fn levels(&self, requested: Option<f64>) -> Result<u32, &'static str> {
        let level = requested.filter(|it| *it >= 1.0 && it.fract() == 0.0).map(|it| it as u32);
        let level = level.ok_or("this number of levels")?;
        let meets_switch =
            self.loops_around_switch.is_some_and(|it| self.loops - it < level as usize);
        if level > 1 && meets_switch {
            return Err(
                "a jump of several levels out of a `Switch`, which may or may not count as one",
            );
        }
        Ok(level)
    }
}

impl Lowering<'_, '_> {
    pub(super) fn return_statement(&mut self, at: Span) {
        let mark = self.mark();
        if self.cursor.is_at("(") {
            self.fragment(Rule::arguments, Self::multi_values);
        }
        self.wrap(mark, Operation::Return, at);
    }

    /// `Break` or `Continue`.
    pub(super) fn loop_exit(&mut self, keyword: Keyword, at: Span) {
        let level = self.cursor.is_at("(").then(|| self.fragment(Rule::arguments, Self::level));
        let (mark, exited) = (self.mark(), self.jump_context.levels(level.unwrap_or(Some(1.0))));
        let jump = if keyword == Keyword::Break { Operation::Break } else { Operation::Continue };
        self.leaf(jump(exited.unwrap_or(1)), at);
        if let Err(what) = exited {
            self.wrap(mark, Operation::Unsupported(what), at);
        }
        // It is not known whether a `Switch` counts as a level, so allow it to.
        let levels = self.jump_context.loops + self.jump_context.switches;
        let message = match (keyword, level.flatten()) {
            (Keyword::Break, _) if levels == 0 => {
                "`Break` is not inside a loop or a `Switch`".into()
            }
            (Keyword::Continue, _) if self.jump_context.loops == 0 => {
                "`Continue` is not inside a loop".into()
            }
            (_, Some(level)) if level > levels as f64 => {
                format!(
                    "`{keyword}({level})` is nested only {} deep",
                    phrases::count(levels, "level")
                )
            }
            _ => return,
        };
        self.syntax_error(at, message, None);
    }

    fn level(&mut self, arguments: Pair) -> Option<f64> {
        if arguments.clone().parts().next().is_none() {
            return Some(1.0);
        }
        match self.first_constant("the number of levels", arguments)? {
            Value::Number(level) => Some(level),
            Value::Text(_) => None,
        }
    }

    pub(super) fn fall_through(&mut self, at: Span) {
        if self.jump_context.switches == 0 {
            return self.syntax_error(at, "`FallThrough` is not inside a `Switch`".into(), None);
        }
        self.jump_context.fall_through = Some(at);
        self.skip_empty_brackets();
        self.leaf(Operation::FallThrough, at);
    }

    /// Like any command without arguments, a keyword may be written with `()`.
    fn skip_empty_brackets(&mut self) {
        let (opening, text) = (self.cursor.peek(), self.cursor.text());
        let closing = tokens::next(text, opening.end);
        if opening.text(text) == "(" && closing.text(text) == ")" {
            self.cursor.take(closing);
        }
    }

    pub(super) fn label(&mut self, at: Span) {
        if !self.is_in_main_block() {
            self.reader
                .error("labels", at, "a label is allowed only in the main block")
                .help("move it out of every function, loop, branch and `Block`");
        }
        self.fragment(Rule::label_argument, |this, place| {
            place.parts().for_each(|part| this.declare(&part, DeclarationKind::Label));
        });
    }

    /// `Goto` or `Gosub`.
    pub(super) fn jump(&mut self, keyword: Keyword, at: Span) {
        let is_forbidden = self.jump_context.is_function;
        if is_forbidden {
            self.reader
                .error("labels", at, format!("`{keyword}` cannot be used in a function"))
                .help("make the code at the label a function, and call it");
        }
        self.fragment(Rule::label_argument, |this, place| {
            for part in place.parts() {
                match this.use_word(&part, Access::Jump) {
                    Some(label) if keyword == Keyword::Goto => {
                        this.leaf(Operation::Goto(label), at)
                    }
                    Some(label) => this.leaf(Operation::Subroutine(label), at),
                    None => {}
                }
                if is_forbidden {
                    this.reader.mark_unparsed_name(part.as_str());
                }
            }
        });
        if keyword == Keyword::Gosub && !is_forbidden {
            self.reader.builder.jump_to_subroutine(at);
        }
    }
}
