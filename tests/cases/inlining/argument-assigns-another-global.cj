// An argument that assigns a global stays in place, unless the body reads that global before it.
integer base = 0
integer level = 0
integer Select(integer n) { level = n; return 2 }
integer Late(integer n) { return base + n + level }
integer Early(integer n) { return level + n }

nothing main() {
    base = 100
    BJDebugMsg(I2S(Late(Select(10))))
    BJDebugMsg(I2S(Early(Select(20))))
}

//= 112
//= 22
//> call BJDebugMsg(I2S(base + Select(10) + level))
//> set cjtmpgn_00000000 = Select(20)
//> call BJDebugMsg(I2S(level + cjtmpgn_00000000))
