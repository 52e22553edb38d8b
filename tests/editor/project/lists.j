library Lists
    module Linked
        thistype next

        method link takes nothing returns nothing
            local integer spare
            set .next = thistype(0).next
            set thistype(0).next = this
        endmethod
    endmodule

    //! textmacro Counter takes NAME
    function Count$NAME$ takes integer spare returns integer
        local integer total = 1
        debug call BJDebugMsg(I2S(total))
        set total = spare
        return total
    endfunction
    //! endtextmacro
    //! runtextmacro Counter("Hits")
    //! runtextmacro Counter("Misses")

    struct Missile
        real speed = 2
        implement Linked

        method steer takes nothing returns nothing
            set .speed = .limit()
            static if DEBUG_MODE then
                call BJDebugMsg("steered")
            endif
        endmethod

        method limit takes nothing returns real
            return .speed * 2
        endmethod
    endstruct

    struct Marker
        implement Linked
    endstruct
endlibrary
