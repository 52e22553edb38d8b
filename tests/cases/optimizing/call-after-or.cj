// To inline after `and`, `or` and `not`, a small branch is repeated.
boolean Say(integer n) {
    BJDebugMsg("say " + I2S(n))
    return n == 2
}

nothing main() {
    for (integer n = 0; n < 3; n++) {
        if n == 0 or Say(n) { BJDebugMsg("either") } else { BJDebugMsg("neither") }
        if not (n > 0 and Say(n)) { BJDebugMsg("not both") } elseif n == 2 { BJDebugMsg("both") }
    }
    integer turn = 0
    loop
        turn++
        exitwhen turn > 1 and Say(turn)
    endloop
}

//= either
//= not both
//= say 1
//= neither
//= say 1
//= not both
//= say 2
//= either
//= say 2
//= both
//= say 2
//o- Say
//o* 2 "either"
