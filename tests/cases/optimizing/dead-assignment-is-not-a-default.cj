// Without the assignment, the read would get a default value and no longer end the thread.
nothing main() {
    integer n
    if false { n = 1 }
    BJDebugMsg(I2S(n))
}

// dead-threads: 1
