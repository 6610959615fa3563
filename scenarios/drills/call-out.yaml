version: 3
title: 'Called out: it could be anything'
order: 130
drawn: fault
# The fault may be in the hardware, which takes longer to find than to read an alarm.
pace:
  notice: 30s
  command: 5s
briefing: |
  You have been called out to the observing site, where some of the work has stopped. One thing has
  gone wrong. It may be in a program, in the tables, or in the hardware, which no clear will mend.

  Find it before you act, and get the work going again. F5 pauses the clock while you think.
setup: |
  do observing
goals:
  - say: Have all the work going again, as it was
    recovered: yes
hints:
  - F11 lists what is wrong, and F12 shows where.
  - Rule out the hardware first. Does a device count errors? On a hung link's page, is each end sensed as it drives?
  - Repair, and undo any wait. Clear only what is still wrong after that, and then start what the clear stopped.
