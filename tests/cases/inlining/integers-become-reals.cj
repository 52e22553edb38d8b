// An integer argument of a real parameter is converted, where the game would not do it.
real Ratio(real a, real b) { return a / b }
real Half(real a) { return a * 0.5 }
real Same(real a) { return a }
real Outer(integer n) { return Same(n) }

nothing main() {
    integer n = 7
    BJDebugMsg(R2S(Ratio(n, 2)) + " " + R2S(Ratio(1, n + 1)) + " " + R2S(Half(n)))
    BJDebugMsg(R2S(Same(n) / 2) + " " + R2S(Outer(n)))
}

//= 3.500 0.125 3.500
//= 3.500 7.000
//+ R2S(n * 0.5)
//+ R2S(1. / (n + 1))
