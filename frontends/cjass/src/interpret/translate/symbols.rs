//! Maps the globals and functions of the lowered script to the names that the user knows.

use ecow::{EcoString, eco_format};
use purview_core::evaluate::RuntimeError;
use purview_core::program::DeclarationId;
use purview_core::resolve::Resolution;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assemble::tree::{FunctionKind, Owner, Storage};
use crate::elaborate::model::Model;
use crate::interpret::unsupported;
use crate::ir::Script;
use crate::syntax::ast::Access;

/// The symbols, by their names in the script.
pub(super) type Symbols = FxHashMap<EcoString, Symbol>;

#[derive(Default)]
pub(super) struct Symbol {
    pub(super) spelling: EcoString,
    /// The span of the name in the source. It is empty for a generated symbol.
    pub(super) span: Span,
    /// The end of a function.
    pub(super) closer: Span,
    pub(super) is_lambda: bool,
    /// The static whose initial value this global holds.
    pub(super) static_declaration: Option<DeclarationId>,
}

pub(super) fn collect(model: &Model, scripts: [&Script; 2]) -> Result<Symbols, RuntimeError> {
    let mut symbols = Symbols::default();
    for Script { globals, functions, .. } in scripts {
        for name in globals.iter().map(|it| &it.name).chain(functions.iter().map(|it| &it.name)) {
            // No name in the program has a space, so this cannot collide with one under any policy.
            let spelling = eco_format!("{name} {}", symbols.len());
            symbols.entry(name.clone()).or_insert(Symbol { spelling, ..Symbol::default() });
        }
    }
    let (undeclared, mut used_spellings) = (implicit_globals(model), FxHashSet::default());
    let mut name = |symbol: &mut Symbol, span: Span, owner: Owner, access: Access| {
        let identifier = &model.text[span];
        if symbol.span != Span::default() {
            return Err(unsupported(
                span,
                format_args!("a second global or function `{identifier}`"),
            ));
        }
        let spelling = match (owner.class, owner.namespace) {
            (Some(class), _) => {
                eco_format!("{}.{identifier}", &model.text[model.tree.classes[class].header.name])
            }
            (_, Some(namespace)) if matches!(access, Access::Private | Access::Public) => {
                eco_format!("{}.{identifier}", model.tree.namespaces[namespace].path)
            }
            _ if undeclared.contains(identifier) => eco_format!("declared {identifier}"),
            _ => identifier.into(),
        };
        if used_spellings.insert(spelling.clone()) {
            symbol.spelling = spelling;
        }
        symbol.span = span;
        Ok(())
    };
    for (id, stored) in model.tree.variables.iter() {
        let (Some(symbol), variable) =
            (symbols.get_mut(&model.variables[id].name), &stored.variable)
        else {
            continue;
        };
        match stored.kind {
            Storage::Global | Storage::StaticMember => {
                name(symbol, variable.name, stored.owner, variable.modifiers.access)?
            }
            Storage::Static => symbol.static_declaration = variable.declaration,
            Storage::Api | Storage::Field => {}
        }
    }
    for (id, function) in model.tree.functions.iter().filter(|(_, it)| !it.is_provided_by_game()) {
        let (Some(symbol), signature) =
            (symbols.get_mut(&model.functions[id].name), &function.signature)
        else {
            continue;
        };
        match function.kind {
            FunctionKind::Injection(_) => continue,
            FunctionKind::Lambda => (symbol.span, symbol.is_lambda) = (signature.name, true),
            _ => name(symbol, signature.name, function.owner, signature.modifiers.access)?,
        }
        symbol.closer = function.body.closer;
    }
    Ok(symbols)
}

/// The names that the other policy makes implicit globals. Declared globals must not capture them.
fn implicit_globals<'a>(model: &Model<'a>) -> FxHashSet<&'a str> {
    let Some(rebinding) = model.rebinding else { return FxHashSet::default() };
    let program = &rebinding.resolved.graph.program;
    (rebinding.changed.iter())
        .filter(|it| rebinding.resolved.resolution(**it) == Resolution::ImplicitGlobal)
        .map(|it| program.spelling(program.uses[*it].name))
        .collect()
}
