// A value that was read before another thread ran is not read after it.
integer total = 1

nothing Raise() { total += 10 }
nothing Report(integer before) {
    ExecuteFunc("Raise")
    BJDebugMsg(I2S(before))
}

nothing main() { Report(total) }

//= 1
//o- Report
