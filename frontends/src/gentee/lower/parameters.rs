//! The list of parameters in a function's header.

use std::borrow::Cow;

use purview_core::program::Access;

use super::{Identifier, Lowering};
use crate::gentee::syntax::{Pair, Pairs, Rule, is_identifier};

pub(super) struct Parameter<'t> {
    pub(super) identifier: Identifier<'t>,
    /// Without dimensions or the type of its items, which overloads ignore.
    pub(super) type_name: Cow<'t, str>,
}

impl Lowering<'_> {
    /// Lowers the types in a list of parameters, and gives the parameters.
    pub(super) fn parameters<'t>(&mut self, list: Pair<'t>) -> Vec<Parameter<'t>> {
        let (mut parameters, mut parts) = (Vec::<Parameter>::new(), list.into_inner());
        let (mut group_type, mut needs_type, mut follows_type) = (Cow::default(), true, false);
        while let Some(part) = parts.next() {
            if part.as_rule() == Rule::comma {
                needs_type = true;
                continue;
            } else if !is_identifier(&part) {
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
                group_type = identifier.name;
            } else {
                parameters.push(Parameter { identifier, type_name: group_type.clone() });
            }
        }
        parameters
    }

    /// Whether a name follows `first`, which stands where a type must.
    fn has_parameter(&mut self, first: &Identifier, rest: &Pairs) -> bool {
        let has_parameter = rest.peek().is_some_and(|it| is_identifier(&it));
        if !has_parameter {
            let message = format!("expected a type and a name, found only `{}`", first.name);
            self.reading
                .syntax_error(first.span, message)
                .help("parameters that share a type have no comma between them: `( uint a b )`");
        }
        has_parameter
    }
}
