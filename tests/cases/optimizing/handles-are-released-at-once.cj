// A parameter lets go of its handle when the function ends, and so does the local that replaces it.
real Sum(location l) { return GetLocationX(l) + GetLocationY(l) }

nothing main() {
    for (integer n = 0; n < 2; n++) {
        if GetLocalPlayer() == Player(n) { BJDebugMsg(R2S(Sum(Location(1, 2)))) }
    }
    BJDebugMsg("later")
}

//= 3.000
//= later
// no-leaks
//o> set cjtmpgn_00000000 = null
//o> call BJDebugMsg(R2S(cjtmpgn_00000001))
