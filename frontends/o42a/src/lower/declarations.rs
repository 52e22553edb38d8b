//! Lowers the declarations of locals, fields, overrides and adapters.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Link, LinkTarget, Operation, Qualifier,
    UseId, Visibility,
};

use super::builtins::Builtin;
use super::expressions::{ExpressionInfo, Implied, start_of_bodies};
use super::flow::FlowSummary;
use super::opcodes::Instruction;
use super::{Base, Context, Lowering};
use crate::syntax::{Node, Rule};

/// The left side of a declaration, such as `$Total`, `:Secret` or `Size @list`.
#[derive(Clone, Copy)]
pub(super) struct Declarator<'a> {
    prefix: &'a str,
    pub(super) name: Node<'a>,
    declared_in: Option<Node<'a>>,
}

impl<'a> Declarator<'a> {
    pub(super) fn of(target: Node<'a>) -> Option<Self> {
        let mut parts = target.sole(Rule::reference)?.children();
        let prefix = parts.take_if(Rule::scope).map_or("", Node::text);
        let (name, declared_in) = (parts.take_if(Rule::name)?, parts.take_if(Rule::declared_in));
        let is_declarable = matches!(prefix, "" | "$" | ":" | "::" | "#") && parts.peek().is_none();
        is_declarable.then_some(Self { prefix, name, declared_in })
    }
}

impl<'a> Lowering<'a, '_, '_> {
    pub(super) fn declaration(
        &mut self,
        context: Context,
        target: Node<'a>,
        definition: Node<'a>,
        has_siblings: bool,
    ) -> FlowSummary {
        let (declarator, is_imperative) = (Declarator::of(target), context.enclosure.is_imperative);
        if let Some(Declarator { prefix, name, declared_in: None }) = declarator
            && (prefix == "$" || (prefix.is_empty() && is_imperative))
        {
            if !definition.has_operator(":=") && !definition.has_operator("=") {
                self.misplaced(context, definition.first_token(), "a local is declared with `:=`");
            }
            self.local(context, name, DeclarationKind::Variable, definition.children());
            return FlowSummary::CONDITION;
        }
        let is_override = !definition.text().starts_with(':');
        let mark = self.mark();
        match declarator {
            _ if target.rule == Rule::adapter => self.adapter(context, target, definition),
            Some(field) if is_override => self.override_field(context, field, definition),
            Some(field) => self.field(context, field, definition, Implied::Nothing),
            None => {
                self.invalid_declarator(context, target, definition, is_override);
                return FlowSummary::default();
            }
        }
        // A field's definition is evaluated when the field is first accessed.
        self.reader.builder.wrap(mark, Operation::Unevaluated, target.span());
        if declarator.is_some_and(|it| it.prefix == "#" || it.declared_in.is_some()) {
            self.mark_object_unsupported(
                context,
                "a field that is declared with `#` or `@`",
                target.span(),
            );
        }
        if let Some(reason) = misplacement(context, has_siblings) {
            self.misplaced(context, target.span(), &format!("a field {reason}"));
        }
        FlowSummary::default()
    }

    /// Declares a local. For an anonymous one, `name` is its `$`. `parts` contains the definition.
    pub(super) fn local(
        &mut self,
        context: Context,
        name: Node<'a>,
        kind: DeclarationKind,
        parts: impl Iterator<Item = Node<'a>>,
    ) -> (DeclarationId, ExpressionInfo) {
        let declaration = self.reader.builder.begin_declaration(
            name.text(),
            name.span(),
            kind,
            Visibility::Public,
        );
        let mark = self.mark();
        let value = self.definition(context, parts, Implied::Nothing);
        if !value.is_literal {
            self.intrinsic(mark, Instruction::Local, name.span());
        }
        self.end_declaration(declaration, value);
        (declaration, value)
    }

    fn field(
        &mut self,
        context: Context,
        field: Declarator<'a>,
        definition: Node<'a>,
        implied: Implied,
    ) {
        let name = field.name;
        if context.is_in_invalid_code {
            self.reader.mark_unparsed_name(name.text());
        }
        if implied == Implied::Nothing && context.object != context.module {
            self.propagation.inheritable.push(name.text());
        }
        let visibility = match field.prefix {
            _ if implied != Implied::Nothing => Visibility::Public,
            ":" => Visibility::Private,
            "::" => Visibility::Protected,
            _ => Visibility::Public,
        };
        let kind = DeclarationKind::Field;
        let declaration =
            self.reader.builder.begin_declaration(name.text(), name.span(), kind, visibility);
        if self.is_for_run() && implied != Implied::Nothing {
            self.lowered.tables.overrides.insert(declaration);
        }
        let instruction = Instruction::Field(declaration);
        let mut value = self.field_definition(context, name, definition, implied, instruction);
        // A literal that overrides a variable is that variable's initial value.
        value.definition = value.definition.filter(|_| implied == Implied::Nothing);
        if implied != Implied::Nothing {
            // An override also has the fields of the field that it overrides.
            (value.name, value.member_source) = (None, None);
        }
        self.end_declaration(declaration, value);
    }

    /// An override is a use of the inherited field, and a declaration of the field that replaces
    /// it.
    fn override_field(&mut self, context: Context, field: Declarator<'a>, definition: Node<'a>) {
        let Declarator { name, declared_in, .. } = field;
        self.propagation.overridden.push(name.text());
        let owner = declared_in.and_then(|it| self.type_reference(context, it));
        let is_in_clause = context.enclosure.is_clause_content;
        let qualifier = match context.base {
            _ if declared_in.is_some() => owner.map(Qualifier::MemberOf),
            // A clause overrides a field of the object that its phrase creates.
            _ if is_in_clause => context.object.map(Qualifier::Inside),
            Base::One(ancestor) => Some(Qualifier::MemberOf(ancestor)),
            Base::Other => {
                context.object.filter(|_| context.module.is_some()).map(Qualifier::Inside)
            }
            Base::Nothing => {
                let message = format!("there is no inherited field `{}` to override", name.text());
                if let Some(error) = self.misplaced(context, name.span(), &message) {
                    error.help("`:=` declares a field; `=` assigns to a variable only in braces");
                }
                return self.child_expressions(context, definition);
            }
        };
        let overridden: Option<UseId> =
            qualifier.map(|qualifier| self.qualified_use(name, Access::Write, qualifier));
        if let Some(id) = overridden.filter(|_| !is_in_clause) {
            self.reader.builder.mark_as_override(id);
        }
        if is_in_clause || declared_in.is_some() {
            let context = Context { is_in_unnamed_field: true, ..context };
            let implied = Implied::Overridden(overridden);
            self.field_definition(context, name, definition, implied, Instruction::Adapter(None));
        } else {
            self.field(context, field, definition, Implied::Overridden(overridden));
        }
    }

    fn adapter(&mut self, context: Context, adapter: Node<'a>, definition: Node<'a>) {
        let adapted_to = self.type_reference(context, adapter);
        let implied = match definition.text().starts_with(':') {
            true => Implied::Adapter(adapted_to),
            false => Implied::Overridden(None),
        };
        let name = adapter.child(Rule::reference).and_then(|it| it.children().last());
        let name = name.filter(|_| self.is_for_run());
        let instruction =
            Instruction::Adapter(name.and_then(|it| Builtin::named(&ByWords.fold(it.text()))));
        self.field_definition(context, adapter, definition, implied, instruction);
    }

    fn field_definition(
        &mut self,
        context: Context,
        name: Node,
        definition: Node<'a>,
        implied: Implied,
        instruction: Instruction,
    ) -> ExpressionInfo {
        let mut expressions = definition.children().filter(|it| it.rule == Rule::expression);
        let only = expressions.next().filter(|_| expressions.next().is_none());
        let context = Context { member_start: only.and_then(start_of_bodies), ..context };
        // In a clause, the object's locals are already hidden, so no scope is needed for that.
        if context.enclosure.is_clause_content {
            return self.definition(context, definition.children(), implied);
        }
        let construct = self.reader.builder.open(ConstructKind::FieldDefinition, name.span());
        let mark = self.mark();
        let value = self.definition(context, definition.children(), implied);
        if let (Instruction::Adapter(Some(adapted)), Some(class)) =
            (&instruction, self.class_info(context))
        {
            class.adapters.push((*adapted, construct));
        }
        self.special_form(mark, instruction, name.span());
        self.reader.builder.close(definition.last_character());
        value
    }

    /// Lowers a definition, including the second expression of `type = value`.
    fn definition(
        &mut self,
        context: Context,
        parts: impl Iterator<Item = Node<'a>>,
        implied: Implied,
    ) -> ExpressionInfo {
        let mut expressions = parts.filter(|it| it.rule == Rule::expression);
        let mark = self.mark();
        let first = expressions.next().map(|it| self.defining_expression(context, it, implied));
        let second = expressions.next();
        if let Some(second) = second {
            self.expression(context, second);
            self.special_form(mark, Instruction::WithValue, second.span());
        }
        first.filter(|_| second.is_none()).unwrap_or_default()
    }

    fn end_declaration(&mut self, declaration: DeclarationId, value: ExpressionInfo) {
        self.reader.builder.end_declaration();
        if let Some(class) = value.object {
            self.reader.builder.link(Link::Members { class, declaration });
        } else if let Some(target) = value.member_source.or(value.name.map(LinkTarget::Use)) {
            // A local is the same object as its definition, whereas a field derives from it.
            let is_field = self.reader.builder.program().declarations[declaration].kind
                == DeclarationKind::Field;
            self.propagation.shared_members.push((
                declaration,
                target,
                is_field || value.member_source.is_some(),
            ));
        }
        self.lowered.assignments.definitions.extend(value.definition.map(|it| (declaration, it)));
    }

    fn invalid_declarator(
        &mut self,
        context: Context,
        target: Node<'a>,
        definition: Node<'a>,
        is_override: bool,
    ) {
        // An unclosed `[` extends into the next declaration, and has already been reported.
        if !target.descendants().any(|it| it.rule == Rule::unclosed)
            && let Some(error) =
                self.misplaced(context, target.span(), "only a name can be declared")
            && is_override
        {
            error.help("`=` assigns to a variable only in braces");
        }
        self.mark_names_unparsed(Some(target));
        self.child_expressions(context, definition);
    }

    /// Suppresses errors about the names in `text`, which was meant to declare one of them.
    pub(super) fn mark_names_unparsed(&mut self, text: Option<Node>) {
        for name in text.into_iter().flat_map(Node::descendants).filter(|it| it.rule == Rule::name)
        {
            self.reader.mark_unparsed_name(name.text());
        }
    }
}

/// Returns the reason why a field cannot be declared here, if there is one.
fn misplacement(context: Context, has_siblings: bool) -> Option<&'static str> {
    let enclosure = context.enclosure;
    let reasons = [
        (enclosure.is_imperative, "cannot be declared in braces"),
        (enclosure.is_in_issue, "cannot be declared in an issue"),
        (enclosure.is_in_claim, "cannot be declared in a claim"),
        (enclosure.is_guarded, "cannot be declared in a sentence that an issue guards"),
        (has_siblings, "must be alone in its sentence"),
    ];
    let reason = reasons.into_iter().find(|(applies, _)| *applies);
    reason.filter(|_| !enclosure.is_clause_content).map(|(_, reason)| reason)
}
