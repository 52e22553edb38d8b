// The arguments run before the body reads a global, and from left to right.
integer total = 1
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }
integer Raise() { total += 10; return 0 }
integer Plus(integer n) { return total + n }
integer Backwards(integer a, integer b) { return b - a }

nothing main() {
    Show(Plus(Raise()))
    Show(Backwards(Show(1), Show(5)))
    Show(total + Plus(Raise()))
}

//= 11
//= 1
//= 5
//= 4
//= 32
//> set cjtmpgn_00000000 = Raise()
//> call Show(total + cjtmpgn_00000000)
