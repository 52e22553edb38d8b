// Integers fold as the game calculates: they wrap, and a division rounds towards zero.
constant integer WIDTH = 3 * 4
integer height = WIDTH - 19

nothing main() {
    BJDebugMsg(I2S(height / 2) + " " + I2S(2147483647 + WIDTH) + " " + I2S('A000' - '@000'))
    BJDebugMsg(I2S(WIDTH / (height + 7)))
}

//= -3 -2147483637 16777216
// dead-threads: 1
//o+ I2S(-3) + " " + I2S(-2147483637) + " " + I2S(16777216)
//o+ 12 / 0
//o- WIDTH
