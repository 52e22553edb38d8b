// `==` on reals has a tolerance and `!=` has none, so one is not the other's opposite.
nothing main() {
    real near = GetRandomInt(1, 1) + 0.0005
    integer whole = GetRandomInt(1, 1)
    if not (near == 1) { BJDebugMsg(R2S(near)) }
    if not (whole == 2) { BJDebugMsg(I2S(whole)) }
}

//= 1
//o+ not (near == 1)
//o+ whole != 2
