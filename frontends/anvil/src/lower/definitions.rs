//! What modules, namespaces, classes and interfaces hold.

use purview_core::program::{ConstructId, ConstructKind, DeclarationKind, Initializer, Link};

use super::functions::Construction;
use super::{Class, Lowering, unquoted};
use crate::syntax::lexer::word_at;
use crate::syntax::{Pair, Pairs, Rule};

#[derive(Clone, Copy)]
pub(super) struct Container {
    /// For a namespace, its first part.
    pub(super) construct: ConstructId,
    pub(super) holder: Holder,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    /// A module too.
    Namespace,
    Class,
    Interface,
}

impl<'t> Lowering<'_, 't> {
    /// The braces that are next.
    pub(super) fn definitions(&mut self, container: Container) {
        let brace = self.input.span(self.at, self.at + 1);
        self.nested(brace, |this| this.braces(|this| this.definition(container)));
    }

    pub(super) fn definition(&mut self, container: Container) {
        let start = self.at;
        let Some(mut parts) = self.piece(Rule::definition) else {
            return self.after_broken_definition(start, container);
        };
        let Some(definition) = parts.next_back() else { return };
        let is_static = self.modifiers(parts, definition.as_rule(), container.holder);
        self.check_place(&definition, container.holder);
        match definition.as_rule() {
            Rule::function_head => self.defined_function(definition, container, is_static),
            Rule::variables => {
                let is_per_instance = container.holder == Holder::Class && !is_static;
                self.variables(definition, DeclarationKind::Variable, is_per_instance);
            }
            Rule::constants => self.variables(definition, DeclarationKind::Constant, false),
            Rule::class_head => self.class(definition, Holder::Class),
            Rule::interface_head => self.class(definition, Holder::Interface),
            Rule::namespace_head => {
                let Some(dotted) = definition.into_inner().next() else { return };
                self.namespace(dotted.into_inner(), container.construct);
            }
            Rule::import => self.import(definition, container.construct),
            _ => self.definitions(container),
        }
    }

    /// Returns whether `static` is among them.
    fn modifiers(&mut self, modifiers: Pairs<'t>, rule: Rule, holder: Holder) -> bool {
        let mut is_static = false;
        for modifier in modifiers.map(|it| it.as_str()) {
            let complaint = match (modifier, rule, holder) {
                ("synchronized", Rule::function_head, _) => continue,
                ("synchronized", ..) => "only a function can be `synchronized`",
                _ if std::mem::replace(&mut is_static, true) => "`static` is written twice",
                (_, _, Holder::Namespace) => "`static` is only for the members of a class",
                (_, Rule::constants, _) => "a constant is shared already, and takes no `static`",
                (_, Rule::variables, Holder::Interface) => {
                    "a variable of an interface is shared already, and takes no `static`"
                }
                _ => continue,
            };
            self.reader.syntax_error(self.span(modifier), complaint);
        }
        is_static
    }

    fn check_place(&mut self, definition: &Pair<'t>, holder: Holder) {
        let complaint = match (definition.as_rule(), holder) {
            (Rule::module_head, _) => "`module` can only start a file, and holds all of it",
            (Rule::namespace_head, Holder::Class) => "a class cannot hold a namespace",
            (Rule::namespace_head, Holder::Interface) => "an interface cannot hold a namespace",
            (Rule::interface_head, Holder::Class) => "a class cannot hold an interface",
            (Rule::class_head, Holder::Interface) => "an interface cannot hold a class",
            _ => return,
        };
        self.reader.syntax_error(self.span(word_at(definition.as_str(), 0)), complaint);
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

    /// `names` are what is left of the dotted name, inside `parent`.
    fn namespace(&mut self, mut names: Pairs<'t>, parent: ConstructId) {
        let Some(written) = names.next().map(|it| it.as_str()) else {
            return self.definitions(Container { construct: parent, holder: Holder::Namespace });
        };
        let (key, span) = ((parent, unquoted(written)), self.span(written));
        let first = match self.namespaces.get(&key) {
            Some(&first) => {
                self.reader.builder.reopen(first, span);
                first
            }
            None => {
                let declaration = self.declare(written, DeclarationKind::Namespace);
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

    /// Reads the block of a broken head, as far as its first word tells what that holds.
    fn after_broken_definition(&mut self, start: usize, container: Container) {
        if !self.is_next(b'{') {
            return;
        }
        let first = word_at(self.text, start);
        let opener = self.span(first);
        let (kind, holder) = match first {
            "function" | "static" | "synchronized" => {
                self.has_instance = container.holder != Holder::Namespace;
                return self.function(opener, None, Construction::None);
            }
            "class" => (ConstructKind::Class, Holder::Class),
            "interface" => (ConstructKind::Class, Holder::Interface),
            "namespace" => (ConstructKind::Namespace, Holder::Namespace),
            _ => return self.skip_block(),
        };
        let construct = self.reader.builder.open(kind, opener);
        self.reader.builder.link(Link::UnknownMembers { construct });
        match holder {
            Holder::Namespace => self.definitions(Container { construct, holder }),
            _ => self.members(Class { name: "", construct, base: None }, holder),
        }
        self.close();
    }
}
