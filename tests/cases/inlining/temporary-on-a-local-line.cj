// On a `local` line, an argument waits on another such line.
integer total = 1
integer Raise() { BJDebugMsg("raised"); total += 10; return total }
integer Plus(integer n) { return total + n }

nothing main() {
    integer before = total
    integer sum = Plus(Raise())
    integer after = Plus(Raise()) + sum
    BJDebugMsg(I2S(before) + " " + I2S(sum) + " " + I2S(after))
}

//= raised
//= raised
//= 1 22 64
//> local integer before = total
//> local integer cjtmpgn_00000000 = Raise()
//> local integer sum = total + cjtmpgn_00000000
//> local integer cjtmpgn_00000001 = Raise()
//> local integer after = total + cjtmpgn_00000001 + sum
