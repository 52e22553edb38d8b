// A string that every player's game makes is not moved to where only one would make it.
string tag = "tag"

nothing Tell(player p, string text) {
    if GetLocalPlayer() == p { BJDebugMsg(text + tag) }
}

nothing main() { Tell(Player(0), "secret") }

//= secrettag
//o- Tell
//o+ = "secret"
//o+ + tag)
