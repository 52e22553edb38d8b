//! Lowers local scopes, `definition $ name: content`, and chains of them.

use purview_core::program::{ConstructKind, DeclarationKind};

use super::flow::FlowSummary;
use super::opcodes::Instruction;
use super::{Context, Lowering};
use crate::syntax::{Children, Node, Rule};

impl<'a> Lowering<'a, '_, '_> {
    /// `rest` is what follows the first definition. The whole chain is one block.
    pub(super) fn local_scope(
        &mut self,
        context: Context,
        first: Node<'a>,
        mut rest: Children<'a>,
    ) -> FlowSummary {
        let opener = rest.peek().unwrap_or(first).first_character();
        let closer = rest.clone().last().unwrap_or(first).last_character();
        self.reader.builder.open(ConstructKind::Block, opener);
        let (mut next, mut name, mut defined_as) = (Some(first), None, None);
        let mut innermost = None;
        while let Some(definition) = next
            && let Some(local) = rest.take_if(Rule::local)
        {
            name = local.child(Rule::name);
            let (name_node, kind) = match name {
                Some(name) => (name, DeclarationKind::Variable),
                None => (local, DeclarationKind::Anonymous),
            };
            let (declaration, value) =
                self.local(context, name_node, kind, std::iter::once(definition));
            (innermost, defined_as) = (Some(declaration), value.name);
            next = rest.take_if(Rule::expression);
        }
        let content = rest.next();
        if let Some(definition) =
            content.filter(|it| it.rule == Rule::definition && !it.has_operator("="))
        {
            let message =
                "a declaration cannot be the content of a local scope; put it in parentheses";
            self.reader.syntax_error(definition.first_token(), message);
            self.mark_names_unparsed(next);
        }
        self.reader.builder.statement();
        let flow = match (next, content) {
            (Some(expression), _) => self.expression_statement(context, expression, content),
            (None, Some(block)) if block.rule == Rule::braces => self.braces(context, block, name),
            (None, Some(block)) if block.rule == Rule::parens => self.parentheses(context, block),
            // `target $ name = value` assigns to the local's own definition.
            (None, Some(assignment)) if assignment.rule != Rule::missing => {
                self.lowered.assignments.targets.extend(defined_as);
                let mark = self.mark();
                if let Some(local) = innermost {
                    self.special_form(
                        mark,
                        Instruction::ReadLocal(local),
                        assignment.first_token(),
                    );
                }
                self.assigned_value(context, mark, assignment, assignment.first_token());
                FlowSummary::CONDITION
            }
            (None, _) => FlowSummary::default(),
        };
        self.reader.builder.close(closer);
        FlowSummary::CONDITION.then(flow)
    }
}
