//! import "lists.j"
//! import "spells.j"

globals
    integer score
    integer neverSet
    player viewer
endglobals

function Reset takes nothing returns nothing
    set score = 0
    set viewer = GetLocalPlayer()
endfunction

function Show takes nothing returns nothing
    local integer unused
    call BJDebugMsg(I2S(score))
    call BJDebugMsg(I2S(neverSet))
endfunction

function ShowAgain takes nothing returns nothing
    call BJDebugMsg(I2S(neverSet))
    call Player(20)
endfunction

function Punish takes unit victim returns nothing
    if viewer == Player(21) then
        call Spells_Harm(victim)
    endif
endfunction

function main takes nothing returns nothing
    call Reset()
    call Show()
    call ExecuteFunc("ShowAgain")
endfunction
