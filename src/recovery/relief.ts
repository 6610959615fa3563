// Whether an input may be the cure for a watched program's silence, so that the program is given time to show it.
import { ORIGIN, relocate } from '../hardware/program.js';
import { fromCan } from '../hardware/words.js';
import { findArray } from '../link/arrays.js';
import { findTask, type Task } from '../max/cpu.js';
import { contains } from '../max/heap.js';
import type { Input } from '../site/inputs.js';
import type { SiteState } from '../site/state.js';
import { hasAllItsTime, isOverdue, isWatched, watchedPrograms } from '../site/watchdogs.js';
import type { Trouble } from './finding.js';
import { troublesWithoutSilences } from './outages.js';
import { obstaclesOf, sourceOfSilence } from './silence.js';
import { type ProgramAt, SupplyChains } from './suppliers.js';

/** The word that loading the task's program put at this address. Undefined outside the program. */
function asLoaded({ program, bases }: Task, address: number): number | undefined {
  const at = address - bases[ORIGIN];
  const relocation = program?.relocations.find((each) => each.at === at);
  return relocation ? relocate(relocation, bases) : program?.words[at];
}

/** Whether the input restarts the program, puts back something of its own, or takes something out of its way. */
function mends(state: SiteState, input: Input, program: ProgramAt): boolean {
  if (!('cpu' in input)) return false;
  const { cpu, known } = program;
  const isHere = input.cpu === cpu.index;
  if (input.do === 'load' && isHere && input.load.task === known.task) return true;
  const task = findTask(cpu, known.task);
  if (input.do === 'start' && isHere && input.task === task?.index) return true;
  if (!task?.body || known.status !== 'running') return false;

  const isFailing = known.errors.length > 0;
  const awaitsTyping = (): boolean => obstaclesOf(state, program).some(({ kind }) => kind === 'typing');
  const keepsItWaiting = (name: string): boolean =>
    isHere && task.state === 'ready' && name !== task.name && cpu.tasks[cpu.current]?.name === name;
  switch (input.do) {
    case 'deposit':
      return (
        isHere &&
        input.words.some(
          (word, at) => word !== cpu.core[input.address + at] && word === asLoaded(task, input.address + at),
        )
      );
    case 'register':
      return isHere && cpu.shown === task.index && isWatched(known) && isOverdue(known, state.clock.nowNs);
    case 'name':
      return (
        isFailing ||
        (isHere && contains(task.body, input.address) && findArray(cpu, input.name) !== input.address)
      );
    case 'assign':
      return (
        isFailing ||
        cpu.work.assignments.some(
          (each) =>
            isHere &&
            each.task === task.name &&
            each.device !== each.was &&
            each.was === fromCan(input.device),
        )
      );
    case 'mount':
    case 'repair':
      return isFailing;
    case 'type':
    case 'clear':
      return awaitsTyping();
    case 'abort':
      return keepsItWaiting(state.cpus[input.cpu].tasks[input.task].name) || awaitsTyping();
    case 'dismiss':
      return keepsItWaiting(input.task) || awaitsTyping();
    default:
      return false;
  }
}

/** The input, with what it means for each watched program. The journal keeps that, so a replay needs no diagnosis. */
export function withReliefs(state: SiteState, input: Input): Input {
  // A script may make requests by the hundred thousand, and none of them is a cure.
  const watched = input.do === 'request' ? [] : watchedPrograms(state);
  if (watched.length === 0) return input;
  const supplies = new SupplyChains(state);
  let troubles: Trouble[] | undefined;
  const reliefs = watched.map((program) => {
    // A command for many CPUs is many inputs at one instant, and this spares most of them a diagnosis.
    if (hasAllItsTime(program.known.watchdog, state.clock.nowNs)) return { excused: false, mended: false };
    troubles ??= troublesWithoutSilences(state);
    const source = sourceOfSilence(supplies, program, troubles);
    return {
      excused: !('known' in source) || source.known !== program.known,
      mended: supplies.chainOf(program).some((each) => mends(state, input, each)),
    };
  });
  return { ...input, reliefs };
}
