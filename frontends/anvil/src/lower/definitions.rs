//! Lowers the definitions in modules, namespaces, classes and interfaces.

use purview_core::program::{ConstructId, ConstructKind, DeclarationKind, Initializer, Link};

use super::functions::ConstructorState;
use super::{Class, Lowering, unquoted};
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Pairs, Rule};

#[derive(Clone, Copy)]
pub(super) struct Container {
    /// For a namespace with several blocks, this is the first block.
    pub(super) construct: ConstructId,
    pub(super) kind: ContainerKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ContainerKind {
    /// A namespace or a module.
    Namespace,
    Class,
    Interface,
}

impl<'t> Lowering<'_, 't> {
    /// Lowers the next `{ ... }` as a list of definitions.
    pub(super) fn definitions(&mut self, container: Container) {
        let brace = self.input.span(self.position, self.position + 1);
        self.nested(brace, |this| this.braces(|this| this.definition(container)));
    }

    pub(super) fn definition(&mut self, container: Container) {
        let start = self.position;
        let Some(mut parts) = self.fragment(Rule::definition) else {
            return self.recover_from_invalid_definition(start, container);
        };
        let Some(definition) = parts.next_back() else { return };
        let is_static = self.modifiers(parts, definition.as_rule(), container.kind);
        self.check_placement(&definition, container.kind);
        match definition.as_rule() {
            Rule::function_header => self.function_definition(definition, container, is_static),
            Rule::variables => {
                let is_per_instance = container.kind == ContainerKind::Class && !is_static;
                self.variables(definition, DeclarationKind::Variable, is_per_instance);
            }
            Rule::constants => self.variables(definition, DeclarationKind::Constant, false),
            Rule::class_header => self.class(definition, ContainerKind::Class),
            Rule::interface_header => self.class(definition, ContainerKind::Interface),
            Rule::namespace_header => {
                let Some(dotted_name) = definition.into_inner().next() else { return };
                self.namespace(dotted_name.into_inner(), container.construct);
            }
            Rule::import => self.import(definition, container.construct),
            _ => self.definitions(container),
        }
    }

    /// Checks the modifiers, and returns whether they include `static`.
    fn modifiers(
        &mut self,
        modifiers: Pairs<'t>,
        rule: Rule,
        container_kind: ContainerKind,
    ) -> bool {
        let mut is_static = false;
        for modifier in modifiers.map(|it| it.as_str()) {
            let message = match (modifier, rule, container_kind) {
                ("synchronized", Rule::function_header, _) => continue,
                ("synchronized", ..) => "only a function can be `synchronized`",
                _ if std::mem::replace(&mut is_static, true) => "`static` is repeated",
                (_, _, ContainerKind::Namespace) => {
                    "`static` is allowed only on the members of a class"
                }
                (_, Rule::constants, _) => "a constant is already shared, and cannot be `static`",
                (_, Rule::variables, ContainerKind::Interface) => {
                    "a variable of an interface is already shared, and cannot be `static`"
                }
                _ => continue,
            };
            self.reader.syntax_error(self.span(modifier), message);
        }
        is_static
    }

    fn check_placement(&mut self, definition: &Pair<'t>, container_kind: ContainerKind) {
        let message = match (definition.as_rule(), container_kind) {
            (Rule::module_header, _) => {
                "`module` must be at the start of the file, and enclose all of it"
            }
            (Rule::namespace_header, ContainerKind::Class) => "a class cannot contain a namespace",
            (Rule::namespace_header, ContainerKind::Interface) => {
                "an interface cannot contain a namespace"
            }
            (Rule::interface_header, ContainerKind::Class) => "a class cannot contain an interface",
            (Rule::class_header, ContainerKind::Interface) => "an interface cannot contain a class",
            _ => return,
        };
        self.reader.syntax_error(self.span(word_at(definition.as_str(), 0)), message);
    }

    fn variables(&mut self, list: Pair<'t>, kind: DeclarationKind, is_per_instance: bool) {
        for variable in list.into_inner() {
            let mut parts = variable.into_inner();
            let Some(name) = parts.next() else { continue };
            let declaration = self.begin_declaration(name.as_str(), kind);
            (self.has_instance, self.is_computed) = (is_per_instance, false);
            let initializer = parts.next().map(|value| {
                self.expression(value);
                if self.is_computed { Initializer::Computed } else { Initializer::Constant }
            });
            let declared = self.reader.builder.declaration_mut(declaration);
            (declared.is_per_instance, declared.initializer) = (is_per_instance, initializer);
            self.reader.builder.end_declaration();
        }
    }

    /// Opens a namespace inside `parent` for each remaining part of a dotted name.
    fn namespace(&mut self, mut names: Pairs<'t>, parent: ConstructId) {
        let Some(source_text) = names.next().map(|it| it.as_str()) else {
            return self
                .definitions(Container { construct: parent, kind: ContainerKind::Namespace });
        };
        let (key, span) = ((parent, unquoted(source_text)), self.span(source_text));
        let first = match self.namespaces.get(&key) {
            Some(&first) => {
                self.reader.builder.reopen(first, span);
                first
            }
            None => {
                let declaration = self.declare(source_text, DeclarationKind::Namespace);
                let class = self.reader.builder.open(ConstructKind::Namespace, span);
                self.reader.builder.link(Link::Members { class, declaration });
                self.namespaces.insert(key, class);
                class
            }
        };
        match names.peek() {
            Some(_) => self.nested(span, |this| this.namespace(names, first)),
            None => self.namespace(names, first),
        }
        self.close();
    }

    /// After an invalid header, lowers the block if the first word shows what kind of block it is.
    fn recover_from_invalid_definition(&mut self, start: usize, container: Container) {
        if !self.next_byte_is(b'{') {
            return;
        }
        let first = word_at(self.text, start);
        let opener = self.span(first);
        let (kind, container_kind) = match first {
            "function" | "static" | "synchronized" => {
                self.has_instance = container.kind != ContainerKind::Namespace;
                return self.function(opener, None, ConstructorState::NotConstructor);
            }
            "class" => (ConstructKind::Class, ContainerKind::Class),
            "interface" => (ConstructKind::Class, ContainerKind::Interface),
            "namespace" => (ConstructKind::Namespace, ContainerKind::Namespace),
            _ => return self.skip_block(),
        };
        let construct = self.reader.builder.open(kind, opener);
        self.reader.builder.link(Link::UnknownMembers { construct });
        match container_kind {
            ContainerKind::Namespace => {
                self.definitions(Container { construct, kind: container_kind })
            }
            _ => self.members(Class { name: "", construct, base: None }, container_kind),
        }
        self.close();
    }
}
