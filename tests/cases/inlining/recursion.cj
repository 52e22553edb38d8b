// A function is never inlined into itself.
boolean Down(integer n) { return n == 0 or Down(n - 1) }

nothing main() { if Down(3) { BJDebugMsg("bottom") } }

//= bottom
//+ if Down(3) then
//o+ if Down(3) then
