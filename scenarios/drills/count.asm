* Counts seconds in the array SEC.
        LDI,2   @SEC
        LDI,3   SECONDS
        REX,#44
TICK    LDI,2   1000
        REX,#14
        ABMM,15 SECONDS
        HOP     TICK
SECONDS DFC     0
