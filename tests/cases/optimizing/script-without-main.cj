// Other code may call any function of a script that has no `main`, and assign any variable.
integer limit = 5
constant integer STEP = 2

integer Next() { return limit + STEP }

//o+ return limit + 2
//o+ constant integer STEP
