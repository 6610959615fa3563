version: 3
title: Any fault, on any link, at any moment
order: 110
drawn: yes
briefing: |
  The site was at work when something went wrong. The seed chose the work, the faults and the
  moment. There may be more than one thing to put right.

  Get the site working again. Save every request that can be saved, and clear no more CPUs than you must.
goals:
  - say: Get the site working, with every request ended
    recovered: yes
hints:
  - Which link is it? The traffic log shows where things stopped, and F12 shows the map.
  - Is a node trapped, or is something only waiting? "show nodes" on each CPU says.
  - Undo every wait first, start any LKT that is down, and let what can finish finish. Clear only what is still wrong after that.
