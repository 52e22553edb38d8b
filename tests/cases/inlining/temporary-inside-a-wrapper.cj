// A call that needs a temporary is also inlined where its own caller has been.
integer total = 1
integer Raise() { BJDebugMsg("raised"); total += 10; return 1 }
integer Plus(integer n) { return total + n }
integer Next() { return Plus(Raise()) }

nothing main() { BJDebugMsg(I2S(Next())) }

//= raised
//= 12
//- Plus(
//- Next(
