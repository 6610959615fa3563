// The shape of a site's map: its CPUs as a tree, in which a chain or a ring runs straight down and a hub has branches.

export interface Branch {
  cpu: number;
  /** The cable from the CPU above it. The first CPU of a group that is cabled together has none. */
  cable?: number;
  /** Those that hang to its right. */
  sides: Branch[];
  /** The one that goes on straight below it, after those. */
  below?: Branch;
  /** A cable from here to a CPU further down the same column, which closes a ring. */
  ring?: { cable: number; to: number };
  /** Its cables that the tree and its rings leave over. Each is drawn as a stub that names its far end. */
  stubs: { cable: number; to: number }[];
}

function contains({ cpu, sides, below }: Branch, wanted: number): boolean {
  return cpu === wanted || [...sides, ...(below ? [below] : [])].some((each) => contains(each, wanted));
}

/**
 * Picks what goes straight below each CPU of a column: an only child, or the way to the far end of a ring.
 * Only the leftmost column has a margin to close a ring in, and it can close one at a time.
 */
function straighten(top: Branch, isLeftmost: boolean): void {
  let ringEnd: number | undefined;
  for (let branch: Branch | undefined = top; branch; branch = branch.below) {
    const { cpu, sides, stubs }: Branch = branch;
    const closing =
      isLeftmost && ringEnd === undefined
        ? stubs.findIndex(({ to }) => sides.some((side) => contains(side, to)))
        : -1;
    if (closing >= 0) [branch.ring] = stubs.splice(closing, 1);
    ringEnd = cpu === ringEnd ? undefined : (ringEnd ?? branch.ring?.to);
    const end = ringEnd;
    const next: number =
      end === undefined ? (sides.length === 1 ? 0 : -1) : sides.findIndex((side) => contains(side, end));
    if (next >= 0) [branch.below] = sides.splice(next, 1);
    for (const side of sides) straighten(side, false);
  }
}

/** `ends` gives the two CPUs of each cable. Returns a tree for each group of CPUs that is cabled together. */
export function shapeOf(cpus: number, ends: readonly (readonly number[])[]): Branch[] {
  const cablesOf = (cpu: number): number[] => [...ends.keys()].filter((cable) => ends[cable].includes(cpu));
  const placed = new Map<number, Branch>();
  const used = new Set<number>();
  const grow = (cpu: number, cable?: number): Branch => {
    const branch: Branch = { cpu, cable, sides: [], stubs: [] };
    placed.set(cpu, branch);
    for (const next of cablesOf(cpu)) {
      if (used.has(next)) continue;
      used.add(next);
      const far = ends[next][0] === cpu ? ends[next][1] : ends[next][0];
      const earlier = placed.get(far);
      if (earlier) earlier.stubs.push({ cable: next, to: cpu });
      else branch.sides.push(grow(far, next));
    }
    return branch;
  };
  // The top goes to the busiest hub. With no hub it goes to an end of a chain, and otherwise to the first CPU.
  const claimToTop = (cpu: number): number => {
    const { length } = cablesOf(cpu);
    return length > 2 ? length : Number(length === 1);
  };
  const trees: Branch[] = [];
  for (const cpu of [...Array(cpus).keys()].sort((a, b) => claimToTop(b) - claimToTop(a)))
    if (!placed.has(cpu)) trees.push(grow(cpu));
  for (const tree of trees) straighten(tree, true);
  return trees;
}
