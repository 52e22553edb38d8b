// The editor's conditions become one expression. A filter keeps its `== true`, which old patches need.
boolean flag = false
integer level = 0

function Passes takes nothing returns boolean
    if ( not ( flag == true ) ) then
        return false
    endif
    if ( not ( level > 1 ) ) then
        return false
    endif
    return true
endfunction

nothing main() {
    trigger t = CreateTrigger()
    TriggerAddCondition(t, Condition(function Passes))
    flag = true
    if not TriggerEvaluate(t) { level = 2 }
    if Passes() { BJDebugMsg("passes") }
}

//= passes
//o+ return flag == true and level > 1
//o+ if flag and level > 1 then
