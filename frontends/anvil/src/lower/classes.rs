//! Lowers classes, interfaces and dotted type names.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Link, Qualifier, UseId};

use super::definitions::{Container, ContainerKind};
use super::{Class, Lowering, unquoted};
use crate::syntax::{Pair, Rule};

impl<'t> Lowering<'_, 't> {
    pub(super) fn class(&mut self, header: Pair<'t>, container_kind: ContainerKind) {
        let mut parts = header.into_inner();
        let Some(source_text) = parts.next().map(|it| it.as_str()) else { return };
        let declaration = self.declare(source_text, DeclarationKind::Type);
        let (mut base, mut parents) = (None, Vec::new());
        for part in parts {
            if part.as_rule() == Rule::base_class {
                base = part.into_inner().next().and_then(|dotted_name| self.type_name(dotted_name));
                parents.extend(base);
            } else {
                parents.extend(self.type_name(part));
            }
        }
        let class = self.reader.builder.open(ConstructKind::Class, self.span(source_text));
        self.reader.builder.link(Link::Members { class, declaration });
        for parent in parents {
            self.reader.builder.link(Link::Derives { class, parent });
        }
        self.members(Class { name: unquoted(source_text), construct: class, base }, container_kind);
        self.close();
    }

    pub(super) fn members(&mut self, class: Class<'t>, container_kind: ContainerKind) {
        self.classes.push(class);
        self.definitions(Container { construct: class.construct, kind: container_kind });
        self.classes.pop();
    }

    /// Lowers a dotted name, which may start with `module`. Returns the use of its last part.
    pub(super) fn type_name(&mut self, dotted_name: Pair<'t>) -> Option<UseId> {
        let mut names = dotted_name.into_inner();
        let (mut last, mut qualifier) = (None, None);
        if names.len() > 1 && names.peek().is_some_and(|it| it.as_str() == "module") {
            names.next();
            qualifier = self.module.map(Qualifier::Inside);
        }
        for source_text in names.map(|it| it.as_str()) {
            let id = self.use_name(source_text, Access::Type, qualifier);
            (last, qualifier) = (Some(id), Some(Qualifier::MemberOf(id)));
        }
        last
    }
}
