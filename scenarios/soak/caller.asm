* For the soak, on a CPU without MAX. Writes a word, 25 times a second, to the
* logical device whose CAN name is on the switches.
START   STM,0   UFT+1
        LDI,2   UFT
        BLM,8   LINK
        DFC     1,TEXT,2
        TBMB,15 UFT,$
        LDI,1   25000
        SBRB,1,15 $
        BRU     START
UFT     DFC     0,0,@IN,0,0,0
        RES     5,0
TEXT    DFC     "OK"
