//! Assembles function bodies, and matches every block with its end.

use purview_core::source::span::Span;
use purview_core::support::affinity::Affinity;

use super::Assembler;
use super::stream::LineStream;
use super::tree::{Function, FunctionKind, Storage, StoredVariable};
use crate::shared::limits;
use crate::shared::rule::{Cjass, Zinc};
use crate::syntax::ast::{Access, Arm, Block, Expr, LoopTest, Statement, StatementKind, Variable};
use crate::syntax::line::{BlockForm, Construct, Line, LineKind};

impl Assembler<'_, '_> {
    /// Opens a construct. Returns false if that exceeds the nesting limit.
    pub(super) fn enter(&mut self, construct: Construct, head: Span, form: BlockForm) -> bool {
        if self.open.len() > limits::MAX_NESTING {
            self.error(
                Cjass::Limit,
                head,
                format!("blocks are nested more than {} deep", limits::MAX_NESTING),
            );
            self.workspace.notes.is_aborted = true;
            return false;
        }
        self.open.push((construct, form));
        true
    }

    pub(super) fn closes_open_construct(&self, line: &Line) -> bool {
        matches!(line.kind, LineKind::End(..))
            && self.open.iter().any(|open| is_closed_by(*open, line))
    }

    /// Consumes the end of the innermost construct, or reports at `head` that it is missing.
    pub(super) fn close(&mut self, head: Span) -> (Span, Option<Box<LoopTest>>) {
        let Some(open) = self.open.pop() else { return (head, None) };
        let mut next = self.next_line();
        if let Some(mut line) = next.take_if(|line| is_closed_by(open, line)) {
            self.assemble_line_lambdas(&mut line);
            let LineKind::End(_, test) = line.kind else { return (line.head, None) };
            return (line.head, test);
        }
        if open.0 == Construct::If {
            self.forget_open_if();
        }
        if !self.workspace.notes.is_aborted {
            let found = next.as_ref().map(|line| self.workspace.text.locate(line.head));
            let message = match open {
                (construct, BlockForm::Keyword) => {
                    format!("this `{construct}` has no `end{construct}`")
                }
                _ => "this block has no closing `}`".to_owned(),
            };
            let error = self.error(Cjass::UnclosedBlock, head, message);
            if let Some(found) = found {
                error.related(found, "still open here");
            }
        }
        let closer = next.as_ref().map_or(head, |line| line.head);
        next.into_iter().for_each(|line| self.put_back(line));
        (closer, None)
    }

    pub(super) fn report_stray_closer(&mut self, line: &Line) {
        // For a `}`, the line with the `{` has already been reported.
        if line.form == BlockForm::Keyword {
            let message = format!("this `{}` closes nothing", self.word(line.head));
            self.error(Cjass::Syntax, line.head, message);
        }
    }

    /// Reports one statement outside a function, and skips those that follow it.
    pub(super) fn skip_top_level_statements(&mut self, line: Line) {
        let message = match line.kind {
            LineKind::Else | LineKind::ElseIf(_) => return self.report_stray_arm(&line),
            _ => "a statement can only be inside a function",
        };
        self.error(Cjass::Misplaced, line.span, message);
        self.put_back(line);
        // The function header may be missing, so `endfunction` or `endmethod` may end these
        // statements.
        self.open.extend([
            (Construct::Function, BlockForm::Keyword),
            (Construct::Method, BlockForm::Keyword),
        ]);
        let skipped = self.statements(Span::default());
        self.open.truncate(self.open.len().saturating_sub(2));
        if let (Some(first), Some(last)) = (skipped.statements.first(), skipped.statements.last()) {
            let text = self
                .workspace
                .text
                .as_str()
                .get(first.span.to(last.span).range())
                .unwrap_or_default();
            self.tree.record_unparsed_words(text);
        }
        if let Some(next) = self
            .next_line()
            .filter(|it| !it.ends(Construct::Function) && !it.ends(Construct::Method))
        {
            self.put_back(next);
        }
    }

    fn report_stray_arm(&mut self, line: &Line) {
        let message = format!("this `{}` has no matching `if`", self.word(line.head));
        self.error(Cjass::Syntax, line.head, message);
    }

    pub(super) fn function_body(
        &mut self,
        construct: Construct,
        head: Span,
        form: BlockForm,
    ) -> Block {
        self.has_statement = false;
        self.block(construct, head, form).0
    }

    fn block(
        &mut self,
        construct: Construct,
        head: Span,
        form: BlockForm,
    ) -> (Block, Option<Box<LoopTest>>) {
        if !self.enter(construct, head, form) {
            return (Block::default(), None);
        }
        let block = self.statements(head);
        let (closer, test) = self.close(head);
        (Block { closer, ..block }, test)
    }

    /// Reads statements up to the first line that cannot be one, and leaves that line unread.
    fn statements(&mut self, opener: Span) -> Block {
        let outer = self.statements.len();
        while let Some(mut line) = self.next_line() {
            let is_in_if = || self.open.iter().any(|(construct, _)| *construct == Construct::If);
            let ends_block = match line.kind {
                LineKind::Body(body) => {
                    self.parsed_body = Some((body.summary, body.affinity));
                    return Block { statements: body.statements, opener, closer: opener };
                }
                LineKind::End(..) => self.closes_open_construct(&line),
                LineKind::Else | LineKind::ElseIf(_) => is_in_if(),
                LineKind::Namespace(_)
                | LineKind::Class(_)
                | LineKind::Module(_)
                | LineKind::Native(_) => true,
                LineKind::Callback(..) | LineKind::Inject(_) | LineKind::HandleType(..) => true,
                LineKind::Function(construct, _) => {
                    construct != Construct::Braced || line.form == BlockForm::Braces
                }
                _ => false,
            };
            if ends_block {
                self.put_back(line);
                break;
            }
            self.assemble_line_lambdas(&mut line);
            self.statement(line);
        }
        Block { statements: self.statements.drain(outer..).collect(), opener, closer: opener }
    }

    fn statement(&mut self, line: Line) {
        let Line { head, form, span, modifiers, .. } = line;
        if modifiers.access != Access::Unmarked || modifiers.is_stub || modifiers.is_delegate {
            self.error(
                Cjass::Misplaced,
                span,
                "inside a function, the only modifiers are `local`, `static` and `constant`",
            );
        }
        if (modifiers.is_local || modifiers.is_static || modifiers.is_constant)
            && !matches!(
                line.kind,
                LineKind::Variables(_) | LineKind::Function(..) | LineKind::Unknown
            )
        {
            self.error(
                Cjass::Misplaced,
                span,
                "`local`, `static` and `constant` need a type and a name after them",
            );
        }
        match &line.kind {
            LineKind::Variables(variables) if modifiers.is_zinc && self.has_statement => {
                self.report_late_locals(variables)
            }
            LineKind::Variables(_) | LineKind::Unknown => {}
            _ => self.has_statement = true,
        }
        let kind = match line.kind {
            LineKind::Statement(statement) => statement.kind,
            LineKind::Variables(variables) if modifiers.is_static => {
                return variables.into_iter().for_each(|it| self.static_variable(it, span));
            }
            LineKind::Variables(variables) => StatementKind::Declare(variables),
            LineKind::If(condition) => StatementKind::If(self.arms(condition, head, form)),
            LineKind::StaticIf(condition) => {
                StatementKind::StaticIf(self.arms(condition, head, form))
            }
            LineKind::Loop(construct, mut header) => {
                let (body, test) = self.block(construct, head, form);
                (header.body, header.test) = (body, header.test.or(test.map(|it| *it)));
                StatementKind::Loop(header)
            }
            LineKind::Block => {
                StatementKind::Block(Box::new(self.block(Construct::Block, head, form).0))
            }
            LineKind::Implement(_) => StatementKind::Implement,
            LineKind::Globals => return self.globals(head, form),
            LineKind::End(..) => return self.report_stray_closer(&line),
            LineKind::Else | LineKind::ElseIf(_) => return self.report_stray_arm(&line),
            LineKind::Unknown => StatementKind::Error,
            LineKind::Function(..) => {
                self.error(
                    Cjass::Syntax,
                    span,
                    "this is neither a declaration nor a call; is an `=` missing?",
                );
                StatementKind::Error
            }
            _ => {
                let message = format!("`{}` cannot be inside a function", self.word(head));
                self.error(Cjass::Misplaced, head, message);
                StatementKind::Error
            }
        };
        self.statements.push(Statement { kind, span });
    }

    fn report_late_locals(&mut self, variables: &[Variable]) {
        let Some(first) = variables.first() else { return };
        self.tree.misplaced_locals.extend(variables.iter().map(|it| it.name));
        let place = match self.open.last() {
            Some((Construct::Function | Construct::Method | Construct::Braced, _)) => {
                "after a statement"
            }
            _ => "inside a block",
        };
        let name = self.word(first.name).to_owned();
        self.error(Zinc::Locals, first.name, format!("`{name}` is declared {place}"))
            .help(format!("in Zinc, locals come first in their function; declare `{name}` there, and assign it here"));
    }

    fn static_variable(&mut self, variable: Variable, span: Span) {
        let id = self.tree.variables.push(StoredVariable {
            variable,
            owner: self.owner,
            kind: Storage::Static,
        });
        self.statements.push(Statement { kind: StatementKind::Static(id), span });
    }

    fn arms(&mut self, condition: Expr, head: Span, form: BlockForm) -> Vec<Arm> {
        if !self.enter(Construct::If, head, form) {
            return Vec::new();
        }
        let mut arms = vec![Arm { condition: Some(condition), body: self.statements(head) }];
        while let Some(mut line) = self.next_line() {
            if !matches!(line.kind, LineKind::Else | LineKind::ElseIf(_)) {
                self.put_back(line);
                break;
            }
            self.assemble_line_lambdas(&mut line);
            if let Some(last) = arms.last_mut() {
                last.body.closer = line.head;
                if last.condition.is_none() {
                    self.error(Cjass::Syntax, line.head, "this `if` already has an `else`");
                }
            }
            self.open.last_mut().into_iter().for_each(|open| open.1 = line.form);
            let condition =
                if let LineKind::ElseIf(condition) = line.kind { Some(condition) } else { None };
            // Few `if`s have more than two arms, and a plain push would grow the vector to four.
            arms.reserve_exact(usize::from(arms.len() == 1));
            arms.push(Arm { condition, body: self.statements(head) });
        }
        let closer = self.close(head).0;
        arms.last_mut().into_iter().for_each(|last| last.body.closer = closer);
        arms
    }

    pub(super) fn assemble_line_lambdas(&mut self, line: &mut Line) {
        for lambda in std::mem::take(&mut line.lambdas) {
            let stream = std::mem::replace(&mut self.stream, LineStream::new(lambda.lines));
            // The enclosing blocks count toward the nesting limit, but no line of the lambda may
            // close them.
            let hidden = vec![(Construct::Braced, BlockForm::Inline); self.open.len() + 1];
            let open = std::mem::replace(&mut self.open, hidden);
            let had_statement = std::mem::take(&mut self.has_statement);
            let mut body = self.statements(lambda.signature.name);
            self.has_statement = had_statement;
            let is_method = self.word(lambda.signature.name).ends_with("method");
            if is_method && self.owner.class.is_none() {
                let message = "an anonymous method can only be inside a struct or a module";
                self.error(Zinc::AnonymousFunction, lambda.signature.name, message)
                    .help("write `function`");
            }
            body.closer = Span { start: lambda.span.end - 1, ..lambda.span };
            if let Some(line) = self.next_line() {
                let message = format!("`{}` cannot be inside a `lambda`", self.word(line.head));
                self.error(Cjass::Misplaced, line.head, message);
            }
            self.report_open_static_ifs();
            (self.stream, self.open) = (stream, open);
            let function = Function {
                signature: lambda.signature,
                kind: FunctionKind::Lambda,
                is_api: false,
                owner: self.owner,
                annotation: self.annotation.clone(),
                body,
                summary: None,
                is_reused: false,
                section: Default::default(),
                affinity: Affinity::current(),
                locals: Vec::new(),
            };
            self.tree.lambdas.insert(lambda.span.start, self.tree.functions.push(function));
        }
    }
}

fn is_closed_by((construct, form): (Construct, BlockForm), line: &Line) -> bool {
    line.ends(construct) && line.form == form
}
