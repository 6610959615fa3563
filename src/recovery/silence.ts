// Watched programs that have missed their time.
import { duration } from '../base/time.js';
import type { SiteState } from '../site/state.js';
import { isOverdue, watchedPrograms } from '../site/watchdogs.js';
import { taskInWords } from '../site/wording.js';
import { type Trouble, withKey } from './finding.js';

/** Adds an outage for each silent program, unless the site has another trouble. */
export function withSilences(state: SiteState, faults: Trouble[]): Trouble[] {
  if (faults.length > 0) return faults;
  return watchedPrograms(state)
    .filter(({ known }) => isOverdue(known, state.clock.nowNs))
    .map(({ cpu, known }) => {
      const symptom = `${taskInWords(cpu.name, known.task)} has stopped writing`;
      const cause = `it must write every ${duration(known.watchdog.timeNs)}`;
      const root = { text: symptom, cpu: cpu.name, brief: `${known.task} fell silent` };
      return withKey({ kind: 'output-stopped', cpu: cpu.name, task: known.task, symptom, cause, root });
    });
}
