version: 3
title: A trap several hops away
order: 102
site: chain.sysgen
pick:
  holder: [RELAY, BASE]
briefing: |
  DISH prints on BASE's printer by way of HUT and RELAY, and its last line has not appeared.
  Each hop's LKT passes a request on as its own, with a node of its own.

  Find how far the request got. Then make the site work, and clear no CPU that need not be.
faults:
  - do: |
      ${holder}: abort LKT
      DISH: write IP "WIND 40 KNOTS" quick
      wait 20ms
      ${holder}: start LKT
goals:
  - say: Get the site working
    recovered: yes
hints:
  - F12 shows the map. Follow the trapped node along it.
  - Every CPU on the way has a node trapped in the next. The last of them holds the slot.
  - Clear and run DISH, the CPU that holds the last node, and those between. Leave the rest alone.
cause: |
  ${holder}'s LKT was down when the request arrived. So the LKT before it waited for ever for an
  acknowledgement, and so did each one before that, back to DISH.
