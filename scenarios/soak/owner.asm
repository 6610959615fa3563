* For the soak. Names the array IN, and keeps it.
START   LDI,2   @IN
        LDI,3   BOX
        REX,#44
        LDI,2   60000
NAP     REX,#14
        BRU     NAP
BOX     DFC     0
