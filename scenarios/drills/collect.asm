* Offers two arrays, and waits for other CPUs to fill them.
        LDI,2   @RAW
        LDI,3   RAW
        REX,#44
        LDI,2   @CAL
        LDI,3   CAL
        REX,#44
WAIT    LDI,2   0
        REX,#14
        HOP     WAIT
RAW     RES     32
CAL     RES     32
