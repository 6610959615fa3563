// The programs, traffic and faults of a soak of recovery. As in script.ts, every chance and range here is fixed, and so
// is the order of the random choices, because a seed must write the same script in every release.
import { packageFile } from '../../files/paths.js';
import { enquote } from '../../formats/tokens.js';
import { abortTask, clearCpu, damageTable } from '../../operator/faults/catalogue.js';
import type { Random } from '../random.js';
import { type Computer, controllerName, type Layout } from './layout.js';
import type { ScriptWriter } from './script.js';

export const soakProgram = (name: string): string => enquote(packageFile('scenarios', 'soak', `${name}.asm`));

/** Loads programs into some of the CPUs. Returns those that make requests, as CPU.TASK. */
export function loadPrograms(random: Random, { computers }: Layout, writer: ScriptWriter): string[] {
  for (const { name, max } of computers)
    if (max)
      writer.add(random.percent(50) ? `${name}: load ${soakProgram('owner')}` : `${name}: name IN #2000`);
  return computers.flatMap(({ name, max, files }) => {
    // Programs that kept a slow device busy would rightly starve others of it.
    const sleepMs = max ? random.pick([2, 40, 150, 900]) : 40;
    const usable = Object.keys(files).filter((file) => {
      const { ring, device } = files[file];
      return !ring && sleepMs >= (device === 'LP' ? 900 : device ? 40 : 0);
    });
    if (usable.length === 0 || random.percent(35)) return [];
    if (!max) {
      writer.add(
        `${name}: switches @${random.pick(usable)}`,
        `${name}: load ${soakProgram('caller')} task=P1`,
      );
      return `${name}.P1`;
    }
    writer.add(`${name}: switches ${sleepMs}`);
    return ['P1', 'P2'].slice(0, random.between(1, 2)).map((task) => {
      writer.add(
        `${name}: load ${soakProgram('writer')} task=${task}`,
        `${name}: assign ${task} OUT ${random.pick(usable)}`,
      );
      return `${name}.${task}`;
    });
  });
}

/**
 * Damages one word of a table. Where a table is listed twice, the shorter entry aims at its first words, which matter
 * most.
 */
function damageAnyTable(random: Random, { name, max, servesLinks, devices, neighbours }: Computer): string[] {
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
  // The values are like those that the tables hold: nothing, a flag, a count or an address. The last is any word.
  const value = random.pick([
    0,
    0,
    1,
    2,
    random.between(3, 9),
    random.between(0x100, 0x500),
    random.between(0, 0xffff),
  ]);
  return damageTable.commands({ cpu: name, table: symbol, offset: random.between(0, words - 1), value });
}

export function addTrafficAndFaults(
  random: Random,
  layout: Layout,
  writer: ScriptWriter,
  programs: string[],
): void {
  const { computers } = layout;
  const damagesTables = random.percent(50);
  for (let turns = random.between(5, 25); turns > 0; turns--) {
    const percentile = random.between(1, 100);
    if (percentile <= 30) writer.traffic();
    else if (percentile <= 65) writer.pause();
    else if (percentile <= 70) {
      // Bursts on every route of a ring at once can deadlock it.
      for (const computer of computers)
        for (const file of Object.entries(computer.files).filter(([, { ring }]) => ring))
          for (let burst = 0; burst < 4; burst++) writer.request(computer, file, ' quick');
    } else if (percentile <= 75 && programs.length > 0) {
      const [cpu, task] = random.pick(programs).split('.');
      // After a clear there is no such task.
      const [clear] = clearCpu.commands({ cpu });
      if (!writer.lines.includes(clear)) writer.add(...abortTask.commands({ cpu, task }));
    } else if (percentile <= 88 && damagesTables)
      writer.add(...damageAnyTable(random, random.pick(computers)));
    else writer.fault({ onlyDelays: false });
  }
}
