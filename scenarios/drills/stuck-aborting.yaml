version: 3
title: A task will not die
order: 80
briefing: |
  MONTY's task ASK was aborted some time ago, and its panel still says "aborting". Yet there
  is no alarm.

  See the task gone. BOSS is counting, and must not be disturbed.
setup: |
  BOSS: load count.asm
  MONTY: load ask.asm
faults:
  - after: 5ms to 500ms
    do: |
      MONTY: dismiss ASK
goals:
  - say: See MONTY's ASK out of aborting
    expect: 'MONTY: no task ASK aborting'
  - say: Leave BOSS's COUNT undisturbed
    undisturbed: 'BOSS: COUNT'
  - say: Leave the site healthy
    expect: healthy
hints:
  - An aborted task waits for its nodes to come home. Where is this one's?
  - '"MONTY: show nodes" says what it is waiting for.'
  - 'Give it that: type TY "ANYTHING"'
answer: |
  BOSS: type TY "NEVER MIND"
cause: |
  ASK had a read outstanding on BOSS's teletype. An abort cannot call back a node that is away,
  so the task stayed aborting until someone typed a line and the read ended.
