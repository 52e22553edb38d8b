// The first element of an array member is at the instance's offset, with nothing added.
struct Pair {
    integer cells[2]
}

nothing main() {
    Pair pair = Pair.create()
    pair.cells[0] = 7
    pair.cells[1] = 8
    BJDebugMsg(I2S(pair.cells[0]) + I2S(pair.cells[1]))
}

//= 78
//- + 0]
