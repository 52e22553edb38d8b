// `null` and `function f` are pasted only where JASS2 allows them.
string Greet(string name) { return "hi" + name }
boolean IsNone(string name) { return name == null }
string None() { return null }
nothing Act() { BJDebugMsg("act") }
nothing Attach(trigger t, code action) { TriggerAddCondition(t, Condition(action)) }

nothing main() {
    trigger t = CreateTrigger()
    if IsNone(null) { BJDebugMsg(Greet(null) + None()) }
    Attach(t, function Act)
    TriggerEvaluate(t)
}

//= hi
//= act
//- if IsNone(
//- Condition(function Act)
