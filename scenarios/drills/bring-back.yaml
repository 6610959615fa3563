version: 3
title: The clear is the easy part
order: 105
# This is the first drill on a working site, so it allows time to look around.
pace:
  notice: 30s
  command: 5s
briefing: |
  The observing site was at work when BOSS's LKT was aborted, and a line of MONTY's is trapped.
  You know the cure for that. But BOSS's SUM and MONTY's LOG were loaded by hand, and last week
  someone sent LOG's lines to the teletype with "assign LKT MP TY".

  Get the site back to the work that it was doing. F5 pauses the clock while you think.
setup: |
  do observing
  BOSS: assign LKT MP TY
faults:
  - after: 1s to 4s
    do: |
      BOSS: abort LKT
      wait 5s
goals:
  - say: Have all the work going again, as it was
    recovered: yes
hints:
  - Clear and run BOSS and MONTY. Then look at the panels, and at the correlators' lines in the log.
  - A clear forgets the programs, and the arrays that they named. "start SUM" brings one back.
  - It forgets assignments too. "show assignments" on BOSS says where MP goes now.
cause: |
  The clear cured the link, and stopped SUM and LOG. With SUM gone, BOSS had no arrays for the
  correlators, so their writes failed too. A healthy link is not yet a working site.
