// The site, programs and faults of a soak of output. Each CPU runs one program, which feeds the next. The last writes
// to tape, or else closes a ring in which every program waits for the one before. As in script.ts, the chances and
// ranges were chosen by judgement and are fixed, because a seed must write the same script in every release.
import type { Random } from '../random.js';
import { soakProgram } from './recovery-script.js';

/** The name of the program in each CPU. */
export const TASK = 'P';

export interface Stage {
  cpu: string;
  watchdogSeconds: number;
  /** The link over which it writes. The last stage has none if it writes to tape. */
  link?: string;
}

export interface Pipeline {
  deck: string[];
  stages: Stage[];
  setup: string[];
}

export function randomPipeline(random: Random): Pipeline {
  const count = random.between(2, 3);
  const isRing = random.percent(50);
  const cables = count === 3 && isRing ? 3 : count - 1;
  const cpus = Array.from({ length: count }, (_, at) => `C${at}`);
  const after = (at: number): string => cpus[(at + 1) % count];
  // A number goes round the longest ring in about a second, which is half of the shortest watchdog's time.
  const stages = cpus.map((cpu, at): Stage => {
    const link = at < cables ? `${cpu}-${after(at)}` : isRing ? 'C0-C1' : undefined;
    return { cpu, watchdogSeconds: random.between(2, 4), link };
  });
  const deck = [
    ...stages.flatMap(({ cpu, link }, at) => [
      `CPU ${cpu},MAX`,
      'ADREX #44,CCT',
      ...(at < cables ? ['CONTROLLER LK1,1,1,2,MASTER'] : []),
      ...(at > 0 || cables === count ? ['CONTROLLER LK2,2,3,4'] : []),
      link ? `DEVICE COR,${at < cables ? 'LK1' : 'LK2'},#0001` : 'DEVICE MT,TAPE',
      `TASK ${TASK},100,2`,
      `ASSIGN ${TASK},OUT,${link ? 'COR' : 'MT'}`,
    ]),
    ...cpus.slice(0, cables).map((cpu, at) => `CABLE ${cpu}.LK1,${after(at)}.LK2`),
  ];
  const setup = stages.map(
    ({ cpu, watchdogSeconds }, at) =>
      `${cpu}: load ${soakProgram(at === 0 ? 'lead' : 'relay')} task=${TASK} watchdog=${watchdogSeconds}s`,
  );
  return { deck, stages, setup: [`C0: switches ${Number(isRing)}`, ...setup] };
}

/** A fault that only makes things wait, and the command that undoes it. */
export function randomDelay(
  random: Random,
  { stages }: Pick<Pipeline, 'stages'>,
): [fault: string, cure: string] {
  const { cpu, link } = random.pick(stages);
  if (random.percent(40)) return [`halt ${cpu}`, `run ${cpu}`];
  return link ? [`unplug ${link}`, `plug ${link}`] : [`offline ${cpu}.MT`, `online ${cpu}.MT`];
}

/** A fault that may stop the output with nothing wrong in any link or table. */
export function randomHarm(random: Random, { stages }: Pick<Pipeline, 'stages'>): string[] {
  const { cpu } = random.pick(stages);
  const deposit = (what: string): string[] => [`${cpu}: deposit ${what}`];
  return random.pick([
    // These words make a branch that passes over the write, a halt, and a sleep of over a minute.
    deposit('SEND #E700 NAP'),
    deposit('SEND 0'),
    deposit('NAP+1 #FFFF'),
    deposit(`BOX ${random.between(0, 9)}`),
    deposit(`UFT+2 @${random.pick(['NO', 'IN'])}`),
    [`${cpu}: name IN #2000`],
    [`${cpu}: unname IN`],
    [`${cpu}: abort ${TASK}`, `wait ${random.between(0, 2000)}ms`, `${cpu}: start ${TASK}`],
    [`clear ${cpu}`, `run ${cpu}`],
    [randomDelay(random, { stages })[0]],
  ]);
}
