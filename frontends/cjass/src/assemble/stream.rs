//! Yields the lines to compile. It skips dead `static if` arms and expands `implement`.

use std::collections::VecDeque;
use std::ops::Range;

use purview_core::source::files::ExpansionKind;
use purview_core::source::span::Span;

use super::Assembler;
use super::libraries::Section;
use super::outline::Definition;
use super::tree::{ModuleInstance, ModuleInstanceId};
use crate::shared::limits;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax;
use crate::syntax::line::{Construct, Line, LineKind, Requirement};

#[derive(Default)]
pub(super) struct LineStream {
    lines: Vec<Line>,
    /// The indexes of the lines that are still to be read.
    pending: std::iter::Flatten<std::vec::IntoIter<Range<usize>>>,
    /// The remaining lines of each module that is being instantiated.
    module_stack: Vec<(std::vec::IntoIter<Line>, ModuleInstanceId)>,
    /// Lines that have already been filtered, and are yielded first.
    ready: VecDeque<Line>,
    /// The open `if` blocks. A `static if` has the span of its keyword.
    ifs: Vec<Option<Span>>,
    syntax_errors: usize,
}

impl LineStream {
    pub(super) fn new(lines: Vec<Line>) -> Self {
        let all = 0..lines.len();
        let mut stream = Self { lines, ..Self::default() };
        stream.select(Vec::from([all]));
        stream
    }

    pub(super) fn select(&mut self, section: Section) {
        self.pending = section.into_iter().flatten();
    }
}

impl Assembler<'_, '_> {
    pub(super) fn next_line(&mut self) -> Option<Line> {
        loop {
            if let Some(line) = self.stream.ready.pop_front() {
                return Some(line);
            }
            let mut line = self.raw_line()?;
            self.report_syntax_error(&mut line);
            self.tree.lines += 1;
            self.tree.operations += usize::from(line.operations);
            if self.outline.is_none() {
                return Some(line);
            }
            let is_in_static_if = matches!(self.stream.ifs.last(), Some(Some(_)));
            match &line.kind {
                LineKind::StaticIf(condition) => {
                    self.stream.ifs.push(Some(line.head));
                    if !self.evaluate_condition(condition, line.modifiers) {
                        self.skip_arms(true);
                    }
                    continue;
                }
                LineKind::ElseIf(_) | LineKind::Else if is_in_static_if => {
                    self.skip_arms(false);
                    continue;
                }
                LineKind::End(Construct::If, _)
                    if self.stream.ifs.pop().is_some() && is_in_static_if =>
                {
                    continue;
                }
                LineKind::If(_) => self.stream.ifs.push(None),
                LineKind::Body(body) if self.has_room_for_body() => {
                    self.tree.lines += body.summary.lines as usize;
                    self.tree.operations += body.summary.operations as usize;
                }
                // Its errors belong at single lines.
                LineKind::Body(_) => {
                    let text = self.workspace.text.as_str();
                    self.stream.ready.extend(syntax::parse_to_lines(text, line.span));
                    continue;
                }
                LineKind::Implement(module) => {
                    self.implement(*module, line.modifiers.is_zinc);
                    continue;
                }
                LineKind::Module(_) => {
                    self.skip_module_body(line);
                    continue;
                }
                _ => {}
            }
            return Some(line);
        }
    }

    fn has_room_for_body(&self) -> bool {
        use Construct::{Braced, Function, Method};
        matches!(self.open.last(), Some((Braced | Function | Method, _)))
            && self.open.len() + syntax::MAX_BODY_NESTING <= limits::MAX_NESTING
    }

    pub(super) fn put_back(&mut self, line: Line) {
        self.stream.ready.push_front(line);
    }

    /// Closes an ordinary `if` whose `endif` is missing.
    pub(super) fn forget_open_if(&mut self) {
        self.stream.ifs.pop_if(|it| it.is_none());
    }

    #[inline]
    fn raw_line(&mut self) -> Option<Line> {
        while !self.workspace.notes.is_aborted {
            let Some((lines, _)) = self.stream.module_stack.last_mut() else {
                let line = &mut self.stream.lines[self.stream.pending.next()?];
                return Some(std::mem::replace(line, Line::new(LineKind::Unknown, line.span)));
            };
            match lines.next() {
                // A module's globals are declared once, at the module's definition.
                Some(line) if matches!(line.kind, LineKind::Globals) => {
                    lines.find(|it| it.ends(Construct::Globals));
                }
                None => self.tree.finished_module_instances.push(self.stream.module_stack.pop()?.1),
                line => return line,
            }
        }
        None
    }

    /// Zinc must parse even where it is not compiled, as in a dead `static if`.
    pub(super) fn report_zinc_errors(&mut self, lines: &mut [Line]) {
        syntax::zinc::visit_lines(lines, &mut |line| {
            if line.error.is_some() && !self.workspace.notes.is_aborted {
                self.report_syntax_error(line);
            }
        });
    }

    fn report_syntax_error(&mut self, line: &mut Line) {
        self.workspace.notes.strays.record_line(self.workspace.text, line.span, true);
        let Some(error) = line.error.take() else { return };
        error.report(self.workspace.text, self.workspace.sources, self.workspace.diagnostics);
        self.tree.record_unparsed_words(&self.workspace.text[line.span]);
        self.stream.syntax_errors += 1;
        if self.stream.syntax_errors == limits::MAX_SYNTAX_ERRORS {
            let message = "there are too many syntax errors, so the rest is not read";
            self.error(Cjass::Limit, line.head, message);
            self.workspace.notes.is_aborted = true;
        }
    }

    /// Skips to the next arm whose condition is true if `may_resume` is set, or else past the
    /// `endif`.
    fn skip_arms(&mut self, may_resume: bool) {
        let mut depth = 0;
        while let Some(mut line) = self.raw_line() {
            self.note_skipped(line.span);
            match &line.kind {
                LineKind::If(_) | LineKind::StaticIf(_) => {
                    depth += 1;
                    self.mark_dead(&line);
                }
                LineKind::End(Construct::If, _) if depth > 0 => depth -= 1,
                LineKind::End(Construct::If, _) => {
                    self.stream.ifs.pop();
                    return;
                }
                LineKind::Else if depth == 0 && may_resume => return,
                LineKind::ElseIf(condition) if depth == 0 && may_resume => {
                    let is_true = self.evaluate_condition(condition, line.modifiers);
                    self.report_syntax_error(&mut line);
                    if is_true {
                        return;
                    }
                }
                // JassHelper processes these before it evaluates `static if`.
                LineKind::Globals => self.keep_globals(line),
                LineKind::Module(_) => self.skip_module_body(line),
                LineKind::Keyword(_) => self.stream.ready.push_back(line),
                _ => self.mark_dead(&line),
            }
        }
    }

    /// Records a skipped line for the lints. Each word is located separately, since the line may
    /// come from several macros.
    fn note_skipped(&mut self, line: Span) {
        if self.workspace.config.lints.is_empty() {
            return;
        }
        let mut start = line.start as usize;
        for word in self.workspace.text[line]
            .split(|it: char| it.is_ascii_punctuation() && it != '_' || it.is_ascii_whitespace())
        {
            let at = Span::new(start, start + word.len());
            self.workspace
                .notes
                .skipped
                .extend((!word.is_empty()).then(|| self.workspace.text.locate(at)));
            start += word.len() + 1;
        }
    }

    fn mark_dead(&mut self, line: &Line) {
        self.workspace.notes.strays.record_line(self.workspace.text, line.span, false);
    }

    fn keep_globals(&mut self, opener: Line) {
        self.stream.ready.push_back(opener);
        while let Some(mut line) = self.raw_line() {
            self.report_syntax_error(&mut line);
            if self.stream.ready.push_back_mut(line).ends(Construct::Globals) {
                return;
            }
        }
    }

    /// Keeps only the module's header and its globals. Its body is read where it is implemented.
    fn skip_module_body(&mut self, header: Line) {
        let head = header.head;
        self.stream.ready.push_back(header);
        while let Some(line) = self.raw_line() {
            match line.kind {
                LineKind::End(Construct::Module, _) => return,
                LineKind::Globals => self.keep_globals(line),
                LineKind::Module(_) => break,
                _ => self.mark_dead(&line),
            }
        }
        self.error(Cjass::UnclosedBlock, head, "this `module` has no `endmodule`");
        self.workspace.notes.is_aborted = true;
    }

    fn implement(&mut self, module: Requirement, is_in_zinc: bool) {
        let written = self.word(module.name).to_owned();
        let Some(class) = self.owner.class else {
            self.error(
                Vjass::Module,
                module.name,
                format!("`{written}` can only be implemented inside a struct"),
            );
            return;
        };
        let Some(&Definition::Module { name, body, is_zinc }) = self.definition(module.name) else {
            if !module.is_optional && !std::mem::replace(&mut self.workspace.notes.is_partial, true)
            {
                self.error(
                    Vjass::Module,
                    module.name,
                    format!("there is no module named `{written}` here"),
                )
                .help(match is_in_zinc {
                    true => "a module of another library must be `public`",
                    false => "a private module that is declared further down needs `private keyword` above",
                });
            }
            return;
        };
        if self.tree.classes[class]
            .module_instances
            .iter()
            .any(|it| self.tree.module_instances[*it].module == name)
        {
            return;
        }
        if self.stream.module_stack.len() > limits::MAX_NESTING
            || !self.budget.spend(body.range().len() / 4)
        {
            self.error(
                Cjass::Limit,
                module.name,
                "modules are nested too deeply here, or expand to too much text",
            );
            self.workspace.notes.is_aborted = true;
            return;
        }
        let expansion = self
            .workspace
            .sources
            .expand(ExpansionKind::Template, self.workspace.text.locate(module.name));
        let text = self.workspace.text.push_copy(body, |_| Some(expansion));
        let instance = self.tree.module_instances.push(ModuleInstance {
            text,
            original: body.start,
            module: name,
            construct: None,
        });
        self.tree.classes[class].module_instances.push(instance);
        let (whole, skipped) = (self.workspace.text.as_str(), self.workspace.skipped_bodies);
        let lines = match is_zinc {
            true => syntax::zinc::parse_module(whole, text),
            false => syntax::Parser::default().finish(whole, text, skipped),
        };
        self.stream.module_stack.push((lines.into_iter(), instance));
    }

    pub(super) fn report_open_static_ifs(&mut self) {
        for head in std::mem::take(&mut self.stream.ifs).into_iter().flatten() {
            if !std::mem::replace(&mut self.workspace.notes.is_aborted, true) {
                self.error(Cjass::UnclosedBlock, head, "this `static if` has no `endif`");
            }
        }
    }
}
