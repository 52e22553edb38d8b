// C's names for the basic types.
define {
    int = integer
    bool = boolean
    float = real
    void = nothing
    break = exitwhen true
}
