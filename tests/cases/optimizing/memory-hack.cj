// Code that breaks the type rules may depend on anything, so the rest stays as it was written.
code target
integer spare = 3

function Hold takes code c returns nothing
    set target = c
    return
endfunction

//# +nosemanticerror
function Cast takes nothing returns integer
    return spare
endfunction

nothing main() { Hold(function Cast) }

//o+ call Hold(function Cast)
//o+ integer spare = 3
