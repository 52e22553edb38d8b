//! Lowers the parameter list of a function header.

use purview_core::program::Access;

use super::types::{FullType, UINT};
use super::{Identifier, Lowering};
use crate::syntax::{Pair, Pairs, Rule, is_identifier};

pub(super) struct Parameter<'t> {
    pub(super) identifier: Identifier<'t>,
    pub(super) full_type: FullType,
}

impl Lowering<'_> {
    /// Records the uses of types in a parameter list, and returns the parameters.
    pub(super) fn parameters<'t>(&mut self, list: Pair<'t>) -> Vec<Parameter<'t>> {
        let (mut parameters, mut parts) = (Vec::<Parameter>::new(), list.into_inner());
        let (mut group_type, mut needs_type, mut follows_type) = (UINT, true, false);
        while let Some(part) = parts.next() {
            if part.as_rule() == Rule::comma {
                needs_type = true;
                continue;
            } else if !is_identifier(&part) {
                if let (Rule::item_type, Some(last)) = (part.as_rule(), parameters.last_mut()) {
                    last.full_type.item = Some(self.type_in(&part));
                }
                self.type_name(part);
                continue;
            }
            let identifier = self.identifier(&part);
            follows_type = match std::mem::take(&mut needs_type) {
                true => self.has_parameter(&identifier, &parts),
                false => !follows_type && self.starts_group(&identifier, &parts),
            };
            if follows_type {
                self.builder().use_name(&identifier.name, identifier.span, Access::Type);
                group_type = self.catalog.types.named(&identifier.name);
            } else {
                parameters.push(Parameter { identifier, full_type: group_type.into() });
            }
        }
        parameters
    }

    /// Whether a name follows `first`, which must be a type. Reports an error if none does.
    fn has_parameter(&mut self, first: &Identifier, rest: &Pairs) -> bool {
        let has_parameter = rest.peek().is_some_and(|it| is_identifier(&it));
        if !has_parameter {
            let message = format!("expected a type and a name, found only `{}`", first.name);
            self.reader
                .syntax_error(first.span, message)
                .help("parameters that share a type have no comma between them: `( uint a b )`");
        }
        has_parameter
    }
}
