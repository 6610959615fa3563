// A random site, with traffic and faults, as an ordinary script. Everything follows from the seed.
import { Random } from '../random.js';
import { type Layout, type Computer, randomLayout, type Target } from './layout.js';
import {
  ARRAY_WORDS,
  patternAt,
  payload,
  READ_ONLY_WORDS,
  SECTORS,
  sectorText,
  WRITE_WORDS,
} from './payloads.js';

export interface SoakScript {
  layout: Layout;
  lines: string[];
}

export class ScriptWriter {
  readonly lines: string[] = [];
  private serial = 0;
  private coreWrites = 0;

  constructor(
    private readonly random: Random,
    private readonly layout: Layout,
  ) {}

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** Gives the reads something to find. */
  prelude(): void {
    const words = Array.from({ length: READ_ONLY_WORDS }, (_, at) => at);
    for (const [index, { name, devices }] of this.layout.computers.entries()) {
      this.add(`${name}: deposit BUF ${words.map((at) => patternAt(index, at)).join(' ')}`);
      if (!devices.includes('DA')) continue;
      for (let sector = 0; sector < SECTORS; sector++)
        this.add(`${name}: write DA "${sectorText(index, sector)}" position=${sector} quick`);
    }
    this.add('wait');
  }

  /** Each carries what the checker needs to know it by: its serial number, or its place in the array. */
  request(computer: Computer, [file, { device }]: [string, Target], ending: string): void {
    const { random } = this;
    const serial = ++this.serial;
    const task =
      computer.tasks.length > 0 && random.percent(50) ? ` task=${random.pick(computer.tasks)}` : '';
    const offset = READ_ONLY_WORDS + this.coreWrites * WRITE_WORDS;
    let text;
    if (device === 'DA')
      text = `read ${file} ${random.pick([1, 17, 40, 255, 256])} position=${random.between(0, SECTORS - 1)}`;
    else if (device === 'MT' && random.percent(20)) text = `weof ${file}`;
    else if (device) text = `write ${file} "${payload(serial)}" options=${serial}`;
    else if (random.percent(10)) text = `write ${file} "NOWHERE" array=NO`;
    else if (random.percent(50) && offset + WRITE_WORDS <= ARRAY_WORDS) {
      this.coreWrites++;
      text = `write ${file} "${payload(offset)}" array=BUF offset=${offset}`;
    } else
      text = `read ${file} ${random.between(0, READ_ONLY_WORDS)} array=BUF offset=${random.between(0, READ_ONLY_WORDS / 2)}`;
    this.add(`${computer.name}: ${text}${task}${ending}`);
  }

  traffic(): void {
    const computer = this.random.pick(this.layout.computers);
    const files = Object.entries(computer.files);
    if (files.length === 0) return;
    const file = this.random.pick(files);
    for (let burst = this.random.percent(25) ? this.random.between(2, 6) : 1; burst > 0; burst--)
      this.request(computer, file, ' quick');
  }

  pause(): void {
    const { random } = this;
    this.add(
      random.pick([
        `wait ${random.between(1, 70) * 10}us`,
        `step ${random.between(1, 20)}`,
        `wait ${random.between(1, 120)}ms`,
      ]),
    );
  }

  /** A gentle fault only makes things wait. */
  fault(gentle: boolean): void {
    const { random, layout } = this;
    const { name, devices, tasks, servesLinks } = random.pick(layout.computers);
    const onOrOff = (on: string, off: string, what: readonly string[]): string[] =>
      what.length > 0 ? [`${random.pick([on, off])} ${random.pick(what)}`] : [];
    const waits = [
      ...onOrOff('run', 'halt', [name]),
      ...onOrOff('plug', 'unplug', layout.links),
      ...onOrOff(
        'online',
        'offline',
        devices.map((device) => `${name}.${device}`),
      ),
    ];
    const harms = [
      `clear ${name}`,
      `clear ${name}\nrun ${name}`,
      `${name}: abort ${random.pick(['OP', ...tasks])}`,
      ...(servesLinks ? [`${name}: abort LKT`, `${name}: start LKT`] : []),
    ];
    this.add(...random.pick(gentle ? waits : [...waits, ...harms, ...harms]).split('\n'));
  }

  mendSwitches(): void {
    const { computers, links } = this.layout;
    this.add(
      ...links.map((link) => `plug ${link}`),
      ...computers.flatMap(({ name, devices }) => devices.map((device) => `online ${name}.${device}`)),
    );
  }

  /** Every link must work, in each direction that it can. */
  probe(): void {
    for (const computer of this.layout.computers) {
      const remote = Object.entries(computer.files).filter(([, { hops }]) => hops > 0);
      const through = remote.filter(([, { device }]) => device);
      for (const file of remote.filter(([, { device }]) => !device)) this.request(computer, file, ' quick');
      if (through.length > 0) this.request(computer, this.random.pick(through), ' quick');
    }
    this.add('wait', 'expect idle', 'expect healthy');
  }
}

export function soakScript(seed: number): SoakScript {
  const random = new Random(seed);
  const layout = randomLayout(random);
  const writer = new ScriptWriter(random, layout);
  const weather = random.pick(['calm', 'gentle', 'harsh', 'harsh'] as const);
  writer.prelude();
  if (weather === 'harsh' && layout.links.length > 0 && random.percent(10)) {
    writer.add(`${random.pick(layout.computers).name}: deposit PDT.LK1+14 ${random.between(0, 1)}`);
  }
  for (let turns = random.between(10, 40); turns > 0; turns--) {
    const roll = random.between(1, 100);
    if (roll <= 55) writer.traffic();
    else if (roll <= 82 || weather === 'calm') writer.pause();
    else writer.fault(weather === 'gentle');
  }
  writer.mendSwitches();
  // Where nothing was aborted or cleared, nothing may have been lost either.
  if (weather !== 'harsh') writer.add('run all', 'wait', 'expect idle', 'expect healthy');
  else
    writer.add(...(random.percent(50) ? ['run all', 'wait'] : []), 'clear all', 'run all', 'expect healthy');
  writer.probe();
  return { layout, lines: writer.lines };
}
