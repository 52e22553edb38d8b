// flags: --auto-flush
// An object is lost on one path, by being replaced, or inside a function that only uses it.
real Height(location spot) { return GetLocationY(spot) }
group Allies(player owner) {
    group allies = CreateGroup()
    GroupEnumUnitsOfPlayer(allies, owner, null)
    return allies
}
nothing Tick() { }

nothing Lose(unit hero) {
    Height(GetUnitLoc(hero))   // warning: object-leak location `GetUnitLoc`
    KillUnit(FirstOfGroup(Allies(Player(0))))   // warning: object-leak group `Allies`
    location spot = GetUnitLoc(hero)   // warning: object-leak `spot`
    spot = PolarProjectionBJ(spot, 100, 0)
    RemoveLocation(spot)
    force team = CreateForce()   // warning: object-leak `team`
    ForceAddPlayer(team, Player(0))
    team = null
}

nothing Leave(unit hero) {
    timer clock = CreateTimer()   // warning: object-leak `clock`
    if hero == null { return }
    TimerStart(clock, 1, false, function Tick)
}

nothing Repeat(unit hero) {
    location spot = null
    for (integer n = 0; n < 3; n++) {
        spot = GetUnitLoc(hero)   // warning: object-leak `spot`
        Height(spot)
    }
    RemoveLocation(spot)
}

nothing Editor(unit hero) {
    bj_wantDestroyGroup = true
    ForGroupBJ(GetUnitsOfPlayerAll(Player(0)), function Tick)
    ForGroupBJ(GetUnitsOfPlayerAll(Player(1)), function Tick)   // warning: object-leak group
    AddSpecialEffectTargetUnitBJ("origin", hero, "a.mdl")   // warning: object-leak effect | help: GetLastCreatedEffectBJ
}
