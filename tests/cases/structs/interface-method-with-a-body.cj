// The parser nests a body before it knows that an interface holds it. The errors are still at its lines.
interface Shape
    method area takes nothing returns integer
        return 1 //~ error: statement function
    endmethod
endinterface

function main takes nothing returns nothing
endfunction
