// The caller's locals have the names of a global and of a native that the inlined body uses.
integer gold = 7
string Text() { return I2S(gold) }

nothing main() {
    string I2S = "a"
    string gold = "b"
    BJDebugMsg(Text() + I2S + gold)
}

//= 7ab
//+ BJDebugMsg(I2S(gold) + l__I2S + l__gold)
