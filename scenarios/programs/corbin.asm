* CORBIN is CORA's twin, and also shows L$TAB, by which a CPU with no operating
* system offers its arrays. Its channels are tick x gain + channel, and BOSS can
* set the gain:   deposit #2000 5   then   write COT array=GAN buffer=#2000 count=2
        PGM     CORBIN
        EXT     LINK
DELAY   EQU     32498           turns of 2 cycles; the rest of the loop takes 108

START   LDI,9   0               R9 counts ticks
TICK    LDI,1   DELAY
        SBRB,1,15 $
        TBMB,15 UFT,$           wait while the UFT is busy
        ABR,9,15
        LDI,1   8
FILL    TRR,3,9
        MPM,3   GAIN
        ADR,3,1
        STM,3,1 BLOCK
        SBRB,1,15 FILL
        STM,9   BLOCK

        LDI,2   UFT
        BLM,8   LINK
        DFC     1,BLOCK,18      write, buffer, count
        BRU     TICK

UFT     DFC     0,@COR,@CRB,0,0,0
        RES     5,0             the node
BLOCK   RES     9
GAIN    DFC     2

L$TAB   INT     L$TAB,L$END
        EQU     $
        DFC     @GAN,GAIN       array name, address
        DFC     @BLK,BLOCK
L$END   DFC     0
        END     START
