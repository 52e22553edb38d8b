//! Locals, fields, overrides and adapters.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Link, LinkTarget, Operation, Qualifier,
    UseId, Visibility,
};

use super::expressions::{Implied, Value, start_of_bodies};
use super::flow::Flow;
use super::{Base, Context, Lowering};
use crate::code::Step;
use crate::library::Builtin;
use crate::syntax::{Node, Rule};

/// The left side of a declaration, such as `$Total`, `:Secret` or `Size @list`.
#[derive(Clone, Copy)]
pub(super) struct Declarator<'a> {
    sign: &'a str,
    pub(super) name: Node<'a>,
    declared_in: Option<Node<'a>>,
}

impl<'a> Declarator<'a> {
    pub(super) fn of(target: Node<'a>) -> Option<Self> {
        let mut parts = target.lone(Rule::reference)?.children();
        let sign = parts.take_if(Rule::scope).map_or("", Node::text);
        let (name, declared_in) = (parts.take_if(Rule::name)?, parts.take_if(Rule::declared_in));
        let is_declarable = matches!(sign, "" | "$" | ":" | "::" | "#") && parts.peek().is_none();
        is_declarable.then_some(Self { sign, name, declared_in })
    }
}

impl<'a> Lowering<'a, '_, '_> {
    pub(super) fn declaration(
        &mut self,
        context: Context,
        target: Node<'a>,
        definition: Node<'a>,
        is_shared: bool,
    ) -> Flow {
        let (declarator, is_imperative) = (Declarator::of(target), context.position.is_imperative);
        if let Some(Declarator { sign, name, declared_in: None }) = declarator
            && (sign == "$" || (sign.is_empty() && is_imperative))
        {
            if !definition.has_sign(":=") && !definition.has_sign("=") {
                self.misplaced(context, definition.first_token(), "a local is declared with `:=`");
            }
            self.local(context, name, DeclarationKind::Variable, definition.children());
            return Flow::CONDITION;
        }
        let is_override = !definition.text().starts_with(':');
        let mark = self.mark();
        match declarator {
            _ if target.rule == Rule::adapter => self.adapter(context, target, definition),
            Some(field) if is_override => self.override_field(context, field, definition),
            Some(field) => self.field(context, field, definition, Implied::Nothing),
            None => {
                self.undeclarable(context, target, definition, is_override);
                return Flow::default();
            }
        }
        // A field's definition runs when the field is asked for.
        self.reader.builder.wrap(mark, Operation::Unevaluated, target.span());
        if declarator.is_some_and(|it| it.sign == "#" || it.declared_in.is_some()) {
            self.refuse_object(context, "a field that is declared with `#` or `@`", target.span());
        }
        if let Some(fault) = misplacement(context, is_shared) {
            self.misplaced(context, target.span(), &format!("a field {fault}"));
        }
        Flow::default()
    }

    /// `name` is the `$` of an anonymous local. `parts` hold its definition.
    pub(super) fn local(
        &mut self,
        context: Context,
        name: Node<'a>,
        kind: DeclarationKind,
        parts: impl Iterator<Item = Node<'a>>,
    ) -> (DeclarationId, Value) {
        let declaration = self.reader.builder.begin_declaration(
            name.text(),
            name.span(),
            kind,
            Visibility::Public,
        );
        let mark = self.mark();
        let value = self.definition(context, parts, Implied::Nothing);
        if !value.is_literal {
            self.own(mark, Step::Local, name.span());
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
        if context.is_in_doubt {
            self.reader.mark_unparsed_name(name.text());
        }
        if implied == Implied::Nothing && context.object != context.module {
            self.propagation.inheritable.push(name.text());
        }
        let visibility = match field.sign {
            _ if implied != Implied::Nothing => Visibility::Public,
            ":" => Visibility::Private,
            "::" => Visibility::Protected,
            _ => Visibility::Public,
        };
        let kind = DeclarationKind::Field;
        let declaration =
            self.reader.builder.begin_declaration(name.text(), name.span(), kind, visibility);
        if self.is_for_run() && implied != Implied::Nothing {
            self.notes.table.overrides.insert(declaration);
        }
        let step = Step::Field(declaration);
        let mut value = self.field_definition(context, name, definition, implied, step);
        // A literal that overrides a variable is that variable's first value.
        value.definition = value.definition.filter(|_| implied == Implied::Nothing);
        if implied != Implied::Nothing {
            // It also has the fields of what it overrides.
            (value.name, value.model) = (None, None);
        }
        self.end_declaration(declaration, value);
    }

    /// An override uses the inherited field, and declares the one that takes its place.
    fn override_field(&mut self, context: Context, field: Declarator<'a>, definition: Node<'a>) {
        let Declarator { name, declared_in, .. } = field;
        self.propagation.overridden.push(name.text());
        let owner = declared_in.and_then(|it| self.type_reference(context, it));
        let is_in_clause = context.position.is_clause_content;
        let qualifier = match context.base {
            _ if declared_in.is_some() => owner.map(Qualifier::MemberOf),
            // A clause overrides a field of the object that its phrase makes.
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
                return self.values(context, definition);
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
            self.field_definition(context, name, definition, implied, Step::Adapter(None));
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
        let step = Step::Adapter(name.and_then(|it| Builtin::named(&ByWords.fold(it.text()))));
        self.field_definition(context, adapter, definition, implied, step);
    }

    fn field_definition(
        &mut self,
        context: Context,
        name: Node,
        definition: Node<'a>,
        implied: Implied,
        step: Step,
    ) -> Value {
        let mut expressions = definition.children().filter(|it| it.rule == Rule::expression);
        let only = expressions.next().filter(|_| expressions.next().is_none());
        let context = Context { member_start: only.and_then(start_of_bodies), ..context };
        // There the clause has already put the object's locals out of reach.
        if context.position.is_clause_content {
            return self.definition(context, definition.children(), implied);
        }
        let construct = self.reader.builder.open(ConstructKind::FieldDefinition, name.span());
        let mark = self.mark();
        let value = self.definition(context, definition.children(), implied);
        if let (Step::Adapter(Some(adapted)), Some(class)) = (&step, self.class_notes(context)) {
            class.adapters.push((*adapted, construct));
        }
        self.form(mark, step, name.span());
        self.reader.builder.close(definition.last_character());
        value
    }

    /// A definition, with the second value that `type = value` has.
    fn definition(
        &mut self,
        context: Context,
        parts: impl Iterator<Item = Node<'a>>,
        implied: Implied,
    ) -> Value {
        let mut expressions = parts.filter(|it| it.rule == Rule::expression);
        let mark = self.mark();
        let first = expressions.next().map(|it| self.defining_expression(context, it, implied));
        let second = expressions.next();
        if let Some(second) = second {
            self.expression(context, second);
            self.form(mark, Step::Initial, second.span());
        }
        first.filter(|_| second.is_none()).unwrap_or_default()
    }

    fn end_declaration(&mut self, declaration: DeclarationId, value: Value) {
        self.reader.builder.end_declaration();
        if let Some(class) = value.object {
            self.reader.builder.link(Link::Members { class, declaration });
        } else if let Some(target) = value.model.or(value.name.map(LinkTarget::Use)) {
            // A local is the very object that it names, and a field derives from that.
            let is_field = self.reader.builder.program().declarations[declaration].kind
                == DeclarationKind::Field;
            self.propagation.resembling.push((
                declaration,
                target,
                is_field || value.model.is_some(),
            ));
        }
        self.notes.assignments.definitions.extend(value.definition.map(|it| (declaration, it)));
    }

    fn undeclarable(
        &mut self,
        context: Context,
        target: Node<'a>,
        definition: Node<'a>,
        is_override: bool,
    ) {
        // A `[` that is never closed runs on into the next declaration.
        if !target.descendants().any(|it| it.rule == Rule::unclosed)
            && let Some(error) =
                self.misplaced(context, target.span(), "only a name can be declared")
            && is_override
        {
            error.help("`=` assigns to a variable only in braces");
        }
        self.doubt_names(Some(target));
        self.values(context, definition);
    }

    /// For text that was meant to declare one of its names.
    pub(super) fn doubt_names(&mut self, text: Option<Node>) {
        for name in text.into_iter().flat_map(Node::descendants).filter(|it| it.rule == Rule::name)
        {
            self.reader.mark_unparsed_name(name.text());
        }
    }
}

/// Why a field may not be declared here.
fn misplacement(context: Context, is_shared: bool) -> Option<&'static str> {
    let position = context.position;
    let faults = [
        (position.is_imperative, "cannot be declared in braces"),
        (position.is_in_issue, "cannot be declared in an issue"),
        (position.is_in_claim, "cannot be declared in a claim"),
        (position.is_guarded, "cannot be declared in a sentence that an issue guards"),
        (is_shared, "must be alone in its sentence"),
    ];
    let fault = faults.into_iter().find(|(applies, _)| *applies);
    fault.filter(|_| !position.is_clause_content).map(|(_, fault)| fault)
}
