// The operator's assignments that decide where a program's requests go.
import { farName } from '../link/routes.js';
import { routesOfProgram } from '../site/routing.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import type { KnownAssignment } from '../site/work.js';
import type { ProgramAt } from './suppliers.js';

/** What the file means when the CPU has just been cleared. */
export function deviceInDeck(
  { spec }: SiteState,
  cpu: SiteCpu,
  { task, file }: Pick<KnownAssignment, 'task' | 'file'>,
): string {
  return (
    spec.cpus[cpu.index].assignments.find((card) => card.task === task && card.file === file)?.device ?? file
  );
}

export interface AssignmentAt {
  holder: SiteCpu;
  made: KnownAssignment;
}

/** The operator's assignments on the routes of these files, in the order in which the program's requests meet them. */
export function* assignmentsOnRoutes(
  state: SiteState,
  { cpu, known }: ProgramAt,
  files: string[],
): Iterable<AssignmentAt> {
  for (const [route, { hops }] of routesOfProgram(state, cpu, known, files).entries()) {
    for (const [at, hop] of hops.entries()) {
      const holder = state.cpus[state.spec.cpus.indexOf(hop.cpu)];
      // The request is the program's own at the first hop, and LKT's at each one after.
      const task = at === 0 ? known.task : 'LKT';
      const file = at === 0 ? files[route] : farName(hops[at - 1].device);
      const made = holder.work.assignments.find((each) => each.task === task && each.file === file);
      if (made) yield { holder, made };
    }
  }
}
