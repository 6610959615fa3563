// `npm run bench [WORD]`: every figure is a ratio of two things measured in this run. WORD picks by name.
import { Buffer } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  BIN,
  file,
  folder,
  lastUsage,
  MEASURED,
  leastOf,
  modlink,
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

function peakMemory(...args) {
  seconds(process.execPath, [...MEASURED, BIN, ...args]);
  return lastUsage().maxRSS;
}

async function keyLatency(args, guestCount = 0) {
  const { pty, sees, exited } = onTerminal([BIN, ...args]);
  await sees('F10');
  const guests = Array.from({ length: guestCount }, () => onTerminal([BIN, 'join', 'site']));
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
  pty.write('\x15\x03');
  await Promise.all([exited, ...guests.map((guest) => guest.exited)]);
  return percentile(latencies, 0.95);
}

/** Over 20 seconds, after the first five. */
async function shareOfCore(...args) {
  const used = async (ms) => {
    const { pty, sees, exited } = onTerminal([...MEASURED, BIN, ...args]);
    await sees('quit');
    await sleep(ms);
    pty.kill('SIGTERM');
    await exited;
    return (lastUsage().userCPUTime + lastUsage().systemCPUTime) / 1000;
  };
  const [long, short] = await leastOf(
    1,
    () => used(25_000),
    () => used(5000),
  );
  return `${Math.max(0, (100 * (long - short)) / 20_000).toFixed(2)}%`;
}

function tapeCopy(megabytes) {
  const length = Buffer.from(Uint32Array.of(248).buffer);
  const record = Buffer.concat([length, Buffer.alloc(248, 'TAPE '), length]);
  file(`${megabytes}.tap`, Buffer.alloc(megabytes * 2 ** 20, record));
  return file(`copy-${megabytes}`, [
    `attach MT1 ${megabytes}.tap readonly`,
    `attach MT2 ${megabytes}-out.tap`,
    'copy MT1 MT2 all',
  ]);
}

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
async function againstPdp11(loop, cpuCount) {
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
  const [a, b] = await leastOf(
    3,
    () => modlink('run', ours, '--sysgen', deck),
    () => seconds('pdp11', [theirs]),
  );
  return b / a;
}

const MEASURES = {
  "Instructions a second, against SIMH's pdp11 (more is better)": () => againstPdp11(MEMORY_LOOP, 1),
  'Instructions a second with four CPUs computing, against pdp11 (more is better)': () =>
    againstPdp11(MEMORY_LOOP, 4),
  'Instructions a second in registers alone, against pdp11 (more is better)': () =>
    againstPdp11(REGISTER_LOOP, 1),

  async 'Speed of 300,000 deposit and examine lines, against pdp11 (more is better)'() {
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
    const [a, b] = await leastOf(
      5,
      () => modlink('run', ours),
      () => seconds('pdp11', [theirs]),
    );
    return b / a;
  },

  async 'Time to the first full frame, against node -e 0'() {
    const frame = async () => {
      const { pty, sees, startMs, exited } = onTerminal([BIN]);
      const shownMs = await sees('quit');
      pty.write('\x03');
      await exited;
      return shownMs - startMs;
    };
    const [a, b] = await leastOf(21, frame, () => 1000 * seconds(process.execPath, ['-e', '0']));
    return a / b;
  },

  async 'Virtual time over wall time, a link saturated (more is better)'() {
    return 600 / (await leastOf(3, () => modlink('run', saturated(600))))[0];
  },

  async 'Key to screen, 95th percentile, at speed max against idle'() {
    const busy = file('busy', ['CORA: load saturate.asm', 'speed max']);
    const [a, b] = await leastOf(
      3,
      () => keyLatency([busy]),
      () => keyLatency([]),
    );
    return a / b;
  },

  async 'Key to screen for the host, 95th percentile, with 8 guests against none'() {
    const hosting = (guests) => () => keyLatency(['observing', '--share', 'site'], guests);
    const [a, b] = await leastOf(3, hosting(8), hosting(0));
    return a / b;
  },

  async 'Peak memory at ten times the traffic, with no screen'() {
    const [a, b] = await leastOf(
      3,
      () => peakMemory('run', saturated(600)),
      () => peakMemory('run', saturated(60)),
    );
    return a / b;
  },

  async 'Peak memory at ten times the traffic, in the console'() {
    const peak = async (virtualSeconds) => {
      await onTerminal([...MEASURED, BIN, saturated(virtualSeconds, 'quit')]).exited;
      return lastUsage().maxRSS;
    };
    const [a, b] = await leastOf(
      3,
      () => peak(600),
      () => peak(60),
    );
    return a / b;
  },

  async 'Cost of a transaction with 16 CPUs, against 4'() {
    const run = (count) => {
      const { deck, names } = star(count);
      const script = file(`all-${count}`, [
        ...names.flatMap((name) => [`${name}: load saturate.asm`, 'wait 37us']),
        `wait ${450 / names.length}s`,
      ]);
      return () => modlink('run', script, '--sysgen', deck);
    };
    const [a, b] = await leastOf(3, run(16), run(4));
    return a / b;
  },

  async 'A saturated link beside 14 polling CPUs, against beside 14 idle ones'() {
    const { deck, names } = star(16);
    const polling = names
      .slice(1)
      .map((name) => `${name}: load ${file('poll.asm', ['L TBMB,15 U,L', 'U DFC 1'])}`);
    const run = (name, others) => () =>
      modlink('run', file(name, [...others, 'N0: load saturate.asm', 'wait 300s']), '--sysgen', deck);
    const [a, b] = await leastOf(3, run('polling', polling), run('idle', []));
    return a / b;
  },

  async 'Time to plan for a busy site of 16 CPUs, against node -e 0'() {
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
    const [planning, without, node] = await leastOf(7, run('planning', 'show plan'), run('unplanned'), () =>
      seconds(process.execPath, ['-e', '0']),
    );
    return (planning - without) / node;
  },

  async 'Time to add a record to a 200 MB tape, against an empty one'() {
    const { createSite } = await import('../../dist/api.js');
    const adding = (megabytes) => {
      tapeCopy(megabytes);
      const site = createSite({ folder });
      site.run(`attach MT1 ${megabytes}.tap\nadvfile MT1`);
      return () => {
        const startMs = performance.now();
        // An attach brings every file up to date first.
        for (let record = 0; record < 100; record++) site.run('write MT1 "ONE MORE"\nattach MT2 none memory');
        return performance.now() - startMs;
      };
    };
    const [a, b] = await leastOf(7, adding(200), adding(0));
    return a / b;
  },

  async 'Time to copy a 40 MB tape, against a 4 MB one'() {
    const [a, b] = await leastOf(3, ...[40, 4].map(tapeCopy).map((script) => () => modlink('run', script)));
    return a / b;
  },

  async 'Peak memory to copy a 40 MB tape, against a 4 MB one'() {
    const [a, b] = await leastOf(
      3,
      ...[40, 4].map(tapeCopy).map((script) => () => peakMemory('run', script)),
    );
    return a / b;
  },

  'Share of a core that the idle console uses': () => shareOfCore(),
  'Share of a core that the console uses on the observing site': () => shareOfCore('observing'),
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const [name, measure] of Object.entries(MEASURES)) {
  if (!name.toLowerCase().includes((process.argv[2] ?? '').toLowerCase())) continue;
  const result = await Promise.race([
    measure(),
    sleep(300_000, 'gave up after five minutes', { ref: false }),
  ]);
  console.log(`${name.padEnd(80)}${typeof result === 'number' ? `${result.toFixed(2)}x` : result}`);
}
process.exit();
