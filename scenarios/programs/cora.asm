* CORA has no operating system. This shows the memo's call to LINK.
* Every 65104 cycles, which is 19.2 times a second, it writes a block into
* BOSS's array CRA: the tick number, then eight channels of tick + channel.
        PGM     CORA
        EXT     LINK
DELAY   EQU     32510           turns of 2 cycles; the rest of the loop takes 84

START   LDI,9   0               R9 counts ticks: LINK may change only R2-R8
TICK    LDI,1   DELAY
        SBRB,1,15 $
        TBMB,15 UFT,$           a UFT that is still busy must not be used again
        ABR,9,15
        LDI,1   8
FILL    TRR,3,9
        ADR,3,1
        STM,3,1 BLOCK
        SBRB,1,15 FILL
        STM,9   BLOCK

        LDI,2   UFT
        BLM,8   LINK            queues the request and returns at once
        DFC     1               operation: write
        DFC     BLOCK           buffer
        DFC     18              count, in bytes
        BRU     TICK

UFT     DFC     0,@COR          status; the logical device, not a file name
        DFC     @CRA            the array in BOSS
        DFC     0               the offset into it
        DFC     0,0
        RES     5,0             the node must come right after the UFT
BLOCK   RES     9
        END     START
