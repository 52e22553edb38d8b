// The expansion is written in batches. Each `Fill` ends one, in a lambda, a loop and a `debug` block.
define Fill = {
    #repeat 34000
    ;
    #endrepeat
}

nothing Named() {
    integer n = 0
    TimerStart(CreateTimer(), 0, false, lambda nothing() {
        Fill
        BJDebugMsg("lambda")
    })
    do {
        Fill
        n++
    }
    whilenot (n == 2)
    BJDebugMsg(I2S(n))
}

nothing main() {
    Named()
    Fill
    BJDebugMsg(`FUNCNAME`)
    BJDebugMsg("before"); debug if true {
        Fill
        BJDebugMsg("hidden")
    }
    BJDebugMsg("after")
}

//= 2
//= main
//= before
//= after
//= lambda
