// An unset argument ends the thread before the body asks the game anything.
location late
real Gap(location a, location b) { return GetLocationX(a) - GetLocationX(b) }

nothing main() {
    location here = Location(0, 0)
    BJDebugMsg(R2S(Gap(here, late)))
}

// dead-threads: 1
//+ Gap(here, late)
