// A name of which nothing is known keeps every function that takes nothing.
string array names

nothing Alpha() { BJDebugMsg("alpha") }
nothing Level(integer n) { BJDebugMsg(I2S(n)) }

nothing main() {
    names[0] = SubString("Alphabet", 0, 5)
    ExecuteFunc(names[0])
}

//= alpha
//o- Level
