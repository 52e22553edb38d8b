// flags: --debug
integer Twice(integer n) { return n + n }

nothing main() { BJDebugMsg(I2S(Twice(1 + 1))) }

//= 4
//+ I2S(Twice(1 + 1))
//o+ I2S(Twice(1 + 1))
