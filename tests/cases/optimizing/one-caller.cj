// A function with one call moves there, and its locals share slots with the caller's.
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }

integer Sum(integer last) {
    integer total = 0
    for (integer i = 1; i <= last; i++) { total += i }
    return total
}

nothing main() {
    integer first = GetRandomInt(4, 4)
    Show(first * first)
    Show(Sum(GetRandomInt(4, 4)))
}

//= 16
//= 10
//o- Sum
//o* 3 local integer
