//! Lowers `hook`, which runs a function of the program before each call of a function of the game.

use purview_core::program::Access;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::body::{BodyLowerer, SideOutput};
use super::helpers::Helper;
use super::operand::{Callee, Operand};
use super::{Context, ScriptLowerer};
use crate::assemble::tree::Owner;
use crate::ir::{Expr, Function, Statement};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::FunctionId;

/// The hooks of each hooked function, in the order in which they run.
pub(super) type Hooks = FxHashMap<FunctionId, Vec<FunctionId>>;

pub(super) fn collect(context: &Context, output: &mut SideOutput) -> Hooks {
    let (model, mut hooks) = (context.model, Hooks::default());
    for (owner, [hooked, hook]) in &model.tree.hooks {
        let mut body = BodyLowerer::outside_function(context, *owner, Function::default());
        let is_provided_by_game = |id: FunctionId| model.tree.functions[id].is_provided_by_game();
        match (body.operand(hooked, Access::Call), body.operand(hook, Access::Call)) {
            (Operand::Error, _) | (_, Operand::Error) => {}
            (Operand::External(_), _) | (_, Operand::External(_)) if model.is_partial => {}
            (Operand::External(name), _) => {
                body.error(
                    Cjass::NeedsApi,
                    hooked.span,
                    format!("hooking `{name}` needs its signature"),
                )
                .help("name the game's files with `--api common.j --api Blizzard.j`");
            }
            (
                Operand::Function(Callee { id: target, .. }),
                Operand::Function(Callee { id, .. }),
            ) if is_provided_by_game(target) && !is_provided_by_game(id) => {
                let (provided, expected) = (
                    &model.functions[target].prototype.parameters,
                    &model.functions[id].prototype.parameters,
                );
                if provided.len() == expected.len()
                    && provided
                        .iter()
                        .zip(expected)
                        .all(|(from, to)| model.is_convertible(*from, *to))
                {
                    hooks.entry(target).or_default().push(id);
                } else {
                    let message = format!(
                        "`{}` must take the same parameters as `{}`",
                        &model.text[hook.span], &model.text[hooked.span]
                    );
                    body.error(Vjass::Hook, hook.span, message);
                }
            }
            (Operand::Function(Callee { id, .. }), _) if is_provided_by_game(id) => {
                _ = body.error(
                    Vjass::Hook,
                    hook.span,
                    "a hook must be a function or static method of the program",
                )
            }
            _ => _ = body.error(
                Vjass::Hook,
                hooked.span,
                format!(
                    "`{}` cannot be hooked: it is neither a native nor a function of Blizzard.j",
                    &model.text[hooked.span]
                ),
            ),
        }
        output.append(body.output);
    }
    hooks
}

impl ScriptLowerer<'_> {
    pub(super) fn hooked(&mut self, id: FunctionId) -> Function {
        let model = self.context.model;
        let info = &model.functions[id];
        let function = Function::new(
            model.helper_name(Helper::Hooked(id)),
            model.jass_result(info.prototype.returns),
        );
        let mut body = BodyLowerer::outside_function(self.context, Owner::default(), function);
        let arguments = body.add_parameters(&info.prototype.parameters);
        let hooks = self.context.hooks.get(&id).into_iter().flatten();
        let mut statements: Vec<_> = hooks
            .map(|hook| {
                Statement::call(body.callable_name(*hook, Span::default()), arguments.clone())
            })
            .collect();
        statements.push(match body.function.returns {
            Some(_) => Statement::returning(Expr::call(info.name.clone(), arguments)),
            None => Statement::call(info.name.clone(), arguments),
        });
        self.finish(body, statements)
    }
}
