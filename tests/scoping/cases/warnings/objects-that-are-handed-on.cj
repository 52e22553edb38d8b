// flags: --auto-flush
// Correct code that destroys, stores, returns or starts an object gets no warning.
hashtable data = InitHashtable()
group array pool
effect shown = null

struct Spell {
    location target
    static Spell at(location target) {
        Spell spell = Spell.allocate()
        spell.target = target   // spell -> line 10
        return spell
    }
    static nothing early() { Spell.late(Location(0, 0)) }
    static nothing late(location spot) { Spell.early(); RemoveLocation(spot) }
}

nothing Release(group squad) { pool[0] = squad }
nothing Forward(group squad) { Release(squad) }
location Same(location spot) { return spot }
group Borrow() {
    if pool[0] == null { return CreateGroup() }
    return pool[0]
}
nothing Tick() { }

nothing Hand(unit hero, boolean isFar) {
    Forward(CreateGroup())
    Spell.at(GetUnitLoc(hero))
    RemoveLocation(Same(GetUnitLoc(hero)))
    GroupClear(Borrow())
    SaveLocationHandle(data, 0, 0, GetUnitLoc(hero))
    SomeLibraryTakes(CreateTimer())
    location spot = null
    if isFar { spot = GetUnitLoc(hero) }
    if isFar { RemoveLocation(spot) }
    location first = GetUnitLoc(hero)
    location second = first
    RemoveLocation(second)
    for (unit u; UnitsInRange(0, 0, 100)) {
        if u == hero { return }
    }
}

nothing Listen() {
    trigger keys = CreateTrigger()
    for (integer n = 0; n < GetRandomInt(1, 9); n++) { BlzTriggerRegisterPlayerKeyEvent(keys, Player(n), null, 0, true) }
}

nothing Choose(integer choice) {
    location spot = null
    if choice == 1 { spot = Location(1, 1) }
    if choice == 2 { spot = Location(2, 2) }
    RemoveLocation(spot)
}

nothing Editor(unit hero) {
    bj_wantDestroyGroup = true
    ForGroupBJ(GetUnitsOfPlayerAll(Player(0)), function Tick)
    AddSpecialEffectTargetUnitBJ("origin", hero, "a.mdl")
    DestroyEffectBJ(GetLastCreatedEffectBJ())
    AddSpecialEffectTargetUnitBJ("origin", hero, "b.mdl")
    shown = bj_lastCreatedEffect
}
