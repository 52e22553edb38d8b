// An argument that nothing changes needs no temporary. A call that would need four stays.
integer total = 1
integer array cells
integer array keys
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }
nothing Put(integer value, integer at) { cells[total + at] = value }
integer Backwards(integer a, integer b, integer c, integer d) { return d - c - b - a }

nothing main() {
    total = 2
    Put(Show(5), keys[0] + 1)
    Show(cells[3])
    Show(Backwards(Show(1), Show(2), Show(3), Show(9)))
}

//= 5
//= 5
//= 1
//= 2
//= 3
//= 9
//= 3
//> set cjtmpgn_00000000 = Show(5)
//> set cells[total + (keys[0] + 1)] = cjtmpgn_00000000
//+ Backwards(Show(1), Show(2), Show(3), Show(9))
