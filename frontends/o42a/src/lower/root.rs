//! Declares the objects that a file without a title gets from the root and from its imports.

use indexmap::IndexMap;
use purview_core::policy::EqualNames;
use purview_core::program::{
    ConstructId, ConstructKind, DeclarationId, DeclarationKind, Link, Origin, Visibility,
};
use purview_core::source::span::Span;

use super::assignment_targets::Definition;
use super::imports::Import;
use super::library::LibraryObject;
use super::{Lowering, imports, library};
use crate::syntax::{Rule, Tree};

impl Lowering<'_, '_, '_> {
    pub(super) fn declare_library_objects(&mut self, tree: &Tree, at: Span) {
        let (mut modules, mut objects) = (IndexMap::new(), IndexMap::new());
        for statement in tree.all().filter(|it| it.rule == Rule::statement) {
            if imports::missing_period(statement).is_some() {
                self.reader.builder.mark_unreadable_include();
                continue;
            }
            let is_known = match Import::of(statement) {
                None => true,
                Some(Import::Namespace { module }) => module
                    .map(str::to_lowercase)
                    .and_then(|name| library::module(&name).map(|it| modules.insert(name, it)))
                    .is_some(),
                Some(Import::Object { name }) => {
                    name.map(|name| objects.insert(EqualNames::ByWords.fold(name), None)).is_some()
                }
            };
            if !is_known {
                let message = "the names that this import provides are unknown".into();
                self.reader.skip_include(statement.span(), message);
            }
        }
        // Objects that the text never mentions would only clutter the program.
        let text = tree.input.text.to_ascii_lowercase();
        let has_literals = tree.all().any(|it| matches!(it.rule, Rule::number | Rule::string));
        for object in modules.values().copied().flatten().chain(library::ROOT) {
            if object.name.split([' ', '-']).all(|word| text.contains(word))
                || (has_literals && matches!(object.name, "number" | "string"))
            {
                objects.entry(object.name.into()).or_insert(object.fields);
            }
        }
        self.reader.builder.origin = Origin::Assumed;
        for (name, fields) in objects {
            let class = self.declare_library_object(&name, fields, at);
            self.library_classes.extend(class.map(|it| (name.to_string(), it)));
            self.lowered.library_names.insert(name.into());
        }
        self.reader.builder.origin = Origin::Program;
    }

    /// Declares one library object. Returns its declaration and class if its fields are known.
    fn declare_library_object(
        &mut self,
        name: &str,
        fields: Option<&[LibraryObject]>,
        at: Span,
    ) -> Option<(DeclarationId, ConstructId)> {
        let declaration = self.reader.builder.begin_declaration(
            name,
            at,
            DeclarationKind::Field,
            Visibility::Public,
        );
        let class = fields.map(|fields| {
            let class = self.reader.builder.open(ConstructKind::Class, at);
            fields
                .iter()
                .for_each(|field| _ = self.declare_library_object(field.name, field.fields, at));
            self.reader.builder.close(at);
            self.reader.builder.link(Link::Members { class, declaration });
            self.lowered.assignments.definitions.push((declaration, Definition::Value));
            class
        });
        self.reader.builder.end_declaration();
        Some((declaration, class?))
    }
}
