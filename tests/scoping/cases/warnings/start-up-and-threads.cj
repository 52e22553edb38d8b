// A wait is found behind a library's wrapper, and a global is unset only if nothing can have set it.
integer early
integer lazy
integer fromTimer
boolean isReady = false
integer array cells

nothing OnCast(code handler) { TriggerAddCondition(GetTriggeringTrigger(), Filter(handler)) }
boolean Cast() {
    PolledWait(1)   // warning: misplaced-wait condition
    return false
}
nothing Expire() {
    fromTimer = 1
    TriggerSleepAction(1)   // warning: misplaced-wait timer
}

library First initializer Start {
    private nothing Start() {
        if isReady { cells[lazy] = 1 }
        cells[early] = 1   // warning: unset-global `early` before
    }
}
library Second initializer Start requires First {
    private nothing Start() { early = 1; lazy = 1; isReady = true }
}

nothing main() {
    InitBlizzard()
    OnCast(function Cast)
    TimerStart(CreateTimer(), 0, false, function Expire)
    TriggerSleepAction(1)
    cells[fromTimer] = 1
    for (integer n = 0; n < 99; n++) {
        if n < 12 { GetPlayerId(Player(n)) }
    }
    for (integer n = 0; n < 99; n++) {
        exitwhen cells[n] == 0
        GetPlayerId(Player(n))
    }
    integer n2 = 0
    loop
        cells[n2 - 1] = 0   // warning: out-of-range reaches -1
        n2 = n2 + 1
        exitwhen n2 == 5
    endloop
}
