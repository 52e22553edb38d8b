//! Decides which functions a run starts, and finds the one that the user named.

use ecow::EcoString;
use purview_core::evaluate::{RuntimeError, RuntimeErrorKind};
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::replacements::Replacements;
use crate::assemble::tree::{Function, FunctionKind};
use crate::elaborate::model::Model;
use crate::ir::{Script, intrinsics};
use crate::shared::spelling;
use crate::syntax::ast::FunctionId;

const MAX_LISTED: usize = 8;

/// What a run with an entry does in place of `main`. The names are those of the script.
pub(crate) struct Plan {
    pub(crate) initializers: Vec<EcoString>,
    pub(crate) entry: EcoString,
}

/// `None` for a run of `main`, which calls the initializers itself.
pub(super) fn plan(
    model: &Model,
    script: &Script,
    replacements: &Replacements,
    start: Span,
) -> Result<Option<Plan>, RuntimeError> {
    let Some(wanted) = model.config.entry else { return Ok(None) };
    let entry = model.functions[find(model, wanted, start)?].name.clone();
    let callable = script.functions.iter().filter(|it| it.parameters().next().is_none());
    let names = || callable.clone().map(|it| &it.name);
    let generated = |wanted: &str| names().find(|it| *it == wanted).cloned();
    let own_setup = replacements.targets(model).get("InitBlizzard").map(|it| (*it).clone());
    let mut initializers = Vec::from_iter(own_setup.or_else(|| generated("InitBlizzard")));
    initializers.push(intrinsics::STARTUP.into());
    if !model.config.skips_initializers {
        // The World Editor writes these two. Without them, the file holds bare triggers.
        initializers.extend(generated("InitGlobals"));
        match generated("InitCustomTriggers") {
            Some(all) => initializers.push(all),
            None => initializers.extend(names().filter(|it| it.starts_with("InitTrig_")).cloned()),
        }
    }
    initializers.retain(|it| *it != entry);
    Ok(Some(Plan { initializers, entry }))
}

/// The natives that may be stubbed, each with the type of its result.
pub(super) fn stubs(model: &Model) -> FxHashMap<EcoString, Option<EcoString>> {
    let natives = model
        .tree
        .functions
        .iter()
        .filter(|(_, it)| model.config.stubs_natives && it.is_provided_by_game());
    let stub = |(id, it): (FunctionId, &Function)| {
        (
            model.text[it.signature.name].into(),
            model.jass_result(model.functions[id].prototype.returns),
        )
    };
    natives.map(stub).collect()
}

/// `wanted` is the end of a path such as `Library.Struct.method`, or a name in the script.
fn find(model: &Model, wanted: &str, start: Span) -> Result<FunctionId, RuntimeError> {
    let error = |span, message| Err(RuntimeError::new(RuntimeErrorKind::Error, span, message));
    let own = model.tree.functions.iter().filter(|(_, it)| {
        matches!(it.kind, FunctionKind::Plain | FunctionKind::Method) && !it.is_api
    });
    let all: Vec<(FunctionId, String)> = own.map(|(id, it)| (id, path(model, it))).collect();
    let is_whole =
        |it: &&(FunctionId, String)| it.1 == wanted || model.functions[it.0].name == wanted;
    let mut found: Vec<_> = all.iter().filter(is_whole).collect();
    if found.is_empty() {
        found.extend(
            all.iter().filter(|it| it.1.strip_suffix(wanted).is_some_and(|it| it.ends_with('.'))),
        );
    }
    let name_of = |id: FunctionId| model.tree.functions[id].signature.name;
    match found[..] {
        [] => {
            let paths = all.iter().map(|it| &*it.1);
            let last = wanted.rsplit('.').next().unwrap_or(wanted);
            let close =
                spelling::closest_match(last, all.iter().map(|it| &model.text[name_of(it.0)]));
            let meant = |name| paths.clone().find(|it| it.rsplit('.').next() == Some(name));
            let meant = meant(last).or_else(|| meant(close?));
            let hint = meant.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
            let first = all.first().map_or(start, |it| name_of(it.0));
            error(first, format!("there is no function `{wanted}` to run{hint}"))
        }
        [&(id, _)] if model.tree.functions[id].has_this() => {
            error(name_of(id), format!("`{wanted}` needs an instance, so a run cannot start at it"))
        }
        [&(id, _)] if !model.functions[id].prototype.parameters.is_empty() => {
            error(name_of(id), format!("`{wanted}` takes parameters, so a run cannot start at it"))
        }
        [&(id, _)] => Ok(id),
        [first, ..] => {
            // The private methods of two modules have the same path.
            let unique = |(id, path): &&(FunctionId, String)| match found
                .iter()
                .filter(|it| it.1 == *path)
                .count()
            {
                1 => format!("`{path}`"),
                _ => format!("`{}`", model.functions[*id].name),
            };
            let listed = Vec::from_iter(found.iter().take(MAX_LISTED).map(unique)).join(", ");
            let count = found.len();
            error(
                name_of(first.0),
                format!("{count} functions are named `{wanted}`; name one, such as {listed}"),
            )
        }
    }
}

fn path(model: &Model, function: &Function) -> String {
    let (tree, owner) = (model.tree, function.owner);
    let namespaces = std::iter::successors(owner.namespace, |it| tree.namespaces[*it].parent);
    let class = owner.class.map(|it| tree.classes[it].header.name);
    let names = [function.signature.name].into_iter().chain(class);
    let names = names.chain(namespaces.map(|it| tree.namespaces[it].header.name));
    let mut parts: Vec<&str> = names.map(|it| &model.text[it]).collect();
    parts.reverse();
    parts.join(".")
}
