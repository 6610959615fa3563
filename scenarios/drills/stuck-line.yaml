version: 3
title: The cable is in, and still nothing crosses
order: 92
pick:
  far: [MONTY, CORA, CORBIN]
  asking: [line 12 on, line 14 off, line 15 off]
  granting: [line 12 on, line 13 on, line 14 off]
briefing: |
  Two records are waiting to go to BOSS's tape, and their link has hung. It did the same an hour
  ago. The last shift master cleared both ends, and it hung again at the very next request.

  Get both records onto the tape. This time, find out why.
goals:
  - say: Get both records onto MT1
    expect: |
      record MT1 "FIRST RECORD" 1
      record MT1 "SECOND RECORD" 1
  - say: Leave the site healthy
    expect: healthy
hints:
  - Open the hung link's page. Press F12, move to its cable, and press Enter.
  - Compare what each end drives with what the other senses. Do the lamps agree both ways?
  - The end that drives the line which differs needs the repair. The link's page has a button for it.
variants:
  - faults:
      - do: |
          fail ${far}.LK1 ${asking}
          ${far}: write MT1 "FIRST RECORD" quick
          ${far}: write MT1 "SECOND RECORD" quick
          wait 5ms
    answer: |
      * ${far} drives a request that BOSS does not sense, so it is ${far}'s controller that has failed.
      repair ${far}.LK1
    cause: |
      ${far}'s controller was stuck with ${asking}, so BOSS never sensed its request. A master clear
      resets tables, and mends no wire: it would have lost both records, and the next request would
      have hung too. Nothing times out, so once the line was repaired the handshake simply went on.
  - faults:
      - do: |
          fail BOSS.LK1 ${granting}
          MONTY: write MT1 "FIRST RECORD" quick
          MONTY: write MT1 "SECOND RECORD" quick
          wait 5ms
    answer: |
      * BOSS drives a grant that MONTY does not sense, so it is BOSS's controller that has failed.
      repair BOSS.LK1
    cause: |
      BOSS's controller was stuck with ${granting}, so MONTY never sensed the grant. A master clear
      resets tables, and mends no wire: it would have lost both records, and the next request would
      have hung too. Nothing times out, so once the line was repaired the handshake simply went on.
