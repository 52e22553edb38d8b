// A compiled script is compiled again by `/scroptz`, and already has the built-in filter.
globals
    boolexpr cj_true_filter = null
endglobals

function cj_true_condition takes nothing returns boolean
    return true
endfunction

function main takes nothing returns nothing
    set cj_true_filter = Condition(function cj_true_condition)
endfunction

//* 1 function cj_true_condition takes
