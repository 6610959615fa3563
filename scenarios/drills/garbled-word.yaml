version: 3
title: No alarm, and the numbers are wrong
order: 94
pick:
  far: [MONTY, CORA, CORBIN]
  word: [9, 10, 11, 12]
  mask: ['#0010', '#0200', '#4000']
briefing: |
  ${far} has sent four gains from its array BUF to BOSS's, with:

    ${far}: write COR array=BUF buffer=BUF count=8

  It ended well, and the site has no alarm. But the astronomer says that BOSS is using a wrong
  gain, and wants you to master clear something. Get the right gains over the link to BOSS.
setup: |
  ${far}: deposit BUF #1111 #2222 #3333 #4444
faults:
  - do: |
      fail ${far}.LK1 word ${word} ${mask}
      ${far}: write COR array=BUF buffer=BUF count=8
goals:
  - say: Have ${far}'s four gains in BOSS's BUF
    expect: |
      BOSS: core BUF #1111 #2222 #3333 #4444
    over: BOSS-${far}
  - say: Leave the site healthy
    expect: healthy
hints:
  - 'Look at both copies: "${far}: examine BUF 4", and then "BOSS: examine BUF 4".'
  - The log shows what arrived. Is that what ${far} has, or what BOSS has?
  - One word changed on the cable, once. Nothing is broken now, so send the block again.
answer: |
  * The two copies differ in one word, and the log shows that it arrived so.
  ${far}: examine BUF 4
  BOSS: examine BUF 4
  * The link itself works, so the block only needs to be sent again.
  ${far}: write COR array=BUF buffer=BUF count=8
cause: |
  One gain, word ${word} of the transaction, was garbled on the cable. The link has no checksum, so both
  ends took it for a success, and no alarm could know better. There was nothing to clear and nothing to
  repair: only comparing the two copies shows such a fault, and only sending again cures it.
