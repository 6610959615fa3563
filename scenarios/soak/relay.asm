* For the soak. Whenever the word in its array IN changes, it writes that word to
* its file OUT, which may be a device or another CPU's array IN.
START   LDI,2   @IN
        LDI,3   BOX
        REX,#44
NAP     LDI,2   200
        REX,#14
        CRMB,9  BOX,NAP,$+4
SEND    LDM,9   BOX
        LDI,2   UFT
        REX,1
        DFC     BOX,2
        BRU     NAP
UFT     DFC     0,@OUT,@IN,0,0,0
BOX     DFC     0
        END     START
