// Pasting the second argument after `and` would skip it, and an unused one would be lost.
boolean Say(string text) { BJDebugMsg(text); return true }
boolean Both(boolean a, boolean b) { return a and b }
integer First(integer a, boolean b) { return a }

nothing main() {
    if Both(false, Say("second")) { Say("never") }
    BJDebugMsg(I2S(First(1, Say("unused"))))
}

//= second
//= unused
//= 1
//- if Both(
