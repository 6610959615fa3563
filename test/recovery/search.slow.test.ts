// The plan against a search of everything that an operator could do, which knows nothing of how plans are made.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { pendingActions } from '../../src/hardware/clock.js';
import { trialSeat } from '../../src/operator/planning/fork.js';
import { runScript } from '../../src/operator/language/interpreter.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { troublesOf } from '../../src/recovery/outages.js';
import { Random } from '../../src/rehearsal/random.js';
import { copyState, discardState } from '../../src/site/checkpoint.js';
import { openRequests } from '../../src/site/requests.js';
import { CHAIN, operate } from '../support/operator.js';

const PAIR = `CPU A,MAX
CONTROLLER LK1,1,1,2,MASTER,SLOTS=2
DEVICE LP,PRINTER
DEVICE SY,LK1,1
CPU B,MAX
CONTROLLER LK1,1,1,2,SLOTS=2
DEVICE TY,TELETYPE
DEVICE KP,LK1,1
CABLE A.LK1,B.LK1`;
const SITES = [
  {
    deck: PAIR,
    cpus: ['A', 'B'],
    writes: ['B: write KP', 'A: write SY', 'A: write LP'],
    waits: [
      ['offline A.LP', 'online A.LP'],
      ['unplug A-B', 'plug A-B'],
    ],
  },
  {
    deck: CHAIN,
    cpus: ['A', 'B', 'C'],
    writes: ['A: write JP', 'B: write KP', 'C: write LP'],
    waits: [
      ['offline C.LP', 'online C.LP'],
      ['unplug B-C', 'plug B-C'],
    ],
  },
];

/** One site on which every action is tried. Making a seat for each would take much of the test's time. */
function scratchSite(start) {
  const seat = trialSeat(copyState(start), COMMANDS);
  const { site } = seat.session;
  /** The state that the site is known to be in, until something changes it. */
  let isAt;
  return {
    goTo(state) {
      if (state === isAt) return;
      discardState(site.state);
      site.restore(copyState(state));
      isAt = state;
    },
    /** Returns the site's own state, which the next call changes. */
    run(...lines) {
      const { interventions, nowNs } = site;
      finish(runScript(seat, { file: 'search', lines }));
      if (site.interventions !== interventions || site.nowNs !== nowNs) isAt = undefined;
      return site.state;
    },
    isStillAt: (state) => state === isAt,
  };
}

/** What tells one state from another, whatever the time is. */
function keyOf({ cpus, cables, clock, lost }) {
  const hash = createHash('md5');
  for (const { core } of cpus) hash.update(core.subarray(0x100, 0x900));
  const parts = cpus.map(({ state, ports, devices, records, tasks }) => [
    state,
    ports.map(({ lines }) => lines),
    devices.map(({ online }) => online),
    records.links,
    records.stale,
    tasks.map((task) => task.state),
  ]);
  return hash.update(JSON.stringify([parts, cables, lost, pendingActions(clock).length])).digest('hex');
}

const DEPTH = Number(process.env.DEPTH ?? 5);

/** Breadth first. Returns the commands of a cure that costs less than this, if there is one. */
function betterCure(start, actions, lost, clears) {
  const site = scratchSite(start);
  const costsLess = (state, cleared) =>
    state.lost - start.lost < lost || (state.lost - start.lost === lost && cleared < clears);
  const seen = new Set();
  let front = [{ state: start, path: [] }];
  for (let depth = 1; depth <= DEPTH; depth++) {
    const next = [];
    for (const { state: from, path: before } of front) {
      for (const action of actions) {
        const path = [...before, action];
        const cleared = path.filter((line) => line.startsWith('clear')).length;
        // No action brings a lost request back, so one that costs too much already need not be tried.
        if (!costsLess(from, cleared)) continue;
        site.goTo(from);
        const state = site.run(action);
        // An action that does nothing leads to a state that has been judged already, unless that is the start.
        if ((depth > 1 && site.isStillAt(from)) || !costsLess(state, cleared)) continue;
        const key = keyOf(state);
        if (seen.has(key)) continue;
        seen.add(key);
        if (depth < DEPTH) next.push({ state: copyState(state), path });
        const end = site.run('run all', 'wait 2s');
        const isIdle = end.cpus.every((cpu) => openRequests(cpu) === 0);
        if (costsLess(end, cleared) && isIdle && troublesOf(end).length === 0) return path;
      }
    }
    front = next;
  }
  return undefined;
}

function upset(seed) {
  const random = new Random(seed);
  const { deck, cpus, writes, waits } = random.pick(SITES);
  const [lines, undo] = [[], []];
  for (let faults = random.between(1, 3); faults > 0; faults--) {
    for (let count = random.between(1, 3); count > 0; count--) lines.push(`${random.pick(writes)} "X" quick`);
    lines.push(random.pick([`step ${random.between(1, 30)}`, 'wait 5ms']));
    const [cpu, wait] = [random.pick(cpus), random.pick(waits)];
    const fault = random.pick([
      `${cpu}: abort LKT`,
      `${cpu}: abort LKT`,
      `clear ${cpu}`,
      `clear ${cpu}\nrun ${cpu}`,
      `halt ${cpu}`,
      `${cpu}: deposit PDT.LK1+2 9`,
      wait[0],
    ]);
    lines.push(fault);
    if (fault === wait[0]) undo.push(wait[1]);
  }
  lines.push(`${random.pick(writes)} "Y" quick`, random.pick(['wait 1ms', 'wait 1s']));
  const actions = [
    ...undo,
    'wait 2s',
    ...cpus.flatMap((cpu) => [`clear ${cpu}`, `run ${cpu}`, `halt ${cpu}`, `${cpu}: start LKT`]),
  ];
  return { op: operate({ deck }).do(...lines), lines, actions };
}

const FIRST = Number(process.env.SEED ?? 1);
test.each(Array.from({ length: Number(process.env.RUNS ?? 12) }, (_, at) => FIRST + at))(
  'no cure of site %i loses less than the plan, or as little with fewer clears',
  (seed) => {
    const { op, lines, actions } = upset(seed);
    const start = copyState(op.state);
    op.do('recover', 'wait 2s', 'expect working', 'expect idle');
    const clears = op.of('cpu', { change: 'cleared' }).length - lines.join().split('clear').length + 1;
    const plan = op.output.filter((line) => line.startsWith('recover>'));
    expect(
      betterCure(start, actions, op.state.lost - start.lost, clears),
      [...lines, ...plan].join('; '),
    ).toBeUndefined();
  },
);

test('the search does find a better cure than clearing at once', () => {
  const op = operate({ deck: PAIR }).do(
    'B: write KP "X" quick',
    'wait 5ms',
    'abort LKT',
    'B: write KP "Y" quick',
  );
  expect(betterCure(op.state, ['wait 2s', 'clear A', 'clear B', 'start LKT'], 2, 2)).toContain('start LKT');
});
