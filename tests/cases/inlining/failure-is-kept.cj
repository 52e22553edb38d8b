// An argument that ends the thread still does, even if the body would not need it.
integer zero = 0
integer First(integer a, integer b) { return a }

nothing Divide() { BJDebugMsg(I2S(First(1, 1 / zero))) }
nothing Unset() {
    integer n
    if zero > 0 { n = 1 }
    BJDebugMsg(I2S(First(2, n)))
}

nothing main() {
    ExecuteFunc("Divide")
    ExecuteFunc("Unset")
    BJDebugMsg("end")
}

//= end
// dead-threads: 2
