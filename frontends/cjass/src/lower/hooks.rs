//! Hooks: functions of the program that run before each call of one of the game's.

use purview_core::program::Access;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::body::{Body, Output};
use super::helper::Helper;
use super::operand::{Callee, Operand};
use super::{Context, Lowering};
use crate::assemble::tree::Owner;
use crate::ir::{Expr, Function, Statement};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::FunctionId;

/// The hooks of each hooked function, in the order in which they run.
pub(super) type Hooks = FxHashMap<FunctionId, Vec<FunctionId>>;

pub(super) fn collect(context: &Context, output: &mut Output) -> Hooks {
    let (model, mut hooks) = (context.model, Hooks::default());
    for (owner, [hooked, hook]) in &model.tree.hooks {
        let mut body = Body::at_top(context, *owner, Function::default());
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
                let (given, taken) = (
                    &model.functions[target].prototype.parameters,
                    &model.functions[id].prototype.parameters,
                );
                if given.len() == taken.len()
                    && given.iter().zip(taken).all(|(from, to)| model.is_convertible(*from, *to))
                {
                    hooks.entry(target).or_default().push(id);
                } else {
                    let message = format!(
                        "`{}` must take what `{}` takes",
                        &model.text[hook.span], &model.text[hooked.span]
                    );
                    body.error(Vjass::Hook, hook.span, message);
                }
            }
            (Operand::Function(Callee { id, .. }), _) if is_provided_by_game(id) => {
                _ = body.error(
                    Vjass::Hook,
                    hook.span,
                    "a hook is a function or static method of the program",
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

impl Lowering<'_> {
    pub(super) fn hooked(&mut self, id: FunctionId) -> Function {
        let model = self.context.model;
        let facts = &model.functions[id];
        let function = Function::new(
            model.helper_name(Helper::Hooked(id)),
            model.jass_result(facts.prototype.returns),
        );
        let mut body = Body::at_top(self.context, Owner::default(), function);
        let arguments = body.add_parameters(&facts.prototype.parameters);
        let hooks = self.context.hooks.get(&id).into_iter().flatten();
        let mut statements: Vec<_> = hooks
            .map(|hook| Statement::call(body.reach(*hook, Span::default()), arguments.clone()))
            .collect();
        statements.push(match body.function.returns {
            Some(_) => Statement::returning(Expr::call(facts.name.clone(), arguments)),
            None => Statement::call(facts.name.clone(), arguments),
        });
        self.finish(body, statements)
    }
}
