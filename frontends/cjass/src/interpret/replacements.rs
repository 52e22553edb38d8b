//! The user's own bodies for the game's functions.
//!
//! Such a function gets another name before anything is bound, so the program is checked against
//! the game's declaration as always. The calls are redirected in the lowered script.

use ecow::EcoString;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::span::{MappedText, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::references;
use crate::assemble::Workspace;
use crate::assemble::tree::{FunctionKind, Tree};
use crate::elaborate::model::{Model, Prototype};
use crate::ir::{Expr, Script, Statement, visit_statements};
use crate::shared::config::Config;
use crate::shared::messages;
use crate::shared::rule::Cjass;
use crate::syntax::ast::{Access, FunctionId};

/// What generated code needs for start-up and dispatch. It always gets the built-in ones.
const MACHINERY: [&str; 7] = [
    "ExecuteFunc",
    "CreateTrigger",
    "Condition",
    "TriggerAddAction",
    "TriggerAddCondition",
    "TriggerEvaluate",
    "TriggerExecute",
];

#[derive(Default)]
pub(crate) struct Replacements {
    all: Vec<Replacement>,
    /// The names of the globals that the files of natives declare.
    globals: FxHashSet<Span>,
}

struct Replacement {
    name: EcoString,
    function: FunctionId,
    /// `None` for a function that is only assumed to be the game's.
    original: Option<FunctionId>,
}

impl Replacements {
    /// Finds the replacing functions, and renames them.
    pub(crate) fn take(workspace: &mut Workspace, tree: &mut Tree) -> Self {
        let Workspace { config, sources, text, .. } = workspace;
        if config.natives.is_empty() {
            return Self::default();
        }
        let is_supplied = |span| is_supplied(config, sources, text, span);
        let globals = tree.variables.values().iter().map(|it| it.variable.name);
        let globals = globals.filter(|it| is_supplied(*it)).collect();
        let plain = tree.functions.iter().filter(|(_, it)| {
            matches!(it.kind, FunctionKind::Plain | FunctionKind::Native)
                && it.signature.modifiers.access == Access::Unmarked
        });
        let (supplied, others): (Vec<_>, Vec<_>) =
            plain.partition(|(_, it)| !it.is_provided_by_game() && is_supplied(it.signature.name));
        let declared: FxHashMap<&str, _> =
            others.into_iter().map(|(id, it)| (&text[it.signature.name], (id, it))).collect();
        let is_used_by_program = |name: &str| {
            let (all, is_part) =
                (text.as_str(), |it: char| it.is_ascii_alphanumeric() || it == '_');
            all.match_indices(name).any(|(start, _)| {
                let end = start + name.len();
                let is_word = !all[..start].ends_with(is_part) && !all[end..].starts_with(is_part);
                let is_called =
                    all[end..].trim_start().starts_with('(') || all[..start].ends_with("function ");
                is_word
                    && is_called
                    && !all[..start].trim_end().ends_with('.')
                    && !is_supplied(Span::new(start, end))
            })
        };
        let mut all = Vec::new();
        for (function, written) in supplied {
            let name = &text[written.signature.name];
            let original = match declared.get(name) {
                Some((id, it)) if it.is_provided_by_game() => Some(*id),
                // Without the API, whatever the program calls and does not declare is the game's.
                None if config.api.is_empty()
                    && written.owner.namespace.is_none()
                    && is_used_by_program(name) =>
                {
                    None
                }
                _ => continue,
            };
            all.push(Replacement { name: name.into(), function, original });
        }
        for it in &all {
            let (name, start) = (&mut tree.functions[it.function].signature.name, text.end());
            text.push(&format!("own_{}_cj", it.name), text.locate(*name));
            *name = Span::new(start, text.end());
            text.push_separator('\n');
        }
        Self { all, globals }
    }

    /// Reports each replacement that does not fit the game's function, or the program's calls.
    pub(crate) fn check(&self, model: &Model, script: &Script, diagnostics: &mut Diagnostics) {
        let locate = |id: FunctionId| model.text.locate(model.tree.functions[id].signature.name);
        let describe = |it: &Prototype| {
            let mut types: Vec<_> = it.parameters.iter().map(|it| model.jass_type(*it)).collect();
            types.extend(types.is_empty().then(|| "nothing".into()));
            let result = model.jass_result(it.returns).unwrap_or_else(|| "nothing".into());
            format!("takes {} returns {result}", types.join(", "))
        };
        for Replacement { name, function, original } in &self.all {
            let own = &model.functions[*function].prototype;
            if let Some(original) = *original {
                let expected = describe(&model.functions[original].prototype);
                if expected != describe(own) {
                    let message =
                        format!("this body for `{name}` does not have the game's signature");
                    diagnostics
                        .error(Cjass::TypeMismatch, locate(*function), message)
                        .label(describe(own))
                        .help(format!("the game's `{name}` {expected}"));
                }
                continue;
            }
            let mut check_call = |statement: &Statement| {
                for expr in statement.exprs() {
                    expr.visit(&mut |it| match it {
                        Expr::Call(called, given)
                            if called == name && given.len() != own.parameters.len() =>
                        {
                            let message = messages::argument_count(
                                name,
                                &[own.parameters.len()],
                                given.len(),
                            );
                            diagnostics
                                .error(
                                    Cjass::ArgumentCount,
                                    model.text.locate(statement.span),
                                    message,
                                )
                                .related(locate(*function), "its body is here");
                        }
                        _ => {}
                    });
                }
            };
            script.functions.iter().for_each(|it| visit_statements(&it.body, &mut check_call));
        }
    }

    /// Redirects the calls in functions. In a replacement, its own name still means the original.
    pub(super) fn redirect_functions(&self, model: &Model, script: &mut Script) {
        let targets = self.targets(model);
        for function in script.functions.iter_mut().filter(|_| !targets.is_empty()) {
            let own = &function.name;
            let may_have_machinery = function.origin.purpose.is_some() || own == "main";
            for statement in &mut function.body {
                let is_machinery = may_have_machinery && statement.span == Span::default();
                let target = |name: &str| {
                    let is_kept = is_machinery && MACHINERY.contains(&name);
                    targets.get(name).copied().filter(|it| *it != own && !is_kept)
                };
                statement.visit_exprs_mut(&mut |it| redirect(it, &target));
            }
        }
    }

    /// Redirects the calls in initial values, and puts the state of the replacements before them.
    pub(super) fn redirect_globals(&self, model: &Model, script: &mut Script) {
        let targets = self.targets(model);
        let globals = script.globals.iter().map(|it| it.name.clone());
        let mut pending: FxHashSet<EcoString> =
            globals.chain(script.functions.iter().map(|it| it.name.clone())).collect();
        let (mut first, mut rest) = (Vec::new(), Vec::new());
        for mut global in std::mem::take(&mut script.globals) {
            let mut used = Vec::new();
            global.value.iter().for_each(|it| references::in_expr(it, &mut used));
            if !self.globals.contains(&global.origin.name) {
                global
                    .value
                    .iter_mut()
                    .for_each(|it| redirect(it, &|name| targets.get(name).copied()));
                rest.push(global);
            } else if used.iter().any(|it| pending.contains(it)) {
                rest.push(global);
            } else {
                pending.remove(&global.name);
                first.push(global);
            }
        }
        first.append(&mut rest);
        script.globals = first;
    }

    /// For each name of the game, the script's name of the function that replaces it.
    pub(super) fn targets<'a>(&'a self, model: &'a Model) -> FxHashMap<&'a str, &'a EcoString> {
        self.all.iter().map(|it| (&*it.name, &model.functions[it.function].name)).collect()
    }
}

/// Whether the text at `span` is in a file of natives, or came in through one.
fn is_supplied(config: &Config, sources: &Sources, text: &MappedText, span: Span) -> bool {
    let at = text.locate(span);
    let outermost = sources.expansion_chain(at).last().map_or(at, |it| it.site);
    config.natives.iter().any(|it| it.name == sources.file(outermost).name())
}

fn redirect<'a>(expr: &mut Expr, target: &impl Fn(&str) -> Option<&'a EcoString>) {
    if let Expr::Call(name, _) | Expr::Code(name) = expr
        && let Some(target) = target(name)
    {
        name.clone_from(target);
    }
    expr.children_mut().iter_mut().for_each(|it| redirect(it, target));
}
