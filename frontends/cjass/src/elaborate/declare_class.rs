//! Describes a struct, an interface or a dynamic array to the core.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Link};
use purview_core::source::span::Span;

use super::declare::Declarer;
use super::entity::{Builtin, Entity, member_key};
use crate::assemble::tree::{ClassId, FunctionKind};
use crate::syntax::ast::{self, FunctionId, Ident};
use crate::syntax::line::ClassKind;

impl Declarer<'_> {
    pub(super) fn class(&mut self, id: ClassId) {
        let (mut header, access) =
            (self.tree.classes[id].header.clone(), self.tree.classes[id].access);
        let declaration =
            self.begin_global(header.name, DeclarationKind::Type, access, Entity::Class(id));
        self.builder.end_declaration();
        match &mut header.kind {
            ClassKind::Struct { parent: Some(name) }
            | ClassKind::DynamicArray { element: name } => self.use_type(name),
            ClassKind::FunctionInterface(signature) => {
                signature.parameters.iter_mut().for_each(|it| self.use_type(&mut it.type_name));
                signature.returns.iter_mut().for_each(|it| self.use_type(it));
            }
            _ => {}
        }
        let class = self.builder.open(ConstructKind::Class, header.name);
        self.open.push(None);
        let methods = self.tree.classes[id].methods.iter().map(|it| &self.tree.functions[*it]);
        self.method_keys = methods.map(|it| member_key(self.text, &it.signature)).collect();
        self.builder.link(Link::Members { class, declaration });
        if let ClassKind::Struct { parent: Some(Ident { use_id: Some(parent), .. }) } = header.kind
        {
            self.builder.link(Link::Inherits { class, parent });
        }
        header.sizes.iter_mut().for_each(|size| self.expr(size, Access::Read));
        for instance in self.tree.classes[id].module_instances.clone() {
            let module = self.tree.module_instances[instance].module;
            self.tree.module_instances[instance].construct =
                Some(self.builder.open(ConstructKind::Template, module));
            self.builder.close(module);
        }
        for &builtin in Builtin::of(&header.kind) {
            if !self.declares(id, builtin.into()) {
                let access =
                    if builtin.is_private() { ast::Access::Private } else { ast::Access::Unmarked };
                let kind = if builtin.is_value() {
                    DeclarationKind::Variable
                } else {
                    DeclarationKind::Function
                };
                self.begin_member(
                    builtin.into(),
                    header.name,
                    kind,
                    access,
                    Entity::Builtin(id, builtin),
                );
                self.builder.end_declaration();
            }
        }
        (self.tree.classes[id].header, self.tree.classes[id].construct) = (header, Some(class));
    }

    /// Whether the class itself declares a member `key`, not counting a module's private members.
    fn declares(&self, class: ClassId, key: &str) -> bool {
        let (tree, class) = (&*self.tree, &self.tree.classes[class]);
        let belongs_to_class = |name: Span, access| {
            access != ast::Access::Private
                || tree.module_instance_at(name).is_none()
                || matches!(key, "create" | "destroy")
        };
        let is_declaration = |id: &&FunctionId| {
            !matches!(tree.functions[**id].kind, FunctionKind::Abstract) || key != "create"
        };
        let mut methods =
            class.methods.iter().filter(is_declaration).map(|it| &tree.functions[*it].signature);
        let mut variables = class.variables.iter().map(|it| &tree.variables[*it].variable);
        methods.any(|it| {
            member_key(self.text, it) == key && belongs_to_class(it.name, it.modifiers.access)
        }) || variables
            .any(|it| &self.text[it.name] == key && belongs_to_class(it.name, it.modifiers.access))
    }
}
