// The shape of a site's map: its CPUs as a tree, one below another, and the cables that close a ring or double a link.

export interface Branch {
  cpu: number;
  depth: number;
  /** The CPU that it hangs from, and by which cable. */
  parent?: { cpu: number; cable: number };
}

export interface Shape {
  /** From top to bottom. */
  branches: Branch[];
  /** Cables that are no part of the tree. */
  extras: number[];
}

/** `ends` gives the two CPUs of each cable. The CPU with most cables is the root, and each other hangs as near it as it can. */
export function shapeOf(cpus: number, ends: readonly (readonly number[])[]): Shape {
  const cablesOf = (cpu: number): number[] => [...ends.keys()].filter((cable) => ends[cable].includes(cpu));
  const found = new Map<number, Branch>();
  const roots: Branch[] = [];
  // A chain or a ring begins with its first CPU.
  const weight = (cpu: number): number => Math.max(2, cablesOf(cpu).length);
  for (const root of [...Array(cpus).keys()].sort((a, b) => weight(b) - weight(a))) {
    if (found.has(root)) continue;
    const queue: Branch[] = [{ cpu: root, depth: 0 }];
    roots.push(queue[0]);
    found.set(root, queue[0]);
    for (const { cpu, depth } of queue) {
      for (const cable of cablesOf(cpu)) {
        const far = ends[cable][0] === cpu ? ends[cable][1] : ends[cable][0];
        if (found.has(far)) continue;
        queue.push({ cpu: far, depth: depth + 1, parent: { cpu, cable } });
        found.set(far, queue[queue.length - 1]);
      }
    }
  }
  const below = (branch: Branch): Branch[] => [
    branch,
    ...[...found.values()].filter(({ parent }) => parent?.cpu === branch.cpu).flatMap(below),
  ];
  const branches = roots.flatMap(below);
  return {
    branches,
    extras: [...ends.keys()].filter((cable) => !branches.some(({ parent }) => parent?.cable === cable)),
  };
}
