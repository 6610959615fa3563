version: 3
title: 'The night shift: keep the data coming'
order: 120
lasts: 90s
output: BOSS.MT1
pick:
  grave:
    - 'BOSS: abort LKT'
    - 'BOSS: abort LKT'
    - 'BOSS: deposit PDT.LK2+2 9'
    - 'CORA: deposit PDT.LK1+2 9'
    - "clear BOSS\nrun BOSS"
    - "clear CORBIN\nrun CORBIN"
  wait: [offline MT1, offline LP, unplug BOSS-CORA, unplug BOSS-MONTY, halt CORBIN]
  slip: ['MONTY: abort LOG', 'MONTY: halt', 'unplug BOSS-CORBIN']
  harmless: [offline CR, offline MT2, offline MONTY.MT3]
briefing: |
  The observing site is at work. CORA and CORBIN send BOSS their blocks, BOSS's SUM puts a record on
  MT1 every 10 seconds, and MONTY's LOG prints a line every 5.

  Your shift is 90 seconds, and things will go wrong in it. Not everything that looks wrong matters.
  Keep the data coming. F5 pauses the clock while you think.
setup: |
  do observing
  wait 11s
goals:
  - say: Hand over a site that is working
    recovered: yes
hints:
  - F11 lists what is wrong, and F12 shows where.
  - Undo the waits before you clear anything.
  - A clear stops every program in that CPU. "start" brings each back.
variants:
  - faults:
      - do: wait 0s
      - after: 3s to 20s
        do: ${grave}
      - after: 100ms to 25s
        do: ${wait}
    cause: >-
      Two things went wrong: "${grave}", and then "${wait}".
  - faults:
      - do: wait 0s
      - after: 3s to 15s
        do: ${wait}
      - after: 100ms to 6s
        do: ${grave}
      - after: 5s to 25s
        do: ${slip}
    cause: >-
      Three things went wrong: "${wait}", "${grave}" and "${slip}".
  - faults:
      - do: wait 0s
      - after: 3s to 12s
        do: ${harmless}
      - after: 2s to 20s
        do: ${grave}
      - after: 100ms to 15s
        do: ${wait}
    cause: >-
      "${harmless}" was a false alarm, since no program uses that device. The faults were "${grave}" and "${wait}".
  - faults:
      - do: wait 0s
      - after: 3s to 20s
        do: ${slip}
      - after: 100ms to 8s
        do: ${harmless}
      - after: 2s to 25s
        do: ${wait}
    cause: >-
      The faults were "${slip}" and "${wait}". "${harmless}" was a false alarm, since no program uses that device.
