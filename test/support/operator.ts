// A site with an operator's verbs, so that a test reads like an operator's notes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { finish } from '../../src/base/job.js';
import { InputError } from '../../src/base/problem.js';
import { splitText } from '../../src/formats/text.js';
import { loadDeck } from '../../src/files/decks.js';
import { symbolsOf } from '../../src/link/symbols.js';
import { reportOf } from '../../src/operator/planning/fork.js';
import { runScript } from '../../src/operator/language/interpreter.js';
import { openSeat } from '../../src/operator/commands/table.js';
import { diagnose } from '../../src/recovery/diagnose.js';
import { isDiscarded } from '../../src/site/checkpoint.js';
import { reportCpu } from '../../src/site/report.js';
import { recycleAtEnd } from './recycle.js';

/** A folder that lasts for one test, or until the hook `atEnd`. A concurrent test must pass its own `onTestFinished`. */
export function scratch(files = {}, atEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'modlink-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** The problems that `work` is refused with. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('it was accepted');
}

const builtIn = loadDeck();

/** The site ends with the test, or with the run of a property, that opens it, unless it `lasts`. */
export function operate({ deck = undefined, files = undefined, commands = undefined, lasts = false } = {}) {
  const folder = deck || files ? scratch({ ...files, ...(deck && { 'deck.sysgen': deck }) }) : '.';
  const output = [];
  const events = [];
  const seat = openSeat(
    deck ? loadDeck(join(folder, 'deck.sysgen')) : builtIn,
    (text) => output.push(text),
    commands,
  );
  const { session } = seat;
  if (!lasts) recycleAtEnd(session.site);
  session.site.watch((event) => events.push(event));
  const cpu = (name) => session.site.state.cpus.find((each) => each.name === name);
  const op = {
    seat,
    session,
    folder,
    output,
    events,
    cpu,
    do(...lines) {
      if (isDiscarded(session.site.quickState))
        throw new Error('this site ended with its test, so open it with `lasts`');
      finish(runScript(seat, splitText(lines.join('\n'), 'test.mlk'), { folder }));
      return op;
    },
    refuses: (...lines) => refusal(() => op.do(...lines)),
    get state() {
      return session.site.state;
    },
    get nowNs() {
      return session.site.nowNs;
    },
    /** What --state writes. On a site in trouble this makes a plan, which `nowNs` and `cpuReports` never do. */
    get report() {
      return reportOf(session);
    },
    /** The same as `report.cpus`. */
    get cpuReports() {
      const { state } = session.site;
      return Object.fromEntries(state.cpus.map((each) => [each.name, reportCpu(state, each)]));
    },
    /** The kinds of finding, each once, in alphabetical order. */
    get kinds() {
      return [...new Set(diagnose(session.site.state).map(({ kind }) => kind))].sort();
    },
    of: (type, fields = {}) =>
      events.filter(
        (event) =>
          event.type === type && Object.entries(fields).every(([key, value]) => event[key] === value),
      ),
    get results() {
      return op.of('complete', { by: 'operator' });
    },
    get last() {
      return op.results.at(-1);
    },
    get printed() {
      return op.of('print').map(({ text }) => text);
    },
    /** The bytes that the last request read. */
    get read() {
      return Buffer.from(op.last.data, 'hex').toString('latin1');
    },
    address: (name, symbol) => symbolsOf(cpu(name)).get(symbol),
    words(name, at, count = 1) {
      const address = typeof at === 'string' ? op.address(name, at) : at;
      return [...cpu(name).core.subarray(address, address + count)];
    },
    /** Word n, counted from 1 as the memo does. */
    pdt: (name, n, controller = 'LK1') => op.words(name, `PDT.${controller}`, 15)[n - 1],
    free: (name, task = 'OP') => op.cpuReports[name].tasks[task].nodes.free,
    /** Takes moments until one logs a matching event. */
    stepTo(type, fields = {}) {
      for (const seen = op.of(type, fields).length; op.of(type, fields).length === seen; op.do('step')) {
        if (!session.site.pending) throw new Error(`no ${type} event came`);
      }
      return op;
    },
  };
  return op;
}

/** A.LP leads through B to C's printer; A's FOO leads nowhere. */
export const CHAIN = `
CPU A,MAX
CONTROLLER LK1,#18,1,2,MASTER
DEVICE JP,LK1,#0001
DEVICE FOO,LK1,#0001
DEVICE COU,LK1,#0001
TASK HI,5,4
TASK LO,50,4
CPU B,MAX
CONTROLLER LK1,#18,1,2,SLOTS=2
CONTROLLER LK2,#19,3,4,MASTER
DEVICE KP,LK2,#0001
ARRAY TAB,16
CPU C,MAX
CONTROLLER LK1,#18,1,2,SLOTS=1
DEVICE LP,PRINTER
CABLE A.LK1,B.LK1
CABLE B.LK2,C.LK1
`;

/** A hub with the printer, and so many CPUs round it. */
export function starDeck(cpus, slots = 4) {
  const spokes = Array.from({ length: cpus - 1 }, (_, at) => ({
    name: `N${at + 1}`,
    lk: `LK${'123456789ABCDEFG'[at]}`,
    at,
  }));
  return [
    'CPU HUB,MAX',
    'DEVICE LP,PRINTER',
    'ARRAY BUF,512',
    ...spokes.map(({ lk, at }) => `CONTROLLER ${lk},${at},${2 * at},${2 * at + 1},MASTER,SLOTS=${slots}`),
    ...spokes.flatMap(({ name, lk, at }) => [
      `CPU ${name},${at % 2 ? 'NOMAX' : 'MAX'}`,
      'CONTROLLER LK1,#18,1,2',
      'DEVICE KP,LK1,#0001',
      'DEVICE COR,LK1,#0001',
      `CABLE HUB.${lk},${name}.LK1`,
    ]),
  ].join('\n');
}

/** Each CPU's JP leads through the next to the printer of the one after. */
export const RING = ['A', 'B', 'C']
  .map(
    (name, at) => `CPU ${name},MAX
CONTROLLER LK1,1,1,2,MASTER
CONTROLLER LK2,2,3,4,SLOTS=1
DEVICE LP,PRINTER
DEVICE JP,LK1,1
DEVICE KP,LK1,1
CABLE ${name}.LK1,${'BCA'[at]}.LK2`,
  )
  .join('\n');

export const OBSERVE = `do "${resolve('scenarios/observing.mlk')}"`;

/** A program that writes to a file again as soon as the last write has ended. */
export const eager = (file) => `L LDI,2 U\n REX,1\n DFC U,2\n BRU L\nU DFC 0,@${file},@BUF,0,0,0`;
