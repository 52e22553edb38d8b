// pjass would let the sign take the whole product.
integer Low() { return -4 }

nothing main() { BJDebugMsg(I2S(24 / Low() * 3)) }

//= -18
//+ 24 / (-4) * 3
