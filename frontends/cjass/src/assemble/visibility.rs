//! Describes `private`, `public` and `keyword` to the core.

use std::borrow::Cow;

use purview_core::program::{DeclarationId, DeclarationKind, ProgramBuilder, Visibility};
use purview_core::source::span::Span;

use crate::syntax::ast::Access;

/// The name under which a module is declared. It differs so that a struct can share the name.
pub(crate) fn module_key(name: &str) -> Cow<'_, str> {
    format!("module {name}").into()
}

pub(crate) fn plain_key(name: &str) -> Cow<'_, str> {
    name.into()
}

/// Begins a declaration inside the namespaces of `path`. A public one also gets its prefixed names,
/// such as `Library_name`. `key` maps a name to the one that the core sees.
pub(crate) fn begin_declaration(
    builder: &mut ProgramBuilder,
    name: &str,
    span: Span,
    kind: DeclarationKind,
    access: Access,
    path: &[&str],
    key: fn(&str) -> Cow<'_, str>,
) -> DeclarationId {
    if path.is_empty() || !matches!(access, Access::Private | Access::Public) {
        return builder.begin_declaration(&key(name), span, kind, Visibility::Public);
    }
    let declaration = builder.begin_declaration(&key(name), span, kind, Visibility::Restricted);
    if access == Access::Public && name == "InitTrig" {
        builder.alias(declaration, &format!("InitTrig_{}", path.join("_")), path.len());
    }
    if access == Access::Public {
        for levels in 1..=path.len() {
            builder.alias(
                declaration,
                &key(&format!("{}_{name}", path[path.len() - levels..].join("_"))),
                levels,
            );
        }
    }
    declaration
}

/// Describes `keyword name`, which may refer to a module or to anything else.
pub(crate) fn forward_declare(builder: &mut ProgramBuilder, name: &str) {
    builder.forward(name);
    builder.forward(&module_key(name));
}
