// A value that only becomes a literal by inlining is still assigned where it is written.
integer Three() { return 3 }

nothing main() {
    n = 5
    BJDebugMsg(I2S(n))
    integer n = Three()
    BJDebugMsg(I2S(n))
}

//= 5
//= 3
//+ set n = 3
