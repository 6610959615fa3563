// A soak of recovery: programs, rings, and deposits into the tables. It judges from events alone, and shares no logic
// with diagnosis or the plan.
import { enquote } from '../../formats/tokens.js';
import { packageFile } from '../../files/read.js';
import type { RexEvent } from '../../max/events.js';
import { Failure } from '../../operator/language/command.js';
import { troublesAt } from '../../recovery/report.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { Random } from '../random.js';
import { type Computer, controllerName, type Layout } from './layout.js';
import { ScriptWriter } from './script.js';
import { insist } from './table-checks.js';

/** Runs lines, and keeps them for the script of a failure. */
export type Play = (...lines: string[]) => void;

const PATIENCE_SECONDS = 30;
const program = (name: string): string => enquote(packageFile('scenarios', 'soak', `${name}.asm`));

/** Returns those that make requests, as CPU.TASK. */
function loadPrograms(random: Random, { computers }: Layout, writer: ScriptWriter): string[] {
  for (const { name, max } of computers)
    if (max) writer.add(random.percent(50) ? `${name}: load ${program('owner')}` : `${name}: name IN #2000`);
  return computers.flatMap(({ name, max, files }) => {
    // Programs that kept a slow device busy would rightly starve others of it.
    const sleepMs = max ? random.pick([2, 40, 150, 900]) : 40;
    const usable = Object.keys(files).filter((file) => {
      const { ring, device } = files[file];
      return !ring && sleepMs >= (device === 'LP' ? 900 : device ? 40 : 0);
    });
    if (usable.length === 0 || random.percent(35)) return [];
    if (!max) {
      writer.add(`${name}: switches @${random.pick(usable)}`, `${name}: load ${program('caller')} task=P1`);
      return `${name}.P1`;
    }
    writer.add(`${name}: switches ${sleepMs}`);
    return ['P1', 'P2'].slice(0, random.between(1, 2)).map((task) => {
      writer.add(
        `${name}: load ${program('writer')} task=${task}`,
        `${name}: assign ${task} OUT ${random.pick(usable)}`,
      );
      return `${name}.${task}`;
    });
  });
}

function wildDeposit(random: Random, { name, max, servesLinks, devices, neighbours }: Computer): string[] {
  const controllers = neighbours.map((_, port) => controllerName(port));
  const tables: [symbol: string, words: number][] = [
    ...controllers.flatMap((each): typeof tables => [
      [`PDT.${each}`, 15],
      [`WORK.${each}`, 26],
    ]),
    ...devices.map((each): [string, number] => [`PDT.${each}`, 5]),
  ];
  if (max) tables.push(['L$BUSY', 12], ['TCB.OP', 3], ['TCB.OP', 60]);
  if (servesLinks) tables.push(['TCB.LKT', 8], ['TCB.LKT', 60]);
  if (tables.length === 0) return [];
  const [symbol, words] = random.pick(tables);
  const word = random.pick([
    0,
    0,
    1,
    2,
    random.between(3, 9),
    random.between(0x100, 0x500),
    random.between(0, 0xffff),
  ]);
  return [`${name}: deposit ${symbol}+${random.between(0, words - 1)} ${word}`];
}

function upset(random: Random, layout: Layout, writer: ScriptWriter, programs: string[]): void {
  const { computers } = layout;
  const deposits = random.percent(50);
  for (let turns = random.between(5, 25); turns > 0; turns--) {
    const roll = random.between(1, 100);
    if (roll <= 30) writer.traffic();
    else if (roll <= 65) writer.pause();
    else if (roll <= 70) {
      for (const computer of computers)
        for (const file of Object.entries(computer.files).filter(([, { ring }]) => ring))
          for (let burst = 0; burst < 4; burst++) writer.request(computer, file, ' quick');
    } else if (roll <= 75 && programs.length > 0) {
      const [cpu, task] = random.pick(programs).split('.');
      // After a clear there is no such task.
      if (!writer.lines.includes(`clear ${cpu}`)) writer.add(`${cpu}: abort ${task}`);
    } else if (roll <= 88 && deposits) writer.add(...wildDeposit(random, random.pick(computers)));
    else writer.fault(false);
  }
}

/** The requests that have begun and not ended, and who has had a success. */
class Onlooker {
  readonly succeeded = new Set<string>();
  private readonly open = new Map<string, RexEvent>();

  constructor(site: Site) {
    site.watch((event) => this.notice(event));
  }

  /** Returns a way to ask which of those open now still are. */
  mark(): () => RexEvent[] {
    const marked = [...this.open];
    return () =>
      marked.filter(([key, request]) => this.open.get(key) === request).map(([, request]) => request);
  }

  private notice(event: SiteEvent): void {
    if (event.type === 'rex') this.open.set(`${event.cpu} ${event.node}`, event);
    else if (event.type === 'complete') {
      this.open.delete(`${event.cpu} ${event.node}`);
      if (event.status === 0) this.succeeded.add(`${event.cpu}.${event.task}`);
    } else if (event.type === 'lost' || (event.type === 'cpu' && event.change === 'cleared')) {
      for (const [key, { cpu, task }] of this.open)
        if (cpu === event.cpu && (event.type === 'cpu' || task === event.task)) this.open.delete(key);
    }
  }
}

function checkCauses(site: Site, lines: readonly string[]): void {
  const happened = (command: RegExp): boolean => lines.some((line) => command.test(line));
  for (const { symptom, cause } of troublesAt(site)) {
    const [, aborted] = /(\w+)'s LKT was aborted/.exec(cause) ?? [];
    const [, cleared] = /(C\d+) was cleared/.exec(cause) ?? [];
    insist(
      (!aborted || happened(new RegExp(`^${aborted}: abort LKT`))) &&
        (!cleared || happened(new RegExp(`^clear ${cleared}$`))) &&
        (!/damaged|overwritten/.test(cause) || happened(/ deposit /)),
      () => `diagnosis names what never happened: ${symptom}: ${cause}`,
    );
  }
}

export function soakRecovery(random: Random, layout: Layout, site: Site, play: Play): void {
  const onlooker = new Onlooker(site);
  const waitFor = (isSo: () => boolean): boolean => {
    for (let turn = 0; turn < 4 * PATIENCE_SECONDS && !isSo(); turn++) play('wait 250ms');
    return isSo();
  };
  const writer = new ScriptWriter(random, layout);
  const programs = loadPrograms(random, layout, writer);
  upset(random, layout, writer, programs);
  play(...writer.lines);
  checkCauses(site, writer.lines);

  if (random.percent(60)) {
    const left = onlooker.mark();
    insist(
      waitFor(() => left().length === 0 || troublesAt(site).length > 0),
      () =>
        `there is no finding and no outage, but a request of ${left()[0].cpu}'s ${left()[0].task} never ends`,
    );
    checkCauses(site, writer.lines);
  }

  try {
    play('recover', 'expect working');
  } catch (error) {
    // Several programs together may ask more of a device than it can do. Then some request must really never end.
    if (
      !(error instanceof Failure) ||
      !error.problems.every(({ message }) => message.includes('never gets its turn'))
    )
      throw error;
    const left = onlooker.mark();
    return insist(
      !waitFor(() => left().length === 0),
      () => `every request ends, though recover says: ${error.message}`,
    );
  }
  onlooker.succeeded.clear();
  const idle = (): string[] => programs.filter((each) => !onlooker.succeeded.has(each));
  insist(
    waitFor(() => idle().length === 0),
    () => `after recover, ${idle()[0]} makes no progress`,
  );

  // What nothing was using is rightly left as it was.
  const probe = new ScriptWriter(random, layout);
  probe.mendSwitches();
  play(...probe.lines, ...programs.map((each) => each.replace('.', ': dismiss ')), 'wait');
  for (const { name, files } of layout.computers) {
    for (const file of Object.keys(files)) {
      onlooker.succeeded.clear();
      play(`${name}: write ${file} "?" array=BUF`);
      insist(onlooker.succeeded.has(`${name}.OP`), () => `after recover, ${name}'s ${file} does not work`);
    }
  }
  play('expect working');
}
