// flags: --auto-flush
// A destruction is followed through functions, globals and fields, and ends at a new value.
location spot = null

struct Node {
    Node next
    group squad
    nothing stop() { .destroy() }
    nothing show() { }
}
struct Extra { }

nothing Disband(group squad) { DestroyGroup(squad) }
integer Size(group squad) { return CountUnitsInGroup(squad) }
nothing Renew() { spot = Location(0, 0) }

nothing Wrong(Node node, group squad, unit hero) {
    Disband(squad)
    Size(squad)   // warning: use-after-destroy `squad`
    RemoveLocation(spot)
    RemoveLocation(spot)   // warning: use-after-destroy `spot` | help: only once
    DestroyGroup(node.squad)
    GroupClear(node.squad)   // warning: use-after-destroy `squad`
    node.stop()
    node.show()   // warning: use-after-destroy `node`
    RemoveUnit(hero)
    SetUnitX(hero, 0)   // warning: use-after-destroy `hero`
}

nothing Right(Node node, group squad, unit hero, boolean isOver) {
    if isOver { DestroyGroup(squad) }
    if not isOver { GroupClear(squad) }
    RemoveLocation(spot)
    Renew()
    GetLocationX(spot)
    RemoveUnit(hero)
    GetUnitX(hero)
    Extra(node).destroy()
    node.show()
    loop {
        exitwhen node == 0
        node.destroy()
        node.squad = null
        node = node.next
    }
}
