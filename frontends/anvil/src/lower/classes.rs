//! Classes, interfaces, and the dotted names of types.

use purview_core::program::{Access, ConstructKind, DeclarationKind, Link, Qualifier, UseId};

use super::definitions::{Container, Holder};
use super::{Class, Lowering, unquoted};
use crate::syntax::{Pair, Rule};

impl<'t> Lowering<'_, 't> {
    pub(super) fn class(&mut self, head: Pair<'t>, holder: Holder) {
        let mut parts = head.into_inner();
        let Some(written) = parts.next().map(|it| it.as_str()) else { return };
        let declaration = self.declare(written, DeclarationKind::Type);
        let (mut base, mut parents) = (None, Vec::new());
        for part in parts {
            if part.as_rule() == Rule::base {
                base = part.into_inner().next().and_then(|dotted| self.entity(dotted));
                parents.extend(base);
            } else {
                parents.extend(self.entity(part));
            }
        }
        let class = self.reader.builder.open(ConstructKind::Class, self.span(written));
        self.reader.builder.link(Link::Members { class, declaration });
        for parent in parents {
            self.reader.builder.link(Link::Derives { class, parent });
        }
        self.members(Class { name: unquoted(written), construct: class, base }, holder);
        self.close();
    }

    pub(super) fn members(&mut self, class: Class<'t>, holder: Holder) {
        self.classes.push(class);
        self.definitions(Container { construct: class.construct, holder });
        self.classes.pop();
    }

    /// A dotted name that may start with `module`. Gives the use of its last name.
    pub(super) fn entity(&mut self, dotted: Pair<'t>) -> Option<UseId> {
        let mut names = dotted.into_inner();
        let (mut last, mut qualifier) = (None, None);
        if names.len() > 1 && names.peek().is_some_and(|it| it.as_str() == "module") {
            names.next();
            qualifier = self.module.map(Qualifier::Inside);
        }
        for written in names.map(|it| it.as_str()) {
            let id = self.use_name(written, Access::Type, qualifier);
            (last, qualifier) = (Some(id), Some(Qualifier::MemberOf(id)));
        }
        last
    }
}
