//! The types, constants and signatures of the part of the game's API that the cases use.

/// Each type, followed by the types that extend it.
const TYPE_TREE: &[&str] = &[
    "handle agent eventid texttag lightning",
    "agent event player widget force group trigger triggercondition timer location region rect \
     boolexpr effect hashtable dialog sound",
    "handle triggeraction",
    "widget unit item destructable",
    "boolexpr conditionfunc filterfunc",
    "eventid gameevent playerunitevent",
];

pub const INTEGERS: &[(&str, i32)] =
    &[("bj_MAX_PLAYERS", 12), ("bj_MAX_PLAYER_SLOTS", 16), ("JASS_MAX_ARRAY_SIZE", 8192)];

/// A prefix, the type of its constants, and the rest of each name.
const EVENTS: &[(&str, &str, &str)] = &[
    ("EVENT_GAME_", "gameevent", "LOADED SAVE"),
    ("EVENT_PLAYER_HERO_", "playerunitevent", "LEVEL SKILL"),
    (
        "EVENT_PLAYER_UNIT_",
        "playerunitevent",
        "ATTACKED DEATH DECAY ISSUED_ORDER ISSUED_POINT_ORDER ISSUED_TARGET_ORDER SPELL_CHANNEL \
         SPELL_CAST SPELL_EFFECT SPELL_FINISH SPELL_ENDCAST USE_ITEM PICKUP_ITEM DROP_ITEM \
         SELL_ITEM PAWN_ITEM",
    ),
];

/// The parameter types, `>`, the result type, `:`, and the functions that have this signature.
const FUNCTIONS: &[&str] = &[
    // Text
    "> nothing: DoNothing InitBlizzard",
    "string > nothing: BJDebugMsg ExecuteFunc",
    "player real real string > nothing: DisplayTextToPlayer",
    "player real real real string > nothing: DisplayTimedTextToPlayer",
    "integer > string: I2S",
    "real > string: R2S",
    "string > integer: S2I StringLength StringHash OrderId",
    "string integer integer > string: SubString",
    // Numbers
    "integer > real: I2R",
    "real > integer: R2I",
    "integer integer > integer: GetRandomInt ModuloInteger",
    // Hashtables
    "handle > integer: GetHandleId",
    "> hashtable: InitHashtable",
    "hashtable integer integer integer > nothing: SaveInteger",
    "hashtable integer integer > integer: LoadInteger",
    // Triggers
    "> trigger: CreateTrigger",
    "trigger > nothing: TriggerExecute",
    "trigger > boolean: TriggerEvaluate",
    "trigger code > triggeraction: TriggerAddAction",
    "trigger boolexpr > triggercondition: TriggerAddCondition",
    "code > conditionfunc: Condition",
    "code > filterfunc: Filter",
    "trigger gameevent > event: TriggerRegisterGameEvent",
    "trigger playerunitevent > nothing: TriggerRegisterAnyUnitEventBJ",
    "trigger player playerunitevent boolexpr > event: TriggerRegisterPlayerUnitEvent",
    "> integer: GetIssuedOrderId GetLearnedSkill GetSpellAbilityId",
    "> item: GetManipulatedItem GetSoldItem",
    // Timers
    "> timer: CreateTimer GetExpiredTimer",
    "timer > nothing: PauseTimer",
    "timer real boolean code > nothing: TimerStart",
    // Players and locations
    "integer > player: Player",
    "> player: GetLocalPlayer",
    "player > integer: GetPlayerId",
    "player > string: GetPlayerName",
    "real real > location: Location",
    "location > real: GetLocationX GetLocationY",
    "real real real real > rect: Rect",
    // Units
    "player integer real real real > unit: CreateUnit",
    "> unit: GetEnumUnit GetFilterUnit GetTriggerUnit",
    "unit > integer: GetUnitTypeId",
    "unit > real: GetUnitX GetUnitY",
    "unit > player: GetOwningPlayer",
    "unit > nothing: KillUnit",
    "unit integer > boolean: IssueImmediateOrderById",
    "unit integer > nothing: SelectHeroSkill",
    "unit integer > item: UnitAddItemById",
    "item > integer: GetItemTypeId",
    // Groups
    "> group: CreateGroup",
    "group > nothing: DestroyGroup GroupClear",
    "group unit > nothing: GroupAddUnit GroupRemoveUnit",
    "group > unit: FirstOfGroup",
    "group > integer: CountUnitsInGroup",
    "group code > nothing: ForGroup",
    "group player boolexpr > nothing: GroupEnumUnitsOfPlayer",
    "group rect boolexpr > nothing: GroupEnumUnitsInRect",
    "group real real real boolexpr > nothing: GroupEnumUnitsInRange",
    "group location real boolexpr > nothing: GroupEnumUnitsInRangeOfLoc",
    "group real real real boolexpr integer > nothing: GroupEnumUnitsInRangeCounted",
];

/// Each handle type with its parent.
pub fn types() -> impl Iterator<Item = (&'static str, &'static str)> {
    TYPE_TREE.iter().flat_map(|entry| {
        let (parent, children) = entry.split_once(' ').expect("a family has children");
        children.split(' ').map(move |child| (child, parent))
    })
}

/// The type of the event constant with this name.
pub fn event_type(name: &str) -> Option<&'static str> {
    EVENTS.iter().find_map(|&(prefix, type_name, events)| {
        let wanted = name.strip_prefix(prefix)?;
        events.split(' ').any(|event| event == wanted).then_some(type_name)
    })
}

/// Each function with its parameter types and result type.
pub fn functions() -> impl Iterator<Item = (&'static str, Vec<&'static str>, &'static str)> {
    FUNCTIONS.iter().flat_map(|entry| {
        let (parameters, rest) = entry.split_once("> ").expect("an entry has a result");
        let (returns, names) = rest.split_once(": ").expect("an entry has names");
        names.split(' ').map(move |name| (name, parameters.split_whitespace().collect(), returns))
    })
}
