* Reads one line from the operator's teletype.
        LDI,2   UFT
        REX,0
        DFC     LINE,72
        REX,#12
UFT     DFC     0,@SY,0,0,0,0
LINE    RES     36
