// A value passes the statements that cannot change it, and stays above those that can.
integer array cells
integer total = 0
real watched = 0

nothing main() {
    integer n = GetRandomInt(1, 1)
    integer passing = cells[n] + 1
    total = n
    cells[n] = passing
    integer before = cells[n] + 2
    cells[n] = 10
    total = before
    integer early = total + 3
    watched = 1
    cells[2] = early
    integer replaced = n + 4
    if n > 0 {
        replaced = GetRandomInt(7, 7)
        total += n
        cells[3] = replaced
    }
    BJDebugMsg(I2S(total) + " " + I2S(cells[2]) + " " + I2S(cells[3]) + " " + R2S(watched))
}

//= 4 6 7 1.000
//o+ set cells[n] = cells[n] + 1
//o- set total = cells[n] + 2
//o- set cells[2] = total + 3
