// Which programs depend on which, judged by the requests that each has made.
import { namedArrays } from '../link/arrays.js';
import { coreAtEnd, routesOfProgram } from '../site/routing.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import type { KnownProgram } from '../site/work.js';

/** A program and its CPU in one copy of the site. Unlike a `ProgramName`, it does not hold for another copy. */
export interface ProgramAt {
  cpu: SiteCpu;
  known: KnownProgram;
}

/** A program, with the CPUs whose cores it writes and those whose cores it only reads, by their names. */
interface Reach {
  program: ProgramAt;
  writes: string[];
  reads: string[];
}

function coresReached(state: SiteState, { cpu, known }: ProgramAt, files: string[]): string[] {
  return routesOfProgram(state, cpu, known, files).flatMap((route) => coreAtEnd(state, route)?.name ?? []);
}

function reachOf(state: SiteState, program: ProgramAt): Reach {
  const { cpu, known } = program;
  // One that was stopped before its first request may have been about to write to any neighbour with an array.
  if (known.files.length === 0) {
    const neighbours = cpu.ports.map(({ farCpu }) => state.cpus[farCpu]);
    const writes = neighbours.filter((far) => namedArrays(far).size > 0).map(({ name }) => name);
    return { program, writes, reads: [] };
  }
  const onlyRead = known.files.filter((file) => !known.written.includes(file));
  return {
    program,
    writes: coresReached(state, program, known.written),
    reads: coresReached(state, program, onlyRead),
  };
}

/** Who supplies whom. It traces each route once, when first asked, so it holds only until the site changes. */
export class SupplyChains {
  private reaches: Reach[] | undefined;
  private readonly suppliers = new Map<KnownProgram, ProgramAt[]>();

  constructor(readonly state: SiteState) {}

  /** The programs that write into this one's core, and those of a core that it reads. Retired ones are among them. */
  suppliersOf(user: ProgramAt): ProgramAt[] {
    const found = this.suppliers.get(user.known) ?? this.findSuppliers(user);
    this.suppliers.set(user.known, found);
    return found;
  }

  /** The program, then its suppliers, then theirs, and so on. It goes on only from those that `passesOn` accepts. */
  chainOf(user: ProgramAt, passesOn: (program: ProgramAt) => boolean = () => true): ProgramAt[] {
    // A map is walked in the order that it was filled, including what is added meanwhile.
    const chain = new Map([[user.known, user]]);
    for (const program of chain.values()) {
      const unseen = this.suppliersOf(program).filter(({ known }) => !chain.has(known));
      if (unseen.length > 0 && passesOn(program)) for (const each of unseen) chain.set(each.known, each);
    }
    return [...chain.values()];
  }

  private findSuppliers(user: ProgramAt): ProgramAt[] {
    const { state } = this;
    this.reaches ??= state.cpus.flatMap((cpu) =>
      cpu.work.programs.map((known) => reachOf(state, { cpu, known })),
    );
    const read = this.reaches.find(({ program }) => program.known === user.known)?.reads ?? [];
    return this.reaches
      .filter(
        ({ program: { cpu }, writes }) =>
          cpu !== user.cpu && (writes.includes(user.cpu.name) || read.includes(cpu.name)),
      )
      .map(({ program }) => program);
  }
}
