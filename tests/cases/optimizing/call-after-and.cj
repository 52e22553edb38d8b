// An operand of `and` is inlined where it would have run, and no sooner.
boolean Say(integer n) {
    BJDebugMsg(I2S(n))
    return n < 2
}

nothing main() {
    for (integer n = 0; n < 3; n++) {
        if n > 0 and Say(n) and n < 9 { BJDebugMsg("all") }
    }
}

//= 1
//= all
//= 2
//o- Say
//o+ < 2 and cjlocgn_00000000 < 9 then
