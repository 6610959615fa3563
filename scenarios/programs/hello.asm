* The smallest MAX task: one line on the printer, wherever that is.
        PGM     HELLO
START   LDI,2   UFT             R2 points to the UFT
        REX,1                   write, and wait until it is done
        DFC     TEXT,12         buffer, count in bytes
        REX,#12                 exit
UFT     DFC     0,@LP,0,0,0,0   status, file, options, position, length, assign list
TEXT    DFC     "HELLO, WORLD"
        END     START
