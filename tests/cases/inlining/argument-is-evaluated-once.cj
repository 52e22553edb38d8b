// An argument that has a call is not repeated.
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }
integer Square(integer n) { return n * n }

nothing main() { Show(Square(Show(3))) }

//= 3
//= 9
//+ Square(Show(3))
//o- Square
