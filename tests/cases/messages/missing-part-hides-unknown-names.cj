library Shop requires Prices //~ error: requirement not reported
    nothing sell() { BJDebugMsg(price) } //~ warning: unknown-name `price` other place
endlibrary

nothing other() { BJDebugMsg(nobody) }
