// A test whose outcome is known goes, unless an operand after it may have changed that.
integer array life

boolean Drain(integer n) { life[n] = 0; return true }

nothing Check(integer n) {
    if life[n] > 0 {
        if life[n] <= 0 { BJDebugMsg("never") }
        BJDebugMsg("alive")
    }
    if life[n] > 0 and Drain(n) {
        if life[n] > 0 { BJDebugMsg("still alive") } else { BJDebugMsg("drained") }
    }
}

nothing main() {
    life[1] = 5
    Check(GetRandomInt(1, 1))
}

//= alive
//= drained
//o- never
