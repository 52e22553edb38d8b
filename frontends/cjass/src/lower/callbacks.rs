//! Lowers `callback`, which declares a function and registers it for an event of the game.

use purview_core::source::span::Span;

use super::body::BodyLowerer;
use super::plugins::Event;
use crate::assemble::tree::FunctionKind;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{BinaryOp, Expr, Function, LocalKind, Statement, StatementKind};
use crate::shared::rule::Cjass;
use crate::shared::spelling;
use crate::syntax::ast;

/// The property of the event that a callback's optional argument is compared with.
#[derive(Clone, Copy, PartialEq)]
enum EventFilter {
    None,
    Order,
    Skill,
    Spell,
    Item,
    SoldItem,
}

const ON_INIT: &str = "onInit";

const EVENTS: [(&str, &str, EventFilter); 21] = [
    (ON_INIT, "", EventFilter::None),
    ("onGameLoad", "EVENT_GAME_LOADED", EventFilter::None),
    ("onGameSave", "EVENT_GAME_SAVE", EventFilter::None),
    ("onUnitAttacked", "EVENT_PLAYER_UNIT_ATTACKED", EventFilter::None),
    ("onUnitDeath", "EVENT_PLAYER_UNIT_DEATH", EventFilter::None),
    ("onUnitDecay", "EVENT_PLAYER_UNIT_DECAY", EventFilter::None),
    ("onHeroLevel", "EVENT_PLAYER_HERO_LEVEL", EventFilter::None),
    ("onUnitIssuedOrder", "EVENT_PLAYER_UNIT_ISSUED_ORDER", EventFilter::Order),
    ("onUnitIssuedPointOrder", "EVENT_PLAYER_UNIT_ISSUED_POINT_ORDER", EventFilter::Order),
    ("onUnitIssuedTargetOrder", "EVENT_PLAYER_UNIT_ISSUED_TARGET_ORDER", EventFilter::Order),
    ("onHeroSkill", "EVENT_PLAYER_HERO_SKILL", EventFilter::Skill),
    ("onUnitSpellChannel", "EVENT_PLAYER_UNIT_SPELL_CHANNEL", EventFilter::Spell),
    ("onUnitSpellCast", "EVENT_PLAYER_UNIT_SPELL_CAST", EventFilter::Spell),
    ("onUnitSpellEffect", "EVENT_PLAYER_UNIT_SPELL_EFFECT", EventFilter::Spell),
    ("onUnitSpellFinish", "EVENT_PLAYER_UNIT_SPELL_FINISH", EventFilter::Spell),
    ("onUnitSpellEndcast", "EVENT_PLAYER_UNIT_SPELL_ENDCAST", EventFilter::Spell),
    ("onUnitUseItem", "EVENT_PLAYER_UNIT_USE_ITEM", EventFilter::Item),
    ("onUnitPickupItem", "EVENT_PLAYER_UNIT_PICKUP_ITEM", EventFilter::Item),
    ("onUnitDropItem", "EVENT_PLAYER_UNIT_DROP_ITEM", EventFilter::Item),
    ("onUnitSellItem", "EVENT_PLAYER_UNIT_SELL_ITEM", EventFilter::SoldItem),
    ("onUnitPawnItem", "EVENT_PLAYER_UNIT_PAWN_ITEM", EventFilter::SoldItem),
];

/// Checks the header, and returns code that returns early when the event does not match the
/// argument.
pub(super) fn guard(
    body: &mut BodyLowerer,
    name: Span,
    argument: Option<&ast::Expr>,
) -> Vec<Statement> {
    let identifier = body.source_text(name);
    let Some((.., filter)) = EVENTS.into_iter().find(|(event, ..)| *event == identifier) else {
        let events = EVENTS.map(|(event, ..)| event).join(", ");
        let error = body
            .error(Cjass::Callback, name, format!("there is no event named `{identifier}`"))
            .help(format!("the events are {events}"));
        spelling::suggest(
            error,
            spelling::closest_match(identifier, EVENTS.map(|(event, ..)| event)),
        );
        return Vec::new();
    };
    if matches!(filter, EventFilter::Item | EventFilter::SoldItem) {
        body.notify(Event::ItemCallback(name));
    }
    let Some(argument) = argument else { return Vec::new() };
    let native = |name| Expr::call(name, []);
    let actual = match filter {
        EventFilter::Order => native("GetIssuedOrderId"),
        EventFilter::Skill => native("GetLearnedSkill"),
        EventFilter::Spell => native("GetSpellAbilityId"),
        EventFilter::Item => Expr::call("GetItemTypeId", [native("GetManipulatedItem")]),
        EventFilter::SoldItem => Expr::call("GetItemTypeId", [native("GetSoldItem")]),
        EventFilter::None => {
            body.error(Cjass::Callback, argument.span, format!("`{identifier}` takes no argument"));
            return Vec::new();
        }
    };
    let (differs, mut statements) =
        (actual.op(BinaryOp::NotEqual, body.value_as(argument, Type::Integer)), Vec::new());
    body.emit(
        Some(Statement::if_then(differs, [StatementKind::Return(None).into()])),
        &mut statements,
    );
    body.has_statement = true;
    statements
}

/// Generates a function that registers every callback and runs those for `onInit`. It must be
/// placed below them.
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
