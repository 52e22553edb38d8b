// A launcher's scripts can call any function, and assign any variable, by its name.
integer limit = 5

native EXExecuteScript takes string script returns string
integer Next() { return limit + 2 * 3 }

nothing main() { EXExecuteScript("tune()") }

//o+ return limit + 6
