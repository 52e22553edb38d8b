//! Checks the program's own `type` and `native` declarations, which are output unchanged.

use purview_core::source::span::Span;
use rustc_hash::FxHashSet;

use super::Elaborator;
use super::entity::{Entity, is_builtin_type};
use super::names::is_valid;
use crate::assemble::tree::FunctionKind;
use crate::shared::rule::Cjass;

impl Elaborator<'_, '_> {
    pub(super) fn handle_types(&mut self) {
        let (tree, text) = (self.model.tree, self.model.text);
        let own = || tree.handle_types.iter().filter(|it| !it.is_api);
        let mut declared_later: FxHashSet<&str> = own().map(|it| &text[it.name]).collect();
        for declared in own() {
            self.check_name(declared.name);
            self.check_game_name(declared.name);
            let parent = &text[declared.parent.span];
            let is_not_handle = (is_builtin_type(parent) && parent != "handle")
                || parent == "key"
                || self
                    .model
                    .entity(declared.parent.use_id)
                    .is_some_and(|it| it != Entity::HandleType);
            if is_not_handle || (declared_later.contains(parent) && !self.model.is_api_name(parent))
            {
                let message =
                    format!("`{parent}` is not a handle type that is declared above this line");
                self.error(Cjass::TypeMismatch, declared.parent.span, message);
            }
            declared_later.remove(&text[declared.name]);
        }
    }

    pub(super) fn natives(&mut self) {
        let (tree, text) = (self.model.tree, self.model.text);
        for native in tree
            .functions
            .values()
            .iter()
            .filter(|it| matches!(it.kind, FunctionKind::Native) && !it.is_api)
        {
            self.check_game_name(native.signature.name);
            let mut names = FxHashSet::default();
            for parameter in &native.signature.parameters {
                let name = &text[parameter.name];
                self.check_name(parameter.name);
                if !names.insert(name) {
                    self.error(
                        Cjass::Syntax,
                        parameter.name,
                        format!("this native has two parameters named `{name}`"),
                    );
                }
            }
        }
    }

    /// The game finds types and natives by name, so an invalid name cannot be fixed by renaming.
    fn check_game_name(&mut self, name: Span) {
        if !is_valid(&self.model.text[name]) {
            self.error(
                Cjass::ReservedName,
                name,
                "the name of a type or native cannot start or end with `_`",
            );
        }
    }
}
