// The function that a trigger runs repeats the body, unless a parameter holds a handle.
integer Sum(integer n) {
    integer half = n / 2
    if n == 0 { return 0 }
    return Sum.evaluate(n - 1) + n + half - half
}

nothing Say(string text) {
    if text == "" { return }
    BJDebugMsg(text)
}

nothing Measure(location l) {
    real x = GetLocationX(l)
    BJDebugMsg(I2S(R2I(x)))
}

nothing main() {
    Say.evaluate("")
    Say.execute(I2S(Sum.evaluate(4)))
    Measure.evaluate(Location(3, 0))
}

//= 10
//= 3
//> function sa___Say takes nothing returns boolean
//> local string text = f__arg_string1
//> if text == "" then
//> return true
//> endif
//> call BJDebugMsg(text)
//> return true
//> endfunction
//- = Sum(
//+ call Measure(f__arg_location1)
