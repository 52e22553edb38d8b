type agent extends handle
type unit extends agent
type group extends agent
type player extends agent
type location extends agent
type trigger extends agent
type boolexpr extends agent
type timer extends agent

globals
    group bj_lastCreatedGroup = null
endglobals

native I2S takes integer value returns string
native Player takes integer number returns player
native GetLocalPlayer takes nothing returns player
native CreateUnit takes player owner, integer kind, real x, real y, real facing returns unit
native KillUnit takes unit victim returns nothing
native GetUnitLoc takes unit subject returns location
native GetLocationX takes location point returns real
native RemoveLocation takes location point returns nothing
native CreateGroup takes nothing returns group
native DestroyGroup takes group units returns nothing
native FirstOfGroup takes group units returns unit
native ForGroup takes group units, code action returns nothing
native CreateTrigger takes nothing returns trigger
native Condition takes code test returns boolexpr
native TriggerAddCondition takes trigger owner, boolexpr test returns nothing
native TriggerAddAction takes trigger owner, code action returns nothing
native TriggerEvaluate takes trigger owner returns boolean
native TriggerExecute takes trigger owner returns nothing
native DisplayTimedTextToPlayer takes player reader, real x, real y, real seconds, string text returns nothing
native ExecuteFunc takes string name returns nothing
native TriggerSleepAction takes real seconds returns nothing

function GetLastCreatedGroup takes nothing returns group
    return bj_lastCreatedGroup
endfunction
function DoNothing takes nothing returns nothing
endfunction
function BJDebugMsg takes string text returns nothing
endfunction
