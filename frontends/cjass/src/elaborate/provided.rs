//! The program's own `type` and `native` lines, which reach the game as they are written.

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
        let mut below: FxHashSet<&str> = own().map(|it| &text[it.name]).collect();
        for declared in own() {
            self.check_name(declared.name);
            self.check_kept_name(declared.name);
            let parent = &text[declared.parent.span];
            let is_no_handle = (is_builtin_type(parent) && parent != "handle")
                || parent == "key"
                || self
                    .model
                    .entity(declared.parent.use_id)
                    .is_some_and(|it| it != Entity::HandleType);
            if is_no_handle || (below.contains(parent) && !self.model.is_api_name(parent)) {
                let message =
                    format!("`{parent}` is not a handle type that is declared above this line");
                self.error(Cjass::TypeMismatch, declared.parent.span, message);
            }
            below.remove(&text[declared.name]);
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
            self.check_kept_name(native.signature.name);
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

    /// The game knows these by name, so they cannot be renamed as variables are.
    fn check_kept_name(&mut self, name: Span) {
        if !is_valid(&self.model.text[name]) {
            self.error(
                Cjass::ReservedName,
                name,
                "the name of a type or native cannot start or end with `_`",
            );
        }
    }
}
