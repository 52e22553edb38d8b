//! Checks the members of each struct against those of its ancestors, and resolves overrides.

use purview_core::graph::MemberLookup;
use purview_core::source::span::Span;

use super::Elaborator;
use super::entity::{Entity, member_key};
use super::model::Model;
use crate::assemble::tree::{ClassId, FunctionKind, Storage};
use crate::shared::rule::Vjass;
use crate::syntax::ast::{Access, FunctionId, VariableId};
use crate::syntax::line::ClassKind;

impl Elaborator<'_, '_> {
    pub(super) fn inheritance(&mut self) {
        let tree = self.model.tree;
        let roots: Vec<ClassId> =
            tree.classes.ids().filter(|id| self.model.classes[*id].parent.is_none()).collect();
        for class in
            roots.into_iter().flat_map(|root| self.model.with_descendants(root)).collect::<Vec<_>>()
        {
            let Some(parent) = self.model.classes[class].parent else { continue };
            tree.classes[class].variables.iter().for_each(|id| self.match_variable(*id, parent));
            tree.classes[class].methods.iter().for_each(|id| self.match_method(*id, parent));
            self.check_create(class, parent);
            if matches!(self.model.class_kind(parent), ClassKind::Interface)
                && !self.model.is_partial
            {
                self.check_implemented(class, parent);
            }
        }
    }

    /// The inherited member that a new member `name` conflicts with or overrides, and its name's
    /// span.
    fn inherited(
        &self,
        parent: ClassId,
        name: &str,
        span: Span,
        access: Access,
    ) -> Option<(Entity, Span)> {
        let is_private_to_module =
            access == Access::Private && self.model.tree.module_instance_at(span).is_some();
        match self.model.member(parent, name, None, Span::default()) {
            MemberLookup::Found(member) if member.through.is_empty() && !is_private_to_module => {
                let declared =
                    self.model.resolved.graph.program.declarations[member.declaration].span;
                Some((self.model.entities[member.declaration], declared))
                    .filter(|it| !matches!(it.0, Entity::Builtin(..)))
            }
            _ => None,
        }
    }

    fn match_variable(&mut self, id: VariableId, parent: ClassId) {
        let (tree, text) = (self.model.tree, self.model.text);
        let variable = &tree.variables[id].variable;
        let Some((entity, first)) =
            self.inherited(parent, &text[variable.name], variable.name, variable.modifiers.access)
        else {
            return;
        };
        if let Entity::Variable(old) = entity {
            let original = self.model.variables[old].redeclares.unwrap_or(old);
            let is_of_interface = tree.variables[original]
                .owner
                .class
                .is_some_and(|it| matches!(self.model.class_kind(it), ClassKind::Interface));
            let are_fields = [id, original].iter().all(|it| {
                tree.variables[*it].kind == Storage::Field && !tree.variables[*it].variable.is_array
            });
            if is_of_interface
                && are_fields
                && self.model.variables[id].ty == self.model.variables[original].ty
            {
                self.model.variables[id].name = self.model.variables[original].name.clone();
                self.model.variables[id].redeclares = Some(original);
                return;
            }
        }
        self.error(
            Vjass::Inheritance,
            variable.name,
            format!("`{}` is already a member of an ancestor", &text[variable.name]),
        )
        .related(text.locate(first), "declared here");
    }

    fn match_method(&mut self, id: FunctionId, parent: ClassId) {
        let (tree, text) = (self.model.tree, self.model.text);
        let signature = &tree.functions[id].signature;
        let key = member_key(text, signature);
        if matches!(&*key, "create" | "destroy" | "onDestroy" | "onInit") {
            return;
        }
        // A private override hides the method from member lookup, but subclasses can still override
        // it.
        let overridden = self
            .model
            .ancestry(parent)
            .filter_map(|it| self.model.own_method(it, &key))
            .find(|it| self.model.functions[*it].virtual_slot.is_some());
        let found = overridden.map(|it| (Entity::Function(it), tree.functions[it].signature.name));
        let Some((entity, first)) = found
            .or_else(|| self.inherited(parent, &key, signature.name, signature.modifiers.access))
        else {
            return;
        };
        let (message, help) = match entity {
            // This is a setter that was found under the property's plain name.
            Entity::Function(old) if member_key(text, &tree.functions[old].signature) != key => {
                return;
            }
            Entity::Function(old) if self.model.functions[old].is_virtual => {
                if signature.is_partial || self.model.can_override(id, old) {
                    let slot = self.model.functions[old].virtual_slot;
                    self.model.functions[id].virtual_slot = slot;
                    self.model.functions[id].is_virtual |= slot.is_some_and(|it| {
                        matches!(tree.functions[it].kind, FunctionKind::Abstract)
                    });
                    return;
                }
                (
                    format!("`{key}` does not match the method that it overrides"),
                    "give both the same parameters and return type",
                )
            }
            Entity::Function(old) if matches!(tree.functions[old].kind, FunctionKind::Abstract) => {
                return;
            }
            _ => (
                format!("`{key}` is already a member of an ancestor, and is not a stub"),
                match signature.modifiers.is_zinc {
                    true => {
                        "Zinc can only override a method of an interface, or a `stub` written in vJass"
                    }
                    false => "to override a method, declare the ancestor's as `stub method`",
                },
            ),
        };
        self.error(Vjass::Inheritance, signature.name, message)
            .related(text.locate(first), "declared here")
            .help(help);
    }

    fn check_create(&mut self, class: ClassId, parent: ClassId) {
        let (tree, text) = (self.model.tree, self.model.text);
        let name = tree.classes[class].header.name;
        if let Some(create) =
            self.model.own_method(parent, "create").map(|it| &tree.functions[it].signature)
            && create.modifiers.access == Access::Private
        {
            self.error(
                Vjass::Inheritance,
                name,
                format!("`{}` extends a struct whose `create` is private", &text[name]),
            )
            .related(text.locate(create.name), "declared here");
        }
        let root = &tree.classes[self.model.classes[class].root];
        let mut methods = root.methods.iter().map(|it| &tree.functions[*it]);
        if let Some(required) = methods.find(|it| {
            matches!(it.kind, FunctionKind::Abstract) && &text[it.signature.name] == "create"
        }) && let Some(own) =
            self.model.own_method(class, "create").map(|it| &tree.functions[it].signature)
            && own.parameters.len() != required.signature.parameters.len()
        {
            self.error(
                Vjass::Inheritance,
                own.name,
                "`create` must have the same parameters as the interface's `create`",
            )
            .related(text.locate(required.signature.name), "declared here");
        }
    }

    fn check_implemented(&mut self, class: ClassId, interface: ClassId) {
        let (tree, text) = (self.model.tree, self.model.text);
        let name = tree.classes[class].header.name;
        for method in tree.classes[interface].methods.iter().map(|it| &tree.functions[*it]) {
            let key = member_key(text, &method.signature);
            if method.signature.default.is_none()
                && key != "create"
                && self.model.own_method(class, &key).is_none()
            {
                self.error(
                    Vjass::Inheritance,
                    name,
                    format!(
                        "`{}` does not implement the method `{key}` of its interface",
                        &text[name]
                    ),
                )
                .related(text.locate(method.signature.name), "declared here")
                .help(match method.signature.modifiers.is_zinc {
                    true => "implement it, or give it a default in the interface, such as `= null`",
                    false => "implement it, or give it `defaults` in the interface",
                });
            }
        }
    }
}

impl Model<'_> {
    fn can_override(&self, new: FunctionId, old: FunctionId) -> bool {
        self.tree.functions[new].has_this()
            && self.functions[new].prototype.erased() == self.functions[old].prototype.erased()
    }
}
