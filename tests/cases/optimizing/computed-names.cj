// A name that is partly computed keeps every function that it could be, and only those.
nothing Spell1() { BJDebugMsg("first") }
nothing Spell2() { BJDebugMsg("second") }
nothing SpellLevel(integer n) { BJDebugMsg(I2S(n)) }
nothing Other() { BJDebugMsg("other") }

library Shop
    private nothing Open() { BJDebugMsg("open") }
    public nothing Visit() { ExecuteFunc(SCOPE_PRIVATE + "Open") }
endlibrary

nothing main() {
    Spell1()
    for (integer n = 1; n < 3; n++) { ExecuteFunc("Spell" + I2S(n)) }
    Shop_Visit()
}

//= first
//= first
//= second
//= open
//o- SpellLevel
//o- Other
