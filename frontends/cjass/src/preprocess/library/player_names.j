// The names that the formats `%p`, `%pc`, `%ip` and `%ipc` show.
library AAcjPlayerNames initializer cj_sprintf_updatePlayers
    string array cj_sprintf_p
    string array cj_sprintf_pc

    private nothing Store(integer index, string colour) {
        cj_sprintf_p[index] = GetPlayerName(Player(index))
        cj_sprintf_pc[index] = "|cff" + colour + GetPlayerName(Player(index)) + "|r"
    }

    // Call it again after a player is renamed.
    nothing cj_sprintf_updatePlayers() {
        Store(0, "ff0303"); Store(1, "0042ff"); Store(2, "1ce6b9"); Store(3, "540081")
        Store(4, "ffff01"); Store(5, "fe8a0e"); Store(6, "20c000"); Store(7, "e55bb0")
        Store(8, "959697"); Store(9, "7ebff1"); Store(10, "106246"); Store(11, "4e2a04")
        Store(12, "282828"); Store(13, "282828"); Store(14, "282828"); Store(15, "282828")
    }
endlibrary
