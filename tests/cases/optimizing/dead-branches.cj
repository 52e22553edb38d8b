// A branch that is never taken goes, with what only it used.
constant boolean VERBOSE = false

nothing Dump() { BJDebugMsg("dump"); BJDebugMsg("more") }

nothing main() {
    if VERBOSE { Dump() } elseif not VERBOSE { BJDebugMsg("quiet") } else { Dump() }
    if GetRandomInt(1, 1) > 0 and VERBOSE { Dump() }
}

//= quiet
//o+ GetRandomInt(1, 1)
//o- VERBOSE
//o* 1 "dump"
