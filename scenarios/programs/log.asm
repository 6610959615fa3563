* MONTY's part. This shows a core-to-core read, and a write to a remote device in
* quick return. Every 5 seconds it asks BOSS how many records are on the tape,
* and says so on BOSS's printer.
        PGM     LOG

START   LDI,2   5000
        REX,#14                 sleep 5 seconds
        LDI,2   CORE
        REX,0                   read, and wait
        DFC     COUNT,2

        LDM,3   COUNT           put five digits into the line, last first
        LDI,4   DIGITS
        LDI,5   5               R4 and R5 address a byte
DIGIT   LDI,2   0
        DVM,2   TEN             the remainder goes to R2, the quotient to R3
        ADI,2   #30
        SBX,2,4
        SBRB,5,15 DIGIT

        LDI,2   PRINT
        REX,#81                 write, in quick return: the task goes on
        DFC     LINE,22
BUSY    LDI,2   20
        REX,#14
        TBMB,15 PRINT,BUSY      bit 15 of the UFT's first word is "busy"
        BRU     START

CORE    DFC     0,@COR,@REC,0,0,0       file COR, array REC, offset 0
PRINT   DFC     0,@LP,0,0,0,0
COUNT   DFC     0
TEN     DFC     10
LINE    DFC     "RECORDS ON TAPE:"
DIGITS  DFC     " 00000"
        END     START
