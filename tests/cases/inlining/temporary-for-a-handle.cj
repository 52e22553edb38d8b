// Of a handle that only serves as a key, the temporary holds the id. Any other is let go at once.
hashtable table = InitHashtable()
integer row = 0
location array homes
location spot = Location(4, 0)
location Pick() { BJDebugMsg("picked"); row++; return spot }
integer Owner(location l) { return LoadInteger(table, row, GetHandleId(l)) }
nothing Settle(integer n, location l) { homes[row + n] = l }

nothing main() {
    SaveInteger(table, 1, GetHandleId(spot), 7)
    BJDebugMsg(I2S(Owner(Pick())))
    Settle(1, Pick())
    BJDebugMsg(I2S(R2I(GetLocationX(homes[3]))))
}

//= picked
//= 7
//= picked
//= 4
// no-leaks
//+ set cjtmpgn_00000000 = GetHandleId(Pick())
//> set cjtmpgn_00000001 = Pick()
//> set homes[row + 1] = cjtmpgn_00000001
//> set cjtmpgn_00000001 = null
