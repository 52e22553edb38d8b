library Spells initializer Init requires Lists
    globals
        private integer count = 0
        private group targets
    endglobals

    public function Harm takes unit victim returns nothing
        call KillUnit(victim)
    endfunction

    private function NewGroup takes nothing returns group
        set count = count + 1
        return CreateGroup()
    endfunction

    private function Release takes group units returns nothing
        call DestroyGroup(units)
    endfunction

    private function Pause takes nothing returns nothing
        call DoNothing()
    endfunction

    private function Each takes nothing returns nothing
        call Pause()
    endfunction

    private function Cast takes unit caster returns real
        local group near = NewGroup()
        local location here = GetUnitLoc(caster)
        local real x = 1
        set x = GetLocationX(here)
        call ForGroup(near, function Each)
        call Harm(FirstOfGroup(near))
        call Release(near)
        call RemoveLocation(here)
        set near = null
        return x
    endfunction

    private function Init takes nothing returns nothing
        local Missile first = Missile.create()
        set targets = NewGroup()
        call first.link()
        call first.steer()
        call first.destroy()
    endfunction
endlibrary
