#guard purview_test

// Reports `what` if the condition is false. The test goes on.
native Assert takes boolean condition, string what returns nothing

// Reports `what` with both numbers, unless they are equal.
native AssertInteger takes integer actual, integer expected, string what returns nothing

// Reports `what` with both numbers, unless they differ by 0.001 at most.
native AssertReal takes real actual, real expected, string what returns nothing

// Reports `what` with both strings, unless they are equal.
native AssertString takes string actual, string expected, string what returns nothing

// Raises the five events of a cast, from channeling to its end. `target` may be null.
native SimulateSpell takes unit caster, integer abilityId, unit target, real x, real y returns nothing

// Moves the clock on, and runs the timers that expire meanwhile.
native SimulateTime takes real seconds returns nothing
