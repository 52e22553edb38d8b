//! Lowers the `type` command and the uses of types.

use ecow::EcoString;
use purview_core::program::{Access, ConstructKind, DeclarationKind, Link, Operation, UseId};

use super::blocks::Content;
use super::types::TypeId;
use super::variables::Storage;
use super::{Identifier, Lowering, host};
use crate::syntax::{Cursor, Pair, Rule, is_identifier};

impl Lowering<'_> {
    pub(super) fn type_command(&mut self, cursor: &mut Cursor) {
        let (mark, keyword) = (self.mark(), cursor.word_span());
        let (name, owner) =
            self.read(cursor, Rule::type_header, Self::type_header).flatten().unzip();
        if name.is_none() {
            self.builder().open(ConstructKind::Class, keyword);
        }
        let closer = self.block(cursor, name.is_some(), Content::Entries, |this, cursor, _| {
            this.read(cursor, Rule::variables, |this, pair| {
                this.variables(pair, Storage::Field(owner))
            });
        });
        self.builder().close(closer);
        if let Some(name) = name {
            self.builder().end_declaration();
            self.types.declare(&name, self.visibility);
        }
        self.wrap(mark, Operation::Unevaluated, keyword);
    }

    /// Begins the declaration and opens its class.
    fn type_header(&mut self, header_pair: Pair) -> Option<(EcoString, TypeId)> {
        let mut parts = header_pair.into_inner();
        let Identifier { name, span } = self.identifier(&parts.next()?);
        if host::TYPES.contains(&&*name) {
            self.reader.error("redeclaration", span, format!("`{name}` is a built-in type"));
        }
        let (mut parent, mut item_types) = (None, Vec::new());
        let (mut inherited, mut is_protected) = (None, false);
        for mut attribute in parts.map(Pair::into_inner) {
            match (attribute.next().map(|it| it.as_str()), attribute.next()) {
                (Some("inherit"), Some(value)) => {
                    inherited = Some(self.type_in(&value));
                    parent = self.type_name(value);
                }
                (Some("protected"), _) => is_protected = true,
                (_, value) => item_types.extend(value),
            }
        }
        let ty = match self.is_in_library {
            true => self.catalog.types.declare_in_library(&name, inherited),
            false => self.catalog.types.declare(&name, inherited),
        };
        if let Some(first) = item_types.first() {
            let item = if first.as_str() == "this" { ty } else { self.type_in(first) };
            self.catalog.types.get_mut(ty).item = Some(item);
        }
        // The item type may be the type being declared, written as its name or as `this`.
        for item_type in
            item_types.into_iter().filter(|it| ![&*name, "this"].contains(&it.as_str()))
        {
            self.type_name(item_type);
        }
        let (builder, visibility) = (&mut self.reader.builder, self.visibility);
        let declaration = builder.begin_declaration(&name, span, DeclarationKind::Type, visibility);
        let class = builder.open(ConstructKind::Class, span);
        builder.link(Link::Members { class, declaration });
        if let Some(parent) = parent {
            builder.link(Link::Inherits { class, parent });
        }
        let declared = self.catalog.types.get_mut(ty);
        (declared.class, declared.is_user_defined) = (Some(class), !self.is_in_library);
        declared.is_protected = is_protected;
        Some((name.into(), ty))
    }

    /// Records a use for each type name in `pair`. Returns the first.
    pub(super) fn type_name(&mut self, pair: Pair) -> Option<UseId> {
        if is_identifier(&pair) {
            let Identifier { name, span } = self.identifier(&pair);
            return Some(self.builder().use_name(&name, span, Access::Type));
        }
        pair.into_inner().fold(None, |first, part| first.or(self.type_name(part)))
    }
}
