// flags: --debug
integer Twice(integer n) { return n + n }

nothing main() { BJDebugMsg(I2S(Twice(2))) }

//= 4
//+ I2S(Twice(2))
//o+ I2S(Twice(2))
