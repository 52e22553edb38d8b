// Each `return` of an inlined function skips the rest of its body, and nothing of the caller's.
integer Clamp(integer n) {
    if n < 0 { return 0 }
    if n > 2 { return 2 }
    return n
}
nothing Report(integer n) {
    if n > 0 {
        if n > 1 { return }
        BJDebugMsg("one")
    }
    BJDebugMsg("small")
}
integer Find(integer n) {
    for (integer i = 0; i < 3; i++) { if i == n { return i * 10 } }
    return -1
}

nothing main() {
    for (integer n = -1; n < 4; n += 2) {
        BJDebugMsg(I2S(Clamp(n)) + " " + I2S(Find(n)))
        Report(n)
    }
}

//= 0 -1
//= small
//= 1 10
//= one
//= small
//= 2 -1
//o- Clamp
//o- Report
//o+ function Find
