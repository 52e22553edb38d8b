//! How `private`, `public` and `keyword` are put to the core.

use purview_core::program::{DeclarationId, DeclarationKind, ProgramBuilder, Visibility};
use purview_core::source::span::Span;

use crate::syntax::ast::Access;

/// Modules have names of their own, which clash with no struct's.
pub(crate) fn module_key(name: &str) -> String {
    format!("module {name}")
}

/// Starts a declaration in the namespaces of `path`. `key` gives the core's name for a name.
pub(crate) fn begin(
    builder: &mut ProgramBuilder,
    name: &str,
    span: Span,
    kind: DeclarationKind,
    access: Access,
    path: &[&str],
    key: impl Fn(&str) -> String,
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

pub(crate) fn announce(builder: &mut ProgramBuilder, name: &str) {
    builder.forward(name);
    builder.forward(&module_key(name));
}
