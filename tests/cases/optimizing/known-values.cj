// A value that a local still holds is not evaluated again, until something may have changed it.
hashtable table = InitHashtable()
integer array cells
integer array width

nothing Widen() { width[1] = 9 }

nothing Report(integer n) {
    integer array own
    own[1] = 1
    integer area = width[n] * width[n]
    integer mine = own[n] + 1
    integer stored = LoadInteger(table, n, 1)
    cells[n] = area + mine + stored
    SaveInteger(table, n, 2, 50)
    BJDebugMsg(I2S(width[n] * width[n]) + " " + I2S(LoadInteger(table, n, 1)))
    stored = LoadInteger(table, n, 1)
    SaveInteger(table, 1, n, stored + 6)
    own[1] = 7
    BJDebugMsg(I2S(LoadInteger(table, n, 1)) + " " + I2S(own[n] + 1))
    area = width[n] * width[n]
    cells[n] += area
    for (integer turn = 0; turn < 2; turn++) {
        BJDebugMsg(I2S(width[n] * width[n]))
        ExecuteFunc("Widen")
    }
    BJDebugMsg(I2S(cells[n] + area + mine + stored))
}

nothing main() {
    width[1] = 3
    Report(GetRandomInt(1, 1))
}

//= 9 0
//= 6 8
//= 9
//= 81
//= 31
//o+ I2S(area) + " " + I2S(stored)
