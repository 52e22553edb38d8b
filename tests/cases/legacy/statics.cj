// no-warnings
constant integer LIMIT = 3
integer array table
integer next() { return 1 }

nothing leading() {
    static timer clock = CreateTimer()
    static integer copied = table[0] //~ warning: legacy-difference loaded
    static integer called = next()
    static integer calls //~ warning: legacy-difference unset
    static integer last
    last = 1
    calls = calls + last
}

nothing late() {
    BJDebugMsg("first")
    static integer sum = 1 + 2
    static real root = I2R(2) * GetRandomInt(0, 1)
    static integer unchanged = LIMIT + 1
    static integer changed = LIMIT //~ warning: legacy-difference each time
    static timer clock = null //~ warning: legacy-difference each time
    static integer called = next() //~ warning: legacy-difference each time
    changed++
    clock = CreateTimer()
}

nothing inBlock() {
    if (true) {
        static group crowd = CreateGroup() //~ warning: legacy-difference each time
    }
}

nothing main() {
}

//+ function late
