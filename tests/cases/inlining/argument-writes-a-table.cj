// Saving to a hashtable changes no global, and a random number changes neither.
hashtable table = InitHashtable()
integer bonus = 0
integer Keep(integer n) { SaveInteger(table, 0, 0, n); return 1 }
integer Boosted(integer n) { return bonus + n }
integer Stored(integer n) { return LoadInteger(table, 0, 0) + n }

nothing main() {
    bonus = 5
    BJDebugMsg(I2S(Boosted(Keep(10))))
    BJDebugMsg(I2S(Stored(Keep(20))))
    BJDebugMsg(I2S(Stored(GetRandomInt(3, 3))))
}

//= 6
//= 21
//= 23
//+ bonus + Keep(10)
//+ set cjtmpgn_00000000 = Keep(20)
//+ LoadInteger(table, 0, 0) + GetRandomInt(3, 3)
