//! Statements, apart from declarations and local scopes.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    Access, ConstructKind, DeclarationKind, Link, Mark, Operation, Origin, SentenceOperation,
    Visibility,
};
use purview_core::source::span::Span;

use super::flow::Flow;
use super::references::CLAUSE_LOCALS;
use super::{Context, Lowering};
use crate::code::{Assignment, Step};
use crate::imports;
use crate::imports::Import;
use crate::library::Builtin;
use crate::syntax::{Children, Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    /// `is_shared` says whether its sentence has other statements.
    pub(super) fn statement(
        &mut self,
        mut context: Context,
        statement: Node<'a>,
        is_shared: bool,
    ) -> Flow {
        let (mark, mut parts) = (self.mark(), statement.children());
        if let Some(clause) = parts.take_if(Rule::clause) {
            context.is_in_doubt |= clause.child(Rule::unclosed).is_some();
            if is_shared && !context.is_in_clause {
                let message = "a clause must be alone in its sentence";
                self.misplaced(context, clause.span(), message);
            }
            if let Some(class) = self.class_notes(context) {
                class.has_clauses = true;
                class.has_operators |= may_define_operator(clause, parts.peek().is_some());
            }
            self.clause(context, statement, parts);
            self.reader.builder.wrap(mark, Operation::Unevaluated, clause.span());
            return Flow::default();
        }
        if let Some(stray) = imports::overrun(statement) {
            let import = self.reader.locate(statement.first_token());
            let error = self.reader.error(
                "import",
                stray.span(),
                "this is read as a part of the `Use` before it",
            );
            error.related(import, "this import has no period at its end").help(match stray.rule {
                Rule::string => "end the import with `.`: a line that starts with a quote continues the one above",
                _ => "end the import with `.`",
            });
        }
        let flow = self.content(context, parts, is_shared);
        let Some(import) = Import::of(statement) else { return flow };
        self.reader.builder.wrap(mark, Operation::Unevaluated, statement.span());
        if self.is_for_run() {
            self.note_import(import, statement);
        }
        Flow::default()
    }

    fn note_import(&mut self, import: Import, statement: Node) {
        let strings = statement.descendants().filter(|it| it.rule == Rule::string);
        let mut paths = strings.map(|it| ByWords.fold(it.text().trim_matches(['\'', '"']).trim()));
        let table = &mut self.notes.table;
        match import {
            Import::Namespace { .. } => table.has_console |= paths.all(|it| it == "console"),
            Import::Object { name: Some(name) } => {
                let path = paths.next().filter(|_| paths.next().is_some_and(|it| it == "console"));
                let object = path.and_then(|it| Builtin::named(&it));
                table.imports.insert(ByWords.fold(name).into(), object);
            }
            Import::Object { name: None } => {}
        }
    }

    fn content(&mut self, context: Context, mut parts: Children<'a>, is_shared: bool) -> Flow {
        let Some(first) = parts.next() else { return Flow::default() };
        let second = parts.peek();
        if let Some(definition) = second.filter(|it| it.rule == Rule::definition)
            && !(context.position.is_imperative && definition.has_sign("="))
        {
            return self.declaration(context, first, definition, is_shared);
        }
        self.reader.builder.statement();
        match first.rule {
            Rule::expression if second.is_some_and(|it| it.rule == Rule::local) => {
                self.local_scope(context, first, parts)
            }
            Rule::expression => self.effect(context, first, second),
            Rule::self_assignment => self.self_assignment(context, first),
            Rule::braces => self.braces(context, first, None),
            Rule::inclusion => self.inclusion(context, first.span()),
            Rule::open_end => {
                self.reader.syntax_error(first.span(), "this can only be the bound of an interval");
                Flow::default()
            }
            _ => Flow::default(),
        }
    }

    /// A statement that starts with an expression and declares nothing.
    pub(super) fn effect(
        &mut self,
        context: Context,
        first: Node<'a>,
        rest: Option<Node<'a>>,
    ) -> Flow {
        match rest {
            Some(rest) if rest.rule == Rule::named_block => self.named_block(context, first, rest),
            Some(rest) => self.assignment(context, first, rest),
            None => match first.lone(Rule::parens) {
                Some(block) => self.parentheses(context, block),
                None => self.condition(context, first),
            },
        }
    }

    fn condition(&mut self, context: Context, expression: Node<'a>) -> Flow {
        let literals = [Rule::number, Rule::string, Rule::brackets];
        if !context.position.is_clause_content
            && let Some(literal) = literals.into_iter().find_map(|it| expression.lone(it))
            && literal.child(Rule::unclosed).is_none()
            && let Some(error) =
                self.misplaced(context, literal.span(), "a literal is not a statement")
        {
            error.help("write `=` before it to make it the value of the object");
        }
        let mark = self.mark();
        self.expression(context, expression);
        self.sentence_operation(mark, SentenceOperation::Require, expression.span());
        Flow::CONDITION
    }

    fn assignment(&mut self, context: Context, target: Node<'a>, assignment: Node<'a>) -> Flow {
        let is_combined = assignment.rule == Rule::assignment && !assignment.has_sign("<-");
        let mark = self.mark();
        if let Some(id) = self.expression(context, target).name {
            let access = if is_combined { Access::ReadWrite } else { Access::Write };
            self.reader.builder.change_access(id, access);
            self.notes.assignments.targets.push(id);
        }
        self.assigned(context, mark, assignment, target.span());
        Flow::CONDITION
    }

    /// The right side of an assignment to what starts at `target`.
    pub(super) fn assigned(
        &mut self,
        context: Context,
        target: Mark,
        assignment: Node<'a>,
        at: Span,
    ) {
        self.values(context, assignment);
        if !self.is_for_run() {
            return;
        }
        let mut parts = assignment.children();
        match parts.next().and_then(|it| Assignment::written(it.text())) {
            Some(kind) if parts.count() == 1 => self.form(target, Step::Assign(kind), at),
            _ => self.unsupported(target, "this form of assignment", assignment.span()),
        }
    }

    fn self_assignment(&mut self, context: Context, assignment: Node<'a>) -> Flow {
        self.reject_in_issue(context, assignment.first_character(), "a self-assignment");
        let mark = self.mark();
        self.values(context, assignment);
        self.own(mark, Step::Result, assignment.span());
        self.reader.builder.wrap(mark, Operation::Return, assignment.span());
        if let Some(class) = self.class_notes(context) {
            let name = assignment.child(Rule::expression).and_then(Node::plain_name);
            let is_void = |it: Node| {
                ["void", "false"].iter().any(|void| it.text().eq_ignore_ascii_case(void))
            };
            class.gives_value |= !name.is_some_and(is_void);
        }
        if assignment.child(Rule::missing).is_some() { Flow::default() } else { Flow::VALUE }
    }

    fn named_block(&mut self, context: Context, name: Node<'a>, rest: Node<'a>) -> Flow {
        if name.plain_name().is_none() {
            self.reader.syntax_error(name.span(), "the name of a block must be a plain name");
        }
        let block = rest.child(Rule::braces);
        block.map(|block| self.braces(context, block, name.plain_name())).unwrap_or_default()
    }

    pub(super) fn repeat(&mut self, context: Context, repeat: Node<'a>) -> Flow {
        self.reader.builder.statement();
        if !context.position.is_imperative {
            self.misplaced(
                context,
                repeat.span(),
                "`...` repeats a block, so it needs braces around it",
            );
            return Flow::default();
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
        let jump = match context.position.is_in_exit {
            true => SentenceOperation::Leave(label),
            false => SentenceOperation::Repeat(label),
        };
        self.sentence_operation(self.mark(), jump, repeat.span());
        Flow::JUMP
    }

    /// The section that is included may declare any field.
    fn inclusion(&mut self, context: Context, at: Span) -> Flow {
        self.refuse_object(context, "an inclusion", at);
        if let Some(construct) = context.object {
            self.reader.builder.link(Link::UnknownMembers { construct });
        }
        Flow::default()
    }

    /// The names in a clause's angle brackets are those of clauses, so only its content has uses.
    fn clause(&mut self, mut context: Context, statement: Node<'a>, content: Children<'a>) {
        // An inner clause is a part of the outermost one, and sees its locals.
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
        (context.is_in_clause, context.position.is_clause_content) = (true, true);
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
