// Stands in for the game's file, with only what this project needs.
function BJDebugMsg takes string text returns nothing
endfunction

function InitBlizzard takes nothing returns nothing
endfunction
