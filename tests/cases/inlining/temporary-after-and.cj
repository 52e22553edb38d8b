// After `and`, an argument gets its temporary inside an `if` of its own. With an `else`, which would
// have to be repeated, the call stays.
integer total = 1
integer Raise() { BJDebugMsg("raised"); total += 10; return 0 }
boolean Exceeds(integer n) { return total > n + 5 }

nothing main() {
    if total > 1 and Exceeds(Raise()) { BJDebugMsg("first") }
    if total == 1 and Exceeds(Raise()) { BJDebugMsg("second") }
    if total == 1 and Exceeds(Raise()) { BJDebugMsg("third") } else { BJDebugMsg("neither") }
}

//= raised
//= second
//= neither
//> if total == 1 then
//> set cjtmpgn_00000000 = Raise()
//> if total > cjtmpgn_00000000 + 5 then
//* 1 Exceeds(Raise())
