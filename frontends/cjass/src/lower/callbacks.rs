//! `callback`: a function that is registered for an event of the game.

use purview_core::source::span::Span;

use super::body::Body;
use super::plugins::Event;
use crate::assemble::tree::FunctionKind;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, LocalKind, Statement, StatementKind};
use crate::shared::rule::Cjass;
use crate::shared::spelling;
use crate::syntax::ast;

/// What an optional argument is compared with.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    None,
    Order,
    Skill,
    Spell,
    Item,
    SoldItem,
}

const ON_INIT: &str = "onInit";

const EVENTS: [(&str, &str, Subject); 21] = [
    (ON_INIT, "", Subject::None),
    ("onGameLoad", "EVENT_GAME_LOADED", Subject::None),
    ("onGameSave", "EVENT_GAME_SAVE", Subject::None),
    ("onUnitAttacked", "EVENT_PLAYER_UNIT_ATTACKED", Subject::None),
    ("onUnitDeath", "EVENT_PLAYER_UNIT_DEATH", Subject::None),
    ("onUnitDecay", "EVENT_PLAYER_UNIT_DECAY", Subject::None),
    ("onHeroLevel", "EVENT_PLAYER_HERO_LEVEL", Subject::None),
    ("onUnitIssuedOrder", "EVENT_PLAYER_UNIT_ISSUED_ORDER", Subject::Order),
    ("onUnitIssuedPointOrder", "EVENT_PLAYER_UNIT_ISSUED_POINT_ORDER", Subject::Order),
    ("onUnitIssuedTargetOrder", "EVENT_PLAYER_UNIT_ISSUED_TARGET_ORDER", Subject::Order),
    ("onHeroSkill", "EVENT_PLAYER_HERO_SKILL", Subject::Skill),
    ("onUnitSpellChannel", "EVENT_PLAYER_UNIT_SPELL_CHANNEL", Subject::Spell),
    ("onUnitSpellCast", "EVENT_PLAYER_UNIT_SPELL_CAST", Subject::Spell),
    ("onUnitSpellEffect", "EVENT_PLAYER_UNIT_SPELL_EFFECT", Subject::Spell),
    ("onUnitSpellFinish", "EVENT_PLAYER_UNIT_SPELL_FINISH", Subject::Spell),
    ("onUnitSpellEndcast", "EVENT_PLAYER_UNIT_SPELL_ENDCAST", Subject::Spell),
    ("onUnitUseItem", "EVENT_PLAYER_UNIT_USE_ITEM", Subject::Item),
    ("onUnitPickupItem", "EVENT_PLAYER_UNIT_PICKUP_ITEM", Subject::Item),
    ("onUnitDropItem", "EVENT_PLAYER_UNIT_DROP_ITEM", Subject::Item),
    ("onUnitSellItem", "EVENT_PLAYER_UNIT_SELL_ITEM", Subject::SoldItem),
    ("onUnitPawnItem", "EVENT_PLAYER_UNIT_PAWN_ITEM", Subject::SoldItem),
];

/// Checks the header, and returns the statement that leaves when the event is about something else.
pub(super) fn guard(body: &mut Body, name: Span, argument: Option<&ast::Expr>) -> Vec<Statement> {
    let word = body.word(name);
    let Some((.., subject)) = EVENTS.into_iter().find(|(event, ..)| *event == word) else {
        let events = EVENTS.map(|(event, ..)| event).join(", ");
        let error = body
            .error(Cjass::Callback, name, format!("there is no event named `{word}`"))
            .help(format!("the events are {events}"));
        spelling::suggest(error, spelling::closest_match(word, EVENTS.map(|(event, ..)| event)));
        return Vec::new();
    };
    if matches!(subject, Subject::Item | Subject::SoldItem) {
        body.notify(Event::ItemCallback(name));
    }
    let Some(argument) = argument else { return Vec::new() };
    let native = |name| Expr::call(name, []);
    let actual = match subject {
        Subject::Order => native("GetIssuedOrderId"),
        Subject::Skill => native("GetLearnedSkill"),
        Subject::Spell => native("GetSpellAbilityId"),
        Subject::Item => Expr::call("GetItemTypeId", [native("GetManipulatedItem")]),
        Subject::SoldItem => Expr::call("GetItemTypeId", [native("GetSoldItem")]),
        Subject::None => {
            body.error(Cjass::Callback, argument.span, format!("`{word}` takes no argument"));
            return Vec::new();
        }
    };
    let (differs, mut statements) =
        (actual.op(BinaryOp::NotEqual, body.value_as(argument, Type::Integer)), Vec::new());
    body.emit(
        Some(Statement::when(differs, [StatementKind::Return(None).into()])),
        &mut statements,
    );
    body.has_statement = true;
    statements
}

/// A function that registers every callback and runs those for `onInit`. It must stand below them.
pub(crate) fn registration(model: &Model) -> Option<Function> {
    let mut function = Function::new(model.names.unused("cj_register_callbacks".into()), None);
    let mut on_init = Vec::new();
    for (id, callback) in
        model.tree.functions.iter().filter(|(_, it)| matches!(it.kind, FunctionKind::Callback(_)))
    {
        let name = &model.functions[id].name;
        match EVENTS.into_iter().find(|(event, ..)| *event == &model.text[callback.signature.name])
        {
            Some((ON_INIT, ..)) => {
                on_init.push(Statement::call("ExecuteFunc", [Expr::string(name)]))
            }
            Some((_, event, _)) => {
                let trigger = function.add_local("", "trigger", LocalKind::Temporary);
                let register = if event.starts_with("EVENT_GAME") {
                    "TriggerRegisterGameEvent"
                } else {
                    "TriggerRegisterAnyUnitEventBJ"
                };
                let statements = vec![
                    StatementKind::Declare(trigger, Some(Expr::call("CreateTrigger", []))).into(),
                    Statement::call(register, [Expr::Local(trigger), Expr::global(event)]),
                    Statement::call(
                        "TriggerAddAction",
                        [Expr::Local(trigger), Expr::Code(name.clone())],
                    ),
                ];
                function.body.push(StatementKind::Block(statements).into());
            }
            None => {}
        }
    }
    function.body.extend(on_init);
    Some(function).filter(|it| !it.body.is_empty())
}
