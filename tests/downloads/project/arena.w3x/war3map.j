globals
    integer udg_Gold = 100
endglobals

function main takes nothing returns nothing
    call InitBlizzard()
endfunction

function config takes nothing returns nothing
endfunction
