// What must be added when a site is said to be working: which running programs have no watchdog to check their output,
// and which have had their output sent to another device.
import { listOf } from '../base/problem.js';
import { SECOND } from '../base/time.js';
import { logicalDevices } from '../site/routing.js';
import type { Site } from '../site/site.js';
import { type Output, watchedPrograms } from '../site/watchdogs.js';
import { taskInWords } from '../site/wording.js';
import { assignmentsOnRoutes, deviceInDeck } from './assignments.js';
import { commandOf } from './plan/step.js';

/** Fewer writes than this show no rhythm. */
const STEADY_AFTER_WRITES = 3;
/** A shorter time would run out while a person types the next command of a cure. */
const LEAST_SUGGESTED_SECONDS = 5;

/**
 * A time for a program's watchdog: twice its longest undisturbed gap between writes. There is none unless the program
 * has been writing steadily, and still is.
 */
function suggestedSeconds({ writes, lastNs, longestGapNs }: Output, nowNs: number): number | undefined {
  const seconds = Math.max(LEAST_SUGGESTED_SECONDS, Math.ceil((2 * longestGapNs) / SECOND));
  const isSteady =
    writes >= STEADY_AFTER_WRITES && longestGapNs > 0 && nowNs - (lastNs ?? 0) <= 2 * longestGapNs;
  return isSteady ? seconds : undefined;
}

/** The sentences to follow an all-clear. There are none if every running program has a watchdog. */
export function uncheckedLines({ quickState: { cpus, clock } }: Site): string[] {
  const unwatched = cpus.flatMap(({ name, work }) =>
    work.programs
      .filter(({ status, watchdog }) => status === 'running' && !watchdog)
      .map(({ task, output }) => ({ cpu: name, task, seconds: suggestedSeconds(output, clock.nowNs) })),
  );
  if (unwatched.length === 0) return [];
  const names = listOf(
    unwatched.map(({ cpu, task }) => taskInWords(cpu, task)),
    'and',
  );
  return [
    unwatched.length === 1
      ? `${names} has no watchdog, so its output was not checked.`
      : `${names} have no watchdog, so their output was not checked.`,
    ...unwatched.flatMap(({ cpu, task, seconds }) =>
      seconds
        ? `${taskInWords(cpu, task)} writes steadily, and "${cpu}: watchdog ${task} ${seconds}s" would watch it.`
        : [],
    ),
  ];
}

/**
 * A write to the wrong device satisfies a watchdog as well as one to the right device, and only the operator knows
 * which is meant. So an all-clear also says where an assignment has taken a watched program's output from the device in
 * the deck.
 */
export function divertedLines({ quickState: state }: Site): string[] {
  return watchedPrograms(state).flatMap((program) => {
    const { cpu, known } = program;
    const files = known.status === 'running' ? known.written : [];
    return [...assignmentsOnRoutes(state, program, files)].flatMap(({ holder, made }) => {
      const usual = deviceInDeck(state, holder, made);
      if (usual === made.device || !logicalDevices(state, holder).includes(usual)) return [];
      const undo = commandOf({ verb: 'assign', cpu: holder.name, ...made, device: usual });
      return `What ${taskInWords(cpu.name, known.task)} writes goes to ${holder.name}'s ${made.device}, and not to ${usual}. If that is a mistake, "${undo}" undoes it.`;
    });
  });
}
