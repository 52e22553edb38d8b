//! Lowers statements other than declarations and local scopes.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    Access, ConstructKind, DeclarationKind, Link, Mark, Operation, Origin, SentenceOperation,
    Visibility,
};
use purview_core::source::span::Span;

use super::builtins::Builtin;
use super::flow::FlowSummary;
use super::imports::Import;
use super::opcodes::{Assignment, Instruction};
use super::references::CLAUSE_LOCALS;
use super::{Context, Lowering, imports};
use crate::syntax::{Children, Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    /// `has_siblings` is set if the sentence has other statements.
    pub(super) fn statement(
        &mut self,
        mut context: Context,
        statement: Node<'a>,
        has_siblings: bool,
    ) -> FlowSummary {
        let (mark, mut parts) = (self.mark(), statement.children());
        if let Some(clause) = parts.take_if(Rule::clause) {
            context.is_in_invalid_code |= clause.child(Rule::unclosed).is_some();
            if has_siblings && !context.is_in_clause {
                let message = "a clause must be alone in its sentence";
                self.misplaced(context, clause.span(), message);
            }
            if let Some(class) = self.class_info(context) {
                class.has_clauses = true;
                class.has_operators |= may_define_operator(clause, parts.peek().is_some());
            }
            self.clause(context, statement, parts);
            self.reader.builder.wrap(mark, Operation::Unevaluated, clause.span());
            return FlowSummary::default();
        }
        if let Some(next_statement) = imports::missing_period(statement) {
            let import = self.reader.locate(statement.first_token());
            let error = self.reader.error(
                "import",
                next_statement.span(),
                "this is parsed as part of the preceding `Use`",
            );
            error.related(import, "this import does not end with a period").help(match next_statement.rule {
                Rule::string => "end the import with `.`: a line that starts with a quote continues the one above",
                _ => "end the import with `.`",
            });
        }
        let flow = self.content(context, parts, has_siblings);
        let Some(import) = Import::of(statement) else { return flow };
        self.reader.builder.wrap(mark, Operation::Unevaluated, statement.span());
        if self.is_for_run() {
            self.record_import(import, statement);
        }
        FlowSummary::default()
    }

    fn record_import(&mut self, import: Import, statement: Node) {
        let strings = statement.descendants().filter(|it| it.rule == Rule::string);
        let mut paths = strings.map(|it| ByWords.fold(it.text().trim_matches(['\'', '"']).trim()));
        let tables = &mut self.lowered.tables;
        match import {
            Import::Namespace { .. } => tables.has_console |= paths.all(|it| it == "console"),
            Import::Object { name: Some(name) } => {
                let path = paths.next().filter(|_| paths.next().is_some_and(|it| it == "console"));
                let object = path.and_then(|it| Builtin::named(&it));
                tables.imports.insert(ByWords.fold(name).into(), object);
            }
            Import::Object { name: None } => {}
        }
    }

    fn content(
        &mut self,
        context: Context,
        mut parts: Children<'a>,
        has_siblings: bool,
    ) -> FlowSummary {
        let Some(first) = parts.next() else { return FlowSummary::default() };
        let second = parts.peek();
        if let Some(definition) = second.filter(|it| it.rule == Rule::definition)
            && !(context.enclosure.is_imperative && definition.has_operator("="))
        {
            return self.declaration(context, first, definition, has_siblings);
        }
        self.reader.builder.statement();
        match first.rule {
            Rule::expression if second.is_some_and(|it| it.rule == Rule::local) => {
                self.local_scope(context, first, parts)
            }
            Rule::expression => self.expression_statement(context, first, second),
            Rule::self_assignment => self.self_assignment(context, first),
            Rule::braces => self.braces(context, first, None),
            Rule::inclusion => self.inclusion(context, first.span()),
            Rule::infinite_bound => {
                self.reader.syntax_error(first.span(), "this can only be the bound of an interval");
                FlowSummary::default()
            }
            _ => FlowSummary::default(),
        }
    }

    /// Lowers a statement that starts with an expression and is not a declaration.
    pub(super) fn expression_statement(
        &mut self,
        context: Context,
        first: Node<'a>,
        rest: Option<Node<'a>>,
    ) -> FlowSummary {
        match rest {
            Some(rest) if rest.rule == Rule::named_block => self.named_block(context, first, rest),
            Some(rest) => self.assignment(context, first, rest),
            None => match first.sole(Rule::parens) {
                Some(block) => self.parentheses(context, block),
                None => self.condition(context, first),
            },
        }
    }

    fn condition(&mut self, context: Context, expression: Node<'a>) -> FlowSummary {
        let literals = [Rule::number, Rule::string, Rule::brackets];
        if !context.enclosure.is_clause_content
            && let Some(literal) = literals.into_iter().find_map(|it| expression.sole(it))
            && literal.child(Rule::unclosed).is_none()
            && let Some(error) =
                self.misplaced(context, literal.span(), "a literal is not a statement")
        {
            error.help("write `=` before it to make it the value of the object");
        }
        let mark = self.mark();
        self.expression(context, expression);
        self.sentence_operation(mark, SentenceOperation::Require, expression.span());
        FlowSummary::CONDITION
    }

    fn assignment(
        &mut self,
        context: Context,
        target: Node<'a>,
        assignment: Node<'a>,
    ) -> FlowSummary {
        let is_combined = assignment.rule == Rule::assignment && !assignment.has_operator("<-");
        let mark = self.mark();
        if let Some(id) = self.expression(context, target).name {
            let access = if is_combined { Access::ReadWrite } else { Access::Write };
            self.reader.builder.change_access(id, access);
            self.lowered.assignments.targets.push(id);
        }
        self.assigned_value(context, mark, assignment, target.span());
        FlowSummary::CONDITION
    }

    /// Lowers the right side of an assignment whose target starts at `target`.
    pub(super) fn assigned_value(
        &mut self,
        context: Context,
        target: Mark,
        assignment: Node<'a>,
        at: Span,
    ) {
        self.child_expressions(context, assignment);
        if !self.is_for_run() {
            return;
        }
        let mut parts = assignment.children();
        match parts.next().and_then(|it| Assignment::from_symbol(it.text())) {
            Some(kind) if parts.count() == 1 => {
                self.special_form(target, Instruction::Assign(kind), at)
            }
            _ => self.unsupported(target, "this form of assignment", assignment.span()),
        }
    }

    fn self_assignment(&mut self, context: Context, assignment: Node<'a>) -> FlowSummary {
        self.reject_in_issue(context, assignment.first_character(), "a self-assignment");
        let mark = self.mark();
        self.child_expressions(context, assignment);
        self.intrinsic(mark, Instruction::SelfAssignment, assignment.span());
        self.reader.builder.wrap(mark, Operation::Return, assignment.span());
        if let Some(class) = self.class_info(context) {
            let name = assignment.child(Rule::expression).and_then(Node::plain_name);
            let is_void = |it: Node| {
                ["void", "false"].iter().any(|void| it.text().eq_ignore_ascii_case(void))
            };
            class.returns_value |= !name.is_some_and(is_void);
        }
        if assignment.child(Rule::missing).is_some() {
            FlowSummary::default()
        } else {
            FlowSummary::VALUE
        }
    }

    fn named_block(&mut self, context: Context, name: Node<'a>, rest: Node<'a>) -> FlowSummary {
        if name.plain_name().is_none() {
            self.reader.syntax_error(name.span(), "the name of a block must be a plain name");
        }
        let block = rest.child(Rule::braces);
        block.map(|block| self.braces(context, block, name.plain_name())).unwrap_or_default()
    }

    pub(super) fn repeat(&mut self, context: Context, repeat: Node<'a>) -> FlowSummary {
        self.reader.builder.statement();
        if !context.enclosure.is_imperative {
            self.misplaced(
                context,
                repeat.span(),
                "`...` repeats a block, so it must be inside braces",
            );
            return FlowSummary::default();
        }
        self.reject_in_issue(context, repeat.span(), "`...`");
        let mut label = None;
        if let Some(target) = repeat.children().nth(1) {
            match target.plain_name() {
                Some(name) => {
                    label =
                        Some(self.reader.builder.use_name(name.text(), name.span(), Access::Jump))
                }
                None => _ = self.reader.syntax_error(target.span(), "expected the name of a block"),
            }
        }
        let jump = match context.enclosure.is_in_exit {
            true => SentenceOperation::Leave(label),
            false => SentenceOperation::Repeat(label),
        };
        self.sentence_operation(self.mark(), jump, repeat.span());
        FlowSummary::JUMP
    }

    /// The included section may declare any field.
    fn inclusion(&mut self, context: Context, at: Span) -> FlowSummary {
        self.mark_object_unsupported(context, "an inclusion", at);
        if let Some(construct) = context.object {
            self.reader.builder.link(Link::UnknownMembers { construct });
        }
        FlowSummary::default()
    }

    /// Only a clause's content has uses. The names in its angle brackets refer to clauses.
    fn clause(&mut self, mut context: Context, statement: Node<'a>, content: Children<'a>) {
        // A nested clause is part of the outermost one, and sees its locals.
        let kind = if context.is_in_clause { ConstructKind::Block } else { ConstructKind::Clause };
        let (builder, opener) = (&mut self.reader.builder, statement.first_character());
        builder.open(kind, opener);
        if !context.is_in_clause {
            builder.origin = Origin::Assumed;
            for name in CLAUSE_LOCALS.into_iter().filter(|_| statement.text().contains('$')) {
                builder.declare(name, opener, DeclarationKind::Anonymous, Visibility::Public);
            }
            builder.origin = Origin::Program;
        }
        (context.is_in_clause, context.enclosure.is_clause_content) = (true, true);
        self.content(context, content, false);
        self.reader.builder.close(statement.last_character());
    }
}

/// Whether a clause may change what an operator, an assignment or braces do with its object.
fn may_define_operator(clause: Node, has_content: bool) -> bool {
    let inside = clause.text().trim_start_matches(['<', ' ']).trim_end_matches('>');
    let id = inside.split('|').next().unwrap_or(inside);
    // A leading `*` marks an implicit clause, unless it is an operand.
    let id = id.strip_prefix('*').unwrap_or(id);
    id.contains(['+', '-', '−', '*', '×', '⋅', '/', '÷', '∕', '='])
        || (has_content && id.contains('{'))
}
