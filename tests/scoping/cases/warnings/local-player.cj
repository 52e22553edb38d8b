// flags: --auto-flush
// What differs between players is followed through globals, results, parameters and loops.
player me = GetLocalPlayer()
integer shown = 0

boolean IsMine(unit hero) { return GetOwningPlayer(hero) == me }
nothing Pay(player owner, string text) {
    DisplayTextToPlayer(owner, 0, 0, text)
    SetPlayerState(owner, PLAYER_STATE_RESOURCE_GOLD, 5)
}
nothing Flash(string model) { DestroyEffect(AddSpecialEffect(model, GetRandomReal(0, 9), 0)) }

nothing Wrong(unit hero) {
    if IsMine(hero) { KillUnit(hero) }   // warning: desync `KillUnit` only some
    Pay(me, "")   // warning: desync `Pay` `SetPlayerState` differs
    integer level = 1
    if IsMine(hero) { level = 2 }
    SetHeroLevel(hero, level, false)   // warning: desync `SetHeroLevel` differs
    if IsMine(hero) and GetRandomInt(0, 1) == 0 { shown = 1 }   // warning: desync `GetRandomInt`
    if IsMine(hero) { SetUnitX(hero, 1) } else { SetUnitX(hero, 1); PauseUnit(hero, true) }   // warning: desync `SetUnitX` | warning: desync `PauseUnit`
    loop {
        exitwhen IsMine(hero)
        RemoveLocation(Location(0, 0))   // warning: desync `Location`
    }
}

nothing Right(unit hero) {
    integer level = 1
    if IsMine(hero) {
        level++
        SetUnitVertexColor(hero, level, 0, 0, 0)
        SelectUnit(hero, true)
        Flash("mine.mdl")
    } else {
        Flash("")
    }
    Pay(GetOwningPlayer(hero), GetLocalizedString("GOLD"))
    level = 3
    SetHeroLevel(hero, level, false)
}
