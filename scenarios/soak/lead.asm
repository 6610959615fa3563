* For the soak. Twice a second it writes the next number to its file OUT. If any
* switch is up, it first waits for its last number to come back in its array IN.
START   LDI,2   @IN
        LDI,3   BOX
        REX,#44
NAP     LDI,2   500
        REX,#14
        TRRB,1,0 ECHO
        BRU     SEND
ECHO    LDM,9   NUMBER
        CRMB,9  BOX,SEND,NAP
        BRU     NAP
SEND    ABMM,15 NUMBER
        LDI,2   UFT
        REX,1
        DFC     NUMBER,2
        BRU     NAP
UFT     DFC     0,@OUT,@IN,0,0,0
NUMBER  DFC     0
BOX     DFC     0
        END     START
