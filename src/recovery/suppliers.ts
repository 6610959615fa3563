// Which programs depend on which, judged by the requests that each has made.
import { namedArrays } from '../link/arrays.js';
import { routesOfProgram } from '../site/routing.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import type { KnownProgram } from '../site/work.js';

export interface ProgramAt {
  cpu: SiteCpu;
  known: KnownProgram;
}

function reachesCore(state: SiteState, { cpu, known }: ProgramAt, files: string[], far: SiteCpu): boolean {
  return routesOfProgram(state, cpu, known, files).some(
    ({ end, hops }) => end === 'core' && hops[hops.length - 1].cpu.name === far.name,
  );
}

function supplies(state: SiteState, supplier: ProgramAt, user: ProgramAt): boolean {
  // One that was stopped before its first request may have been about to write to any neighbour with an array.
  const mayWrite =
    supplier.known.files.length === 0 &&
    supplier.cpu.ports.some(({ farCpu }) => farCpu === user.cpu.index) &&
    namedArrays(user.cpu).size > 0;
  const onlyRead = user.known.files.filter((file) => !user.known.written.includes(file));
  return (
    mayWrite ||
    reachesCore(state, supplier, supplier.known.written, user.cpu) ||
    reachesCore(state, user, onlyRead, supplier.cpu)
  );
}

/** The programs that write into this one's core, and those of a core that it reads. Retired ones are among them. */
export function suppliersOf(state: SiteState, user: ProgramAt): ProgramAt[] {
  return state.cpus.flatMap((cpu) =>
    cpu === user.cpu
      ? []
      : cpu.work.programs.map((known) => ({ cpu, known })).filter((each) => supplies(state, each, user)),
  );
}

/** The program, then its suppliers, then theirs, and so on. It goes on only from those that `passesOn` accepts. */
export function supplyChain(
  state: SiteState,
  user: ProgramAt,
  passesOn: (program: ProgramAt) => boolean = () => true,
): ProgramAt[] {
  const chain = [user];
  for (const program of chain) {
    if (!passesOn(program)) continue;
    for (const supplier of suppliersOf(state, program))
      if (!chain.some(({ known }) => known === supplier.known)) chain.push(supplier);
  }
  return chain;
}
