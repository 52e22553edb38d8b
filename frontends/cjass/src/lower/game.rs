//! Lists what the game provides, for the verifier and the optimizer.

use purview_core::program::Origin;

use crate::assemble::tree::FunctionKind;
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{Game, GameName};

pub(super) fn game(model: &Model) -> Game {
    let (resolved, program) = (model.resolved, &model.resolved.graph.program);
    let mut game = Game::default();
    for (id, declaration) in program.declarations.iter() {
        if !matches!(declaration.origin, Origin::Host | Origin::Assumed) {
            continue;
        }
        let (ty, is_constant) = match model.entities[id] {
            Entity::Function(id) => (
                model.functions[id].prototype.returns,
                model.tree.functions[id].signature.modifiers.is_constant,
            ),
            Entity::Variable(id) => {
                (model.variables[id].ty, model.tree.variables[id].variable.modifiers.is_constant)
            }
            _ => (Type::Unknown, false),
        };
        let name = GameName {
            is_declared: declaration.origin == Origin::Host,
            type_name: (ty != Type::Unknown).then(|| model.jass_type(ty)),
            is_native: matches!(model.entities[id], Entity::Function(id)
                if matches!(model.tree.functions[id].kind, FunctionKind::Native)),
            is_constant,
        };
        game.insert(program.spelling(declaration.name).into(), name);
    }
    for name_use in resolved.external_uses() {
        game.entry(program.spelling(name_use.name).into()).or_default();
    }
    game
}
