// Whole reals fold. The game itself calculates the others, once, as it rounds in its own way.
constant real RANGE = 300

nothing main() {
    BJDebugMsg(R2S(RANGE * 2 - 100.) + " " + R2S(RANGE / 4))
    BJDebugMsg(R2S(0.1 + 0.2) + " " + R2S(RANGE / 3) + " " + R2S(2.0 * 4.))
    if RANGE > 0.5 { BJDebugMsg(R2S(0.1 + 0.2)) }
}

//= 500.000 75.000
//= 0.300 100.000 8.000
//= 0.300
//o+ R2S(500.) + " " + R2S(75.)
//o* 1 0.1 + 0.2
//o+ constant real cjcongn_00000001 = 300. / 3
//o+ = 2.0 * 4.
//o- if
