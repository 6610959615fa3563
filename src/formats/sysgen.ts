// Reads a sysgen deck, card by card. How the cards fit together is judged in sysgen-wiring.ts.
import { hex } from '../base/hex.js';
import { LIMITS } from '../base/limits.js';
import { collect, InputError, type Problem, quote } from '../base/problem.js';
import { parseDuration, SECOND } from '../base/time.js';
import { DEVICE_KINDS } from '../hardware/devices/kinds.js';
import type { Program } from '../hardware/program.js';
import { CLOCK_LIMIT_NS } from '../hardware/timing.js';
import type { CpuSpec, SiteSpec, TaskSpec } from '../link/spec.js';
import { CORE_DEVICES, DEFAULT_SLOTS, DISK_OPTION, MAX_SLOTS } from '../link/tables.js';
import { SERVICE } from '../max/services.js';
import { choice, Fields } from './fields.js';
import { type CableCard, type Draft, wire } from './sysgen-wiring.js';
import type { TextFile } from './text.js';
import { parseNumber, tokenize } from './tokens.js';

/** Assembles the program that a TASK card names. */
export type ProgramSource = (path: string) => Program;

interface Card {
  fields: Fields;
  line: number;
  draft: Draft;
  programs: ProgramSource;
}

const MAX_NODES = 64;
/** The core from #A000 up, which is the largest piece that the system has to hand out. */
const MAX_ARRAY_WORDS = 0x6000;

function owner({ fields, draft }: Card): CpuSpec {
  return draft.cpus.at(-1) ?? fields.fail('this card belongs to a CPU, so a CPU card must come first');
}

function ownerWithMax(card: Card, what: string): CpuSpec {
  const cpu = owner(card);
  return cpu.max ? cpu : card.fields.fail(`${cpu.name} is a non-MAX CPU, which has no ${what}`);
}

function refuseDuplicate(fields: Fields, what: string, earlier: { line: number } | undefined): void {
  if (earlier) fields.fail(`duplicate ${what}: it is already on line ${earlier.line}`);
}

function newName(fields: Fields, what: string, taken: { name: string; line: number }[]): string {
  const name = fields.canName(`${what === 'array' ? 'an' : 'a'} ${what} name`);
  refuseDuplicate(
    fields,
    `name ${name}`,
    taken.find((each) => each.name === name),
  );
  return name;
}

const deviceNames = (cpu: CpuSpec): { name: string; line: number }[] => [
  ...cpu.devices,
  ...cpu.remotes,
  ...cpu.controllers,
];

function cpuCard({ fields, line, draft }: Card): void {
  const earlier = [...draft.cpus];
  // The CPU is entered even if its card is wrong, so that the cards below are not blamed on the one above.
  const cpu: CpuSpec = {
    name: '',
    line,
    max: true,
    adrex: false,
    controllers: [],
    wiring: [],
    devices: [],
    remotes: [],
    assignments: [],
    tasks: [],
    arrays: [],
  };
  draft.cpus.push(cpu);
  cpu.name = fields.take({ what: 'a CPU name' }).text.toUpperCase();
  if (!/^[A-Z][A-Z0-9_]{0,11}$/.test(cpu.name) || cpu.name === 'ALL') {
    fields.fail(
      `a CPU's name is a letter and up to 11 more letters or digits, other than ALL, not ${quote(cpu.name)}`,
    );
  }
  refuseDuplicate(
    fields,
    `CPU ${cpu.name}`,
    earlier.find(({ name }) => name === cpu.name),
  );
  if (earlier.length === LIMITS.cpus) fields.fail(`a site is limited to ${LIMITS.cpus} CPUs`);
  cpu.max = fields.oneOf('MAX or NOMAX', ['MAX', 'NOMAX']) === 'MAX';
}

function controllerCard(card: Card): void {
  const { fields, line, draft } = card;
  const cpu = owner(card);
  draft.spoiled.add(`${cpu.name}.${fields.peek()?.text.toUpperCase()}`);
  const name = newName(fields, 'controller', deviceNames(cpu));
  if (!name.startsWith('LK')) fields.fail(`a controller's name must begin with LK, and ${name} does not`);
  if (!cpu.max && cpu.controllers.length > 0)
    fields.fail(`${cpu.name} is a non-MAX CPU, which has only one link`);
  const address = fields.number('a device address', 0, 0xff);
  refuseDuplicate(
    fields,
    `device address ${hex(address, 2)}`,
    cpu.controllers.find((other) => other.address === address),
  );
  const channel = (first?: number): number => {
    const number = fields.number('a DMP channel', 0, 0xff);
    const earlier =
      number === first ? { line } : cpu.controllers.find((other) => other.dmpChannels.includes(number));
    refuseDuplicate(fields, `DMP channel ${number}`, earlier);
    return number;
  };
  const first = channel();
  const dmpChannels: [number, number] = [first, channel(first)];
  let master = false;
  let slots = DEFAULT_SLOTS;
  fields.options({
    MASTER: () => (master = true),
    SLAVE: () => {},
    'SLOTS=': () => (slots = fields.number('a number of slots', 1, MAX_SLOTS)),
  });
  cpu.controllers.push({ name, line, address, dmpChannels, master, slots: cpu.max ? slots : 0 });
  draft.spoiled.delete(`${cpu.name}.${name}`);
}

function deviceCard(card: Card): void {
  const { fields, line } = card;
  const cpu = owner(card);
  const name = newName(fields, 'device', deviceNames(cpu));
  const nameToken = fields.last;
  const expected = choice('a kind of device or a link controller', [
    ...Object.keys(DEVICE_KINDS),
    ...cpu.controllers.map((each) => each.name),
  ]);
  const kind = fields.take(expected).text.toUpperCase();
  if (Object.hasOwn(DEVICE_KINDS, kind)) {
    ownerWithMax(card, 'devices of its own');
    if (CORE_DEVICES.includes(name))
      fields.fail(`${name} means core-to-core, so it must name a link controller`, nameToken);
    cpu.devices.push({ name, line, kind });
    return;
  }
  if (!kind.startsWith('LK') && !card.draft.spoiled.has(`${cpu.name}.${kind}`)) fields.reject(expected);
  if (name.startsWith('$'))
    fields.fail(`CAN code cannot hold ${name} once its initial has moved forward`, nameToken);
  const options = fields.peek() ? fields.number('an option word', 0, 0xffff) : 0;
  if (!(options & DISK_OPTION)) {
    fields.fail(
      `remote device ${name} needs bit 15 set in its option word: use ${hex(options | DISK_OPTION)}`,
    );
  }
  cpu.remotes.push({ name, line, controller: kind });
}

function adrexCard(card: Card): void {
  const cpu = ownerWithMax(card, 'REX services');
  card.fields.as({ what: 'service #44' }, (word) =>
    parseNumber(word) === SERVICE.nameArray ? true : undefined,
  );
  card.fields.oneOf('the entry name CCT', ['CCT']);
  cpu.adrex = true;
}

function assignCard(card: Card): void {
  const { fields, line } = card;
  const cpu = ownerWithMax(card, 'file assignments');
  const task = fields.canName('a task name');
  const file = fields.canName('a file name');
  refuseDuplicate(
    fields,
    `assignment of ${file}`,
    cpu.assignments.find((other) => other.task === task && other.file === file),
  );
  cpu.assignments.push({ task, file, device: fields.canName('a logical device name'), line });
}

/** Why that cannot be a watchdog's time, if it cannot. */
export function watchdogTimeProblem(timeNs: number): string | undefined {
  return timeNs > 0 && timeNs <= CLOCK_LIMIT_NS
    ? undefined
    : `a watchdog's time must be more than 0, and at most ${CLOCK_LIMIT_NS / (3600 * SECOND)}h`;
}

function watchdogTime(fields: Fields): number {
  const timeNs = fields.as({ what: 'a time such as 15s (ns, us, ms, s, min or h)' }, parseDuration);
  const problem = watchdogTimeProblem(timeNs);
  return problem ? fields.fail(problem) : timeNs;
}

function taskCard(card: Card): void {
  const { fields, line } = card;
  const cpu = owner(card);
  const name = newName(fields, 'task', cpu.tasks);
  if (name === 'OP' || name === 'LKT') fields.fail(`duplicate name ${name}: the system provides that task`);
  if (cpu.tasks.length + 2 >= LIMITS.tasksPerCpu)
    fields.fail(`a CPU is limited to ${LIMITS.tasksPerCpu} tasks`);
  const priority = fields.number('a priority', 0, 255);
  const nodes = fields.number('a number of nodes', 1, MAX_NODES);
  if (fields.keyword('WATCHDOG=')) fields.fail('a watchdog needs a program, so name its file first');
  const path = fields.peek() && fields.take({ what: 'a program file' }).text;
  if (path && !cpu.max && cpu.tasks.some((other) => other.program))
    fields.fail(`${cpu.name} is a non-MAX CPU, which runs one program`);
  const task: TaskSpec = { name, line, priority, nodes, program: null };
  cpu.tasks.push(task);
  fields.options({ 'WATCHDOG=': () => (task.watchdogNs = watchdogTime(fields)) });
  if (path) task.program = card.programs(path);
}

function arrayCard(card: Card): void {
  const { fields, line } = card;
  const cpu = owner(card);
  const name = newName(fields, 'array', cpu.arrays);
  cpu.arrays.push({ name, line, words: fields.number('a number of words', 1, MAX_ARRAY_WORDS) });
}

function cableCard({ fields, line, draft }: Card): void {
  const end = (): CableCard['ends'][number] => {
    const [cpu, controller] = fields.as({ what: 'CPU.CONTROLLER, as in BOSS.LK1' }, (word) =>
      /^([^.]+)\.(.+)$/.exec(word)?.slice(1),
    );
    return { cpu, controller, token: fields.last };
  };
  draft.cables.push({ line, fields, ends: [end(), end()] });
}

const CARDS: Record<string, (card: Card) => void> = {
  CPU: cpuCard,
  CONTROLLER: controllerCard,
  DEVICE: deviceCard,
  ADREX: adrexCard,
  ASSIGN: assignCard,
  TASK: taskCard,
  ARRAY: arrayCard,
  CABLE: cableCard,
};

/** Throws every error in the deck at once, in the order of the cards. */
export function parseSysgen({ file, lines }: TextFile, programs: ProgramSource): SiteSpec {
  const draft: Draft = { cpus: [], cables: [], spoiled: new Set() };
  const problems: Problem[] = [];
  lines.forEach((source, index) => {
    const line = index + 1;
    collect(problems, { file, line }, () => {
      const fields = new Fields(source, tokenize(source));
      if (!fields.peek()) return;
      CARDS[fields.oneOf('a sysgen card', Object.keys(CARDS))]({ fields, line, draft, programs });
      fields.end();
    });
  });
  if (draft.cpus.length === 0) problems.push({ file, line: 1, message: 'the deck has no CPU card' });
  const cables = wire(draft, (line, work) => collect(problems, { file, line }, work));
  const order = ({ file: from, line = 0 }: Problem): number => (from === file ? line : 0);
  if (problems.length > 0) throw new InputError(problems.sort((a, b) => order(a) - order(b)));
  return { file, folder: '.', text: lines.join('\n'), cpus: draft.cpus, cables };
}
