// JassHelper takes only one form of a header, and a loop over a group adds a requirement to it.
library Spell needs Base uses optional Absent initializer Start {
    private nothing Start() {
        for (unit each; UnitsInGroup(CreateGroup())) { KillUnit(each) }
        BJDebugMsg("spell")
    }
}
library_once Base { }

nothing main() { }

//= spell
//v+ library Spell initializer Start requires Base, optional Absent, cjSupport
//v+ library_once Base requires cjSupport
