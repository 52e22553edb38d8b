// A function or method of one expression or statement is inlined, and stays for other uses.
hashtable table = InitHashtable()

struct Row extends array {
    method operator [] takes integer at returns integer
        return LoadInteger(table, this, at)
    endmethod
    method operator []= takes integer at, integer value returns nothing
        call SaveInteger(table, this, at, value)
    endmethod
}

integer Twice(integer n) { return n + n }
integer Backwards(integer a, integer b) { return b - a }

nothing main() {
    Row row = 2
    integer n = 4
    row[1] = Twice(n)
    BJDebugMsg(I2S(3 * Backwards(n, row[1])))
}

//= 12
//+ call SaveInteger(table, row, 1, n + n)
//+ I2S(3 * (LoadInteger(table, row, 1) - n))
//+ function Twice takes
