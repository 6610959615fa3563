version: 3
title: Move words between three memories
order: 20
pick:
  offset: [8, 24, 100]
  words: [3 1 4 1, 2 7 1 8, 1 9 7 5]
briefing: |
  CORA has four words at offset ${offset} of its array BUF, and MONTY needs them at #3000.
  The two have no link, so the words must go by way of BOSS.

  To BOSS, CORA's core is the device COS and MONTY's is COR. A transfer can reach only an
  array that the far CPU has named, and its count is in bytes. The forms are:

    read COS array=NAME offset=WORDS buffer=ADDRESS count=BYTES
    MONTY: name NAME ADDRESS
setup: |
  CORA: deposit BUF+${offset} ${words}
goals:
  - say: Bring the words to BOSS's address 2000 (hex)
    once: |
      BOSS: core #2000 ${words}
    over: BOSS-CORA
  - say: Put them at MONTY's address 3000 (hex)
    expect: |
      MONTY: core #3000 ${words}
    over: BOSS-MONTY
  - say: Keep the site healthy
    expect: healthy
hints:
  - 'Four words are eight bytes: read COS array=BUF offset=${offset} buffer=#2000 count=8'
  - 'MONTY has no array at #3000 yet. REX #44 makes one: MONTY: name IN #3000'
  - 'Now: write COR array=IN buffer=#2000 count=8'
answer: |
  read COS array=BUF offset=${offset} buffer=#2000 count=8
  MONTY: name IN #3000
  write COR array=IN buffer=#2000 count=8
cause: |
  Core-to-core is one transaction with no acknowledgement: the DMP joins the two memories
  directly. It needs no LKT, so it can never trap a node.
