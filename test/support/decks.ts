// Sites of many CPUs in a line, for the console's tests.

/** ANT01, ANT02 and so on, each cabled to the next. Each one's LP leads back along the line to ANT01's printer. */
export function lineDeck(cpus, { closed = false } = {}) {
  const name = (at) => `ANT${String((at % cpus) + 1).padStart(2, '0')}`;
  return Array.from({ length: cpus }, (_, at) => [
    `CPU ${name(at)},MAX`,
    ...(closed || at > 0 ? ['CONTROLLER LK1,1,1,2'] : []),
    ...(closed || at < cpus - 1
      ? ['CONTROLLER LK2,2,3,4,MASTER', `CABLE ${name(at)}.LK2,${name(at + 1)}.LK1`]
      : []),
    at === 0 ? 'DEVICE LP,PRINTER' : 'DEVICE LP,LK1,1',
    'ASSIGN LKT,MP,LP',
  ])
    .flat()
    .join('\n');
}

/** On a line of 16, these trap a node in each of the 13 CPUs after ANT03. */
export const TRAP_ON_LINE = ['pause', 'ANT03: abort LKT', 'ANT16: write LP "X" quick', 'wait 50ms'];
