// `npm run bench -- [WORD] [--against DIR]`: every figure is a ratio of two things measured in this run. WORD picks
// measures by name. DIR is another built checkout, to be measured side by side with this one.
import { Buffer } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import {
  buildIn,
  file,
  folder,
  lastUsage,
  MEASURED,
  leastOf,
  onTerminal,
  percentile,
  seconds,
} from './tools.js';

const hasSimh = !spawnSync('pdp11', [], { input: 'quit\n' }).error;
const NO_SIMH = "not measured: Debian's simh is not installed";

// A 256-byte core write, again as soon as the last has ended.
file('saturate.asm', [
  'L LDI,2 U',
  ' BLM,8 LINK',
  ' DFC 1,B,256',
  ' TBMB,15 U,$',
  ' HOP L',
  'U DFC 0,@COR,@BUF,0,0,0',
  ' RES 5',
  'B RES 128',
]);
const saturated = (virtualSeconds, ...more) =>
  file(`saturated-${virtualSeconds}-${more.length}`, [
    'CORA: load saturate.asm',
    `wait ${virtualSeconds}s`,
    ...more,
  ]);

function star(count) {
  const spokes = Array.from({ length: count - 1 }, (_, at) => ({
    at,
    name: `N${at}`,
    lk: `LK${at.toString(16).toUpperCase()}`,
  }));
  const deck = file(`star-${count}`, [
    'CPU HUB,MAX',
    'ARRAY BUF,512',
    'DEVICE LP,PRINTER',
    ...spokes.map(({ at, lk }) => `CONTROLLER ${lk},${at},${2 * at},${2 * at + 1},MASTER`),
    ...spokes.flatMap(({ name, lk }) => [
      `CPU ${name},NOMAX`,
      'CONTROLLER LK1,1,1,2',
      `CABLE HUB.${lk},${name}.LK1`,
    ]),
  ]);
  return { deck, names: spokes.map(({ name }) => name) };
}

const bareNode = () => seconds(process.execPath, ['-e', '0']);

function peakMemory({ bin }, ...args) {
  seconds(process.execPath, [...MEASURED, bin, ...args]);
  return lastUsage().maxRSS;
}

async function keyLatency({ bin }, args, guestCount = 0) {
  const { pty, sees, exited } = onTerminal([bin, ...args]);
  await sees('F10');
  const guests = Array.from({ length: guestCount }, () => onTerminal([bin, 'join', 'site']));
  await Promise.all(guests.map((guest) => guest.sees('F10')));
  await sleep(1500);
  const latencies = [];
  for (let key = 0; key < 200; key++) {
    // Characters that nothing else on the screen has.
    const character = '{}|'[key % 3];
    const shown = sees(character);
    const startMs = performance.now();
    pty.write(key % 20 ? character : `\x15${character}`);
    latencies.push((await shown) - startMs);
    await sleep(7 + (key % 11));
  }
  // With guests, Ctrl-C would ask first.
  pty.kill('SIGTERM');
  await Promise.all([exited, ...guests.map((guest) => guest.exited)]);
  return percentile(latencies, 0.95);
}

/** Over 20 seconds, after the first five. */
function shareOfCore({ bin }, ...args) {
  const usedMs = async (ms) => {
    const { pty, sees, exited } = onTerminal([...MEASURED, bin, ...args]);
    await sees('quit');
    await sleep(ms);
    pty.kill('SIGTERM');
    await exited;
    return (lastUsage().userCPUTime + lastUsage().systemCPUTime) / 1000;
  };
  return {
    tries: 1,
    readings: { '25 s': () => usedMs(25_000), '5 s': () => usedMs(5000) },
    figure: (long, short) => `${Math.max(0, (100 * (long - short)) / 20_000).toFixed(2)}%`,
  };
}

function tapeFile(name, megabytes) {
  const length = Buffer.from(Uint32Array.of(248).buffer);
  const record = Buffer.concat([length, Buffer.alloc(248, 'TAPE '), length]);
  return file(`${name}.tap`, Buffer.alloc(megabytes * 2 ** 20, record));
}

/** `read` takes a reading of one script. */
function tapeCopies(read) {
  const copying = (megabytes) => {
    const script = file(`copy-${megabytes}`, [
      `attach MT1 ${tapeFile(megabytes, megabytes)} readonly`,
      `attach MT2 ${megabytes}-out.tap`,
      'copy MT1 MT2 all',
    ]);
    return () => read(script);
  };
  return { tries: 3, readings: { '40 MB': copying(40), '4 MB': copying(4) } };
}

/** A site keeps its tape attached, so each needs a file of its own. */
let tapesAttached = 0;

// The same loops for both machines. `cycles` is the mean that one of our instructions takes.
const REGISTER_LOOP = {
  ours: ['L ABR,1,15', ' HOP L'],
  cycles: 1,
  // L: INC R1; BR L
  theirs: [0o005201, 0o000776],
};
const MEMORY_LOOP = {
  ours: [' LDI,1 T', 'L LDX,2,1', ' ADR,2,3', ' STX,2,1', ' SBRB,4,15 L', ' HOP L', 'T DFC 0'],
  cycles: (2 + 1 + 2 + 2) / 4,
  // MOV #2000,R1; L: MOV (R1),R2; ADD R3,R2; MOV R2,(R1); SOB R4,L; BR L
  theirs: [0o012701, 0o2000, 0o011102, 0o060302, 0o010211, 0o077404, 0o000773],
};

/** 300 million instructions on each side, ours shared among this many CPUs. */
function againstPdp11({ modlink }, loop, cpuCount) {
  if (!hasSimh) return NO_SIMH;
  const count = 300e6;
  const { deck, names } = star(4);
  const ours = file('loop', [
    ...['HUB', ...names].slice(0, cpuCount).map((name) => `${name}: load ${file('loop.asm', loop.ours)}`),
    `wait ${(count / cpuCount) * loop.cycles * 800}ns`,
  ]);
  const theirs = file('loop.ini', [
    ...loop.theirs.map((word, at) => `dep ${(0o1000 + 2 * at).toString(8)} ${word.toString(8)}`),
    'dep pc 1000',
    `step ${count}`,
    'quit',
  ]);
  return {
    tries: 3,
    readings: {
      pdp11: () => seconds('pdp11', [theirs]),
      modlink: () => modlink('run', ours, '--sysgen', deck),
    },
  };
}

// Given a build, a measure prepares its files and says which readings to take, and how many times. Each reading is
// a cost, so less is better. The figure is the first reading over the second, unless `figure` makes it from them
// some other way. A measure that cannot be taken gives the reason instead.
const MEASURES = {
  "Instructions a second, against SIMH's pdp11 (more is better)": (build) =>
    againstPdp11(build, MEMORY_LOOP, 1),
  'Instructions a second with four CPUs computing, against pdp11 (more is better)': (build) =>
    againstPdp11(build, MEMORY_LOOP, 4),
  'Instructions a second in registers alone, against pdp11 (more is better)': (build) =>
    againstPdp11(build, REGISTER_LOOP, 1),

  'Speed of 300,000 deposit and examine lines, against pdp11 (more is better)'({ modlink }) {
    if (!hasSimh) return NO_SIMH;
    const pairs = (write) => Array.from({ length: 150_000 }, (_, n) => write(n % 0x2000, n % 0x8000));
    const ours = file(
      'lines',
      pairs(
        (at, word) =>
          `deposit #${(0x2000 + at).toString(16)} ${word}\nexamine #${(0x2000 + at).toString(16)}`,
      ),
    );
    const theirs = file('lines.ini', [
      ...pairs(
        (at, word) => `deposit ${(2 * at).toString(8)} ${word.toString(8)}\nexamine ${(2 * at).toString(8)}`,
      ),
      'quit',
    ]);
    return {
      tries: 5,
      readings: { pdp11: () => seconds('pdp11', [theirs]), modlink: () => modlink('run', ours) },
    };
  },

  'Time to the first full frame, against node -e 0'({ bin }) {
    const frame = async () => {
      const { pty, sees, startMs, exited } = onTerminal([bin]);
      const shownMs = await sees('quit');
      pty.write('\x03');
      await exited;
      return (shownMs - startMs) / 1000;
    };
    return { tries: 21, readings: { frame, 'node -e 0': bareNode } };
  },

  'Virtual time over wall time, a link saturated (more is better)': ({ modlink }) => ({
    tries: 3,
    readings: { '600 s': () => modlink('run', saturated(600)) },
    figure: (wallSeconds) => 600 / wallSeconds,
  }),

  'Key to screen, 95th percentile, at speed max against idle'(build) {
    const busy = file('busy', ['CORA: load saturate.asm', 'speed max']);
    return {
      tries: 3,
      readings: { busy: () => keyLatency(build, [busy]), idle: () => keyLatency(build, []) },
    };
  },

  'Key to screen for the host, 95th percentile, with 8 guests against none'(build) {
    const hosting = (guests) => () => keyLatency(build, ['observing', '--share', 'site'], guests);
    return { tries: 3, readings: { '8 guests': hosting(8), none: hosting(0) } };
  },

  'Peak memory at ten times the traffic, with no screen'(build) {
    const peak = (virtualSeconds) => () => peakMemory(build, 'run', saturated(virtualSeconds));
    return { tries: 3, readings: { '600 s': peak(600), '60 s': peak(60) } };
  },

  'Peak memory at ten times the traffic, in the console'({ bin }) {
    const peak = (virtualSeconds) => async () => {
      await onTerminal([...MEASURED, bin, saturated(virtualSeconds, 'quit')]).exited;
      return lastUsage().maxRSS;
    };
    return { tries: 3, readings: { '600 s': peak(600), '60 s': peak(60) } };
  },

  'Cost of a transaction with 16 CPUs, against 4'({ modlink }) {
    const run = (count) => {
      const { deck, names } = star(count);
      const script = file(`all-${count}`, [
        ...names.flatMap((name) => [`${name}: load saturate.asm`, 'wait 37us']),
        `wait ${450 / names.length}s`,
      ]);
      return () => modlink('run', script, '--sysgen', deck);
    };
    return { tries: 3, readings: { '16 CPUs': run(16), '4 CPUs': run(4) } };
  },

  'A saturated link beside 14 polling CPUs, against beside 14 idle ones'({ modlink }) {
    const { deck, names } = star(16);
    const polling = names
      .slice(1)
      .map((name) => `${name}: load ${file('poll.asm', ['L TBMB,15 U,L', 'U DFC 1'])}`);
    const run = (name, others) => () =>
      modlink('run', file(name, [...others, 'N0: load saturate.asm', 'wait 300s']), '--sysgen', deck);
    return { tries: 3, readings: { polling: run('polling', polling), idle: run('idle', []) } };
  },

  'Time to plan for a busy site of 16 CPUs, against node -e 0'({ modlink }) {
    const { deck, names } = star(16);
    const trouble = [
      ...names.slice(1).flatMap((name) => [`${name}: load saturate.asm`, 'wait 37us']),
      'N0: write KP "X" quick',
      'wait 5ms',
      'abort LKT',
      'wait 1s',
    ];
    const run =
      (name, ...more) =>
      () =>
        modlink('run', file(name, [...trouble, ...more]), '--sysgen', deck);
    return {
      tries: 7,
      readings: {
        'with the plan': run('planning', 'show plan'),
        without: run('unplanned'),
        'node -e 0': bareNode,
      },
      figure: (planning, without, node) => (planning - without) / node,
    };
  },

  async 'Time to add a record to a 200 MB tape, against an empty one'({ api }) {
    const { createSite } = await import(api);
    const adding = (megabytes) => {
      const site = createSite({ folder });
      site.run(`attach MT1 ${tapeFile(`growing-${++tapesAttached}`, megabytes)}\nadvfile MT1`);
      return () => {
        const startMs = performance.now();
        // An attach brings every file up to date first.
        for (let record = 0; record < 100; record++) site.run('write MT1 "ONE MORE"\nattach MT2 none memory');
        return performance.now() - startMs;
      };
    };
    return { tries: 7, readings: { '200 MB': adding(200), empty: adding(0) } };
  },

  'Time to copy a 40 MB tape, against a 4 MB one': ({ modlink }) =>
    tapeCopies((script) => modlink('run', script)),
  'Peak memory to copy a 40 MB tape, against a 4 MB one': (build) =>
    tapeCopies((script) => peakMemory(build, 'run', script)),

  'Share of a core that the idle console uses': (build) => shareOfCore(build),
  'Share of a core that the console uses on the observing site': (build) => shareOfCore(build, 'observing'),
};

const NAME_COLUMNS = 80;
const FIGURE_COLUMNS = 10;
const PATIENCE_MINUTES_PER_BUILD = 5;

function row(name, ...figures) {
  const cells = figures.map((figure) => (typeof figure === 'number' ? `${figure.toFixed(2)}x` : figure));
  return (name.padEnd(NAME_COLUMNS) + cells.map((cell) => cell.padEnd(FIGURE_COLUMNS)).join('')).trimEnd();
}

/** The lines to print: each build's figure and, with two builds, what each reading costs here against there. */
async function take(name, measure, builds) {
  const prepared = [];
  for (const build of builds) prepared.push(await measure(build));
  if (typeof prepared[0] === 'string') return [row(name, prepared[0])];
  const { tries, figure = (first, second) => first / second } = prepared[0];
  const sides = await leastOf(
    tries,
    prepared.map(({ readings }) => readings),
  );
  const figures = row(name, ...sides.map((side) => figure(...Object.values(side))));
  const [here, there] = sides;
  if (!there) return [figures];
  const costs = Object.keys(here).map(
    (reading) => `${reading} ${(here[reading] / there[reading]).toFixed(2)}x`,
  );
  return [figures, `    cost here against there: ${costs.join(', ')}`];
}

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: { against: { type: 'string' } },
      allowPositionals: true,
    });
    const word = positionals.join(' ').toLowerCase();
    const measures = Object.entries(MEASURES).filter(([name]) => name.toLowerCase().includes(word));
    if (measures.length === 0) throw new Error(`no measure has "${word}" in its name`);
    const checkouts = values.against === undefined ? ['.'] : ['.', values.against];
    return { measures, builds: checkouts.map(buildIn) };
  } catch (error) {
    console.error(`bench: ${error.message}\nUsage: npm run bench -- [WORD] [--against DIR]`);
    process.exit(2);
  }
}

const { measures, builds } = readArguments();
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
if (builds.length > 1) console.log(row(`"There" is ${builds[1].bin}`, 'here', 'there'));
for (const [name, measure] of measures) {
  const minutes = PATIENCE_MINUTES_PER_BUILD * builds.length;
  const lines = await Promise.race([
    take(name, measure, builds),
    sleep(minutes * 60_000, [row(name, `gave up after ${minutes} minutes`)], { ref: false }),
  ]);
  console.log(lines.join('\n'));
}
process.exit();
