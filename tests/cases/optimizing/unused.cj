// What nothing reaches is dropped, but not the effects of its values.
integer unread = 1
integer array unreadCells
trigger made = CreateTrigger()
location held
integer Show(integer n) { BJDebugMsg(I2S(n)); return n }

nothing Ping(integer n) { if n > 0 { Ping(n - 1) } }
nothing Lost() { Ping(unread) }

nothing main() {
    unread = Show(1)
    unreadCells[2] = 3
    held = Location(0, 0)
}
nothing config() { }

//= 1
//o- unread
//o- Ping
//o- Lost
//o+ trigger made = CreateTrigger()
//o+ set held = Location(0, 0)
//o+ function config
