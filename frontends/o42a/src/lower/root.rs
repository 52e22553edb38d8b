//! Declares what the root object and the imports give to a file without a title.

use indexmap::IndexMap;
use purview_core::policy::EqualNames;
use purview_core::program::{
    ConstructId, ConstructKind, DeclarationId, DeclarationKind, Link, Origin, Visibility,
};
use purview_core::source::span::Span;

use super::Lowering;
use crate::assignments::Definition;
use crate::imports::Import;
use crate::library::Known;
use crate::syntax::{Rule, Tree};
use crate::{imports, library};

impl Lowering<'_, '_, '_> {
    pub(super) fn declare_known_objects(&mut self, tree: &Tree, at: Span) {
        let (mut modules, mut objects) = (IndexMap::new(), IndexMap::new());
        for statement in tree.all().filter(|it| it.rule == Rule::statement) {
            if imports::overrun(statement).is_some() {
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
                let message = "the names that this imports are not known".into();
                self.reader.skip_include(statement.span(), message);
            }
        }
        // Objects that the text never mentions would only clutter the program.
        let text = tree.input.text.to_ascii_lowercase();
        let has_literals = tree.all().any(|it| matches!(it.rule, Rule::number | Rule::string));
        for known in modules.values().copied().flatten().chain(library::ROOT) {
            if known.name.split([' ', '-']).all(|word| text.contains(word))
                || (has_literals && matches!(known.name, "number" | "string"))
            {
                objects.entry(known.name.into()).or_insert(known.fields);
            }
        }
        self.reader.builder.origin = Origin::Assumed;
        for (name, fields) in objects {
            let class = self.declare_known(&name, fields, at);
            self.known_classes.extend(class.map(|it| (name.to_string(), it)));
            self.notes.known.insert(name.into());
        }
        self.reader.builder.origin = Origin::Program;
    }

    /// Gives the object with its class, if its fields are known.
    fn declare_known(
        &mut self,
        name: &str,
        fields: Option<&[Known]>,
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
            fields.iter().for_each(|field| _ = self.declare_known(field.name, field.fields, at));
            self.reader.builder.close(at);
            self.reader.builder.link(Link::Members { class, declaration });
            self.notes.assignments.definitions.push((declaration, Definition::Value));
            class
        });
        self.reader.builder.end_declaration();
        Some((declaration, class?))
    }
}
