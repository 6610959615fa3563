* BOSS's part. This shows REX #44, and a write to a local device.
* It adds up 192 ticks, which is 10 seconds, from both correlators, then writes
* a tape record: its number and the eight sums, each modulo 65536.
        PGM     SUM
TICKS   EQU     192

START   LDI,2   @CRA            R2 is the array's name, and R3 its address
        LDI,3   CORA
        REX,#44
        LDI,2   @CRB
        LDI,3   CORBIN
        REX,#44
        LDI,2   @REC            MONTY reads the record number from this one
        LDI,3   DONE
        REX,#44

NEW     LDI,9   TICKS           R9 counts down to the next record
NAP     LDI,2   10
        REX,#14                 sleep 10 ms, a fifth of a tick
        CRMB,10 CORA,NAP,$+4    R10 and R11 are the last ticks taken; wait
        CRMB,11 CORBIN,NAP,$+4  until each correlator has sent a new one
        LDM,10  CORA
        LDM,11  CORBIN
        LDI,1   8
ADD     LDM,3,1 CORA
        ADM,3,1 CORBIN
        ADMM,3,1 RECORD
        SBRB,1,15 ADD
        SBRB,9,15 NAP

        ABMM,15 RECORD          number the record
        LDI,2   UFT
        REX,1                   write, and wait
        DFC     RECORD,18
        LDM,3   RECORD
        STM,3   DONE
        LDI,1   8
        LDI,3   0
ZERO    STM,3,1 RECORD
        SBRB,1,15 ZERO
        BRU     NEW

UFT     DFC     0,@MT1,0,0,0,0
DONE    DFC     0
CORA    RES     9
CORBIN  RES     9
RECORD  RES     9
        END     START
