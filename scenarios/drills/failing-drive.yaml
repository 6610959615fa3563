version: 3
title: Everything runs, and the tape stays empty
order: 107
# The trainee has met only one working site before this, so it allows time to look around.
pace:
  notice: 30s
  command: 5s
briefing: |
  The observing site is at work, and every link is busy. BOSS's SUM should put a record on tape
  every 10 seconds, but none has reached it. Someone suggests clearing BOSS.

  Get the records onto the tape. F5 pauses the clock while you think.
setup: |
  do observing
faults:
  - after: 1s to 4s
    do: |
      fail BOSS.MT1
      wait 25s
goals:
  - say: Have all the work going again, as it was
    recovered: yes
hints:
  - SUM is running, and its writes do end. How do they end? F11 lists what is wrong.
  - The device grid counts each device's errors. Alt-G moves to it, and Enter opens a device.
  - A drive that fails whoever asks needs an engineer. Its page has a Repair button. Then wait for SUM's next record.
answer: |
  * MT1 counts an error for each of SUM's writes, so it is the drive that has failed.
  repair BOSS.MT1
cause: |
  The drive MT1 was failing: each write moved nothing, and ended with error status. BOSS, SUM and
  the links were all sound. A master clear would have stopped SUM, and the correlators' arrays with
  it, and left the drive just as it was.
