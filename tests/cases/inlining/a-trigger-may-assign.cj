// A native that runs other code is a barrier for globals, unless nothing assigns them.
integer total = 1
integer fixed = 100
trigger raiser

boolean Raise() { total += 10; return true }
integer Count(boolean is) { if is { return 1 }; return 0 }
boolean Large(boolean is) { return (total > 5) == is }
boolean Huge(boolean is) { return (fixed > 5) == is }

nothing main() {
    raiser = CreateTrigger()
    TriggerAddCondition(raiser, Condition(function Raise))
    BJDebugMsg(I2S(Count(Large(TriggerEvaluate(raiser)))))
    BJDebugMsg(I2S(Count(Huge(TriggerEvaluate(raiser)))))
}

//= 1
//= 1
//+ (fixed > 5) == TriggerEvaluate(raiser)
