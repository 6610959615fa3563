// A random site, with traffic and faults, as an ordinary script. Everything follows from the seed.
//
// A seed must write the same script in every release. So every chance and range here is fixed, and so is the order in
// which the random choices are made. They were chosen by judgement, to make each kind of line common in a short run.
import { LINK_PDT } from '../../link/tables.js';
import {
  abortLkt,
  abortTask,
  clearCpu,
  damageTable,
  haltCpu,
  pullCable,
  restartCpu,
  takeOffline,
} from '../../operator/faults/catalogue.js';
import type { DevicePlace, ReversibleFault } from '../../operator/faults/fault.js';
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

function devicesOf({ name, devices }: Computer): DevicePlace[] {
  return devices.map((device) => ({ cpu: name, device, dotted: true }));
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

  /** Fills each CPU's array and disk, so that the reads have something to find. */
  fillReadableData(): void {
    const words = Array.from({ length: READ_ONLY_WORDS }, (_, at) => at);
    for (const [index, { name, devices }] of this.layout.computers.entries()) {
      this.add(`${name}: deposit BUF ${words.map((at) => patternAt(index, at)).join(' ')}`);
      if (!devices.includes('DA')) continue;
      for (let sector = 0; sector < SECTORS; sector++)
        this.add(`${name}: write DA "${sectorText(index, sector)}" position=${sector} quick`);
    }
    this.add('wait');
  }

  /** One request. Each carries what the checker needs to know it by: its serial number, or its place in the array. */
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

  /** One request from any CPU, or sometimes a burst of them, which can use up a task's nodes or a link's credit. */
  traffic(): void {
    const computer = this.random.pick(this.layout.computers);
    const files = Object.entries(computer.files);
    if (files.length === 0) return;
    const file = this.random.pick(files);
    for (let burst = this.random.percent(25) ? this.random.between(2, 6) : 1; burst > 0; burst--)
      this.request(computer, file, ' quick');
  }

  /** Lets time pass, on the scale of a handshake, of a few moments, or of a device's work. */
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

  /** One fault, or the reversal of one. With `onlyDelays`, it is of a kind that loses no work. */
  fault({ onlyDelays }: { onlyDelays: boolean }): void {
    const { random, layout } = this;
    const computer = random.pick(layout.computers);
    const cpu = { cpu: computer.name };
    const links = layout.links.map((link) => ({ link }));
    const delays = [
      ...this.strikeOrReverse(haltCpu, [cpu]),
      ...this.strikeOrReverse(pullCable, links),
      ...this.strikeOrReverse(takeOffline, devicesOf(computer)),
    ];
    const harms = [
      clearCpu.commands(cpu),
      restartCpu.commands(cpu),
      abortTask.commands({ ...cpu, task: random.pick(['OP', ...computer.tasks]) }),
      ...(computer.servesLinks ? [abortLkt.commands(cpu), [abortLkt.reverse(cpu)]] : []),
    ];
    // Each harm is listed twice, which makes it twice as likely as each delay.
    this.add(...random.pick(onlyDelays ? delays : [...delays, ...harms, ...harms]));
  }

  /** The commands of one choice, or no choice if there is no place for the fault. */
  private strikeOrReverse<Place>(fault: ReversibleFault<Place>, places: Place[]): string[][] {
    if (places.length === 0) return [];
    const reverses = this.random.pick([true, false]);
    const place = this.random.pick(places);
    return [reverses ? [fault.reverse(place)] : fault.commands(place)];
  }

  /** Plugs in every cable, and puts every device online. */
  reconnectAll(): void {
    const { computers, links } = this.layout;
    this.add(
      ...links.map((link) => pullCable.reverse({ link })),
      ...computers.flatMap(devicesOf).map((device) => takeOffline.reverse(device)),
    );
  }

  /** Makes requests over the links from every CPU, and expects them all to end. */
  probeLinks(): void {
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
  const worstFaults = random.pick(['none', 'delays', 'harms', 'harms'] as const);
  writer.fillReadableData();
  if (worstFaults === 'harms' && layout.links.length > 0 && random.percent(10)) {
    // The flags say which end is the master, so this may leave a link with two masters or with none.
    const { name: cpu } = random.pick(layout.computers);
    writer.add(
      ...damageTable.commands({ cpu, table: 'PDT.LK1', offset: LINK_PDT.flags, value: random.between(0, 1) }),
    );
  }
  for (let turns = random.between(10, 40); turns > 0; turns--) {
    const percentile = random.between(1, 100);
    if (percentile <= 55) writer.traffic();
    else if (percentile <= 82 || worstFaults === 'none') writer.pause();
    else writer.fault({ onlyDelays: worstFaults === 'delays' });
  }
  writer.reconnectAll();
  // Where nothing was aborted or cleared, nothing may have been lost either.
  if (worstFaults !== 'harms') writer.add('run all', 'wait', 'expect idle', 'expect healthy');
  else
    writer.add(...(random.percent(50) ? ['run all', 'wait'] : []), 'clear all', 'run all', 'expect healthy');
  writer.probeLinks();
  return { layout, lines: writer.lines };
}
