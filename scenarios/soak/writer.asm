* For the soak. Writes a word to its file OUT, which may be a device or another
* CPU's array IN, then sleeps for as many milliseconds as the switches say.
START   LDI,2   UFT
        REX,1
        DFC     TEXT,2
        TRR,2,0
        REX,#14
        BRU     START
UFT     DFC     0,@OUT,@IN,0,0,0
TEXT    DFC     "OK"
