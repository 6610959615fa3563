// Which queue each node that is in use sits in. Safe to ask of a CPU whose tables are nonsense.
import type { MaxCpu, Task } from './cpu.js';
import { ownerOf, soundNodesIn, uftOf } from './nodes.js';
import { PDT } from './tables.js';

export interface NodePlace {
  node: number;
  /** Queued for a local device, queued for a link, or sent over a link and not yet acknowledged. */
  at: 'device' | 'link' | 'away';
  /** The device or the port. */
  unit: number;
}

export function nodesInUse(cpu: MaxCpu): NodePlace[] {
  const places: NodePlace[] = [];
  const add = (at: NodePlace['at'], unit: number, queue: number): void => {
    if (cpu.core[queue] !== 0) for (const node of soundNodesIn(cpu, queue)) places.push({ node, at, unit });
  };
  cpu.tables.devicePdts.forEach((pdt, unit) => add('device', unit, pdt + PDT.queue));
  cpu.tables.linkPdts.forEach((pdt, unit) => {
    add('away', unit, pdt + PDT.away);
    add('link', unit, pdt + PDT.queue);
  });
  return places;
}

export function nodesOf(cpu: MaxCpu, task: Task): NodePlace[] {
  return nodesInUse(cpu).filter(({ node }) => ownerOf(cpu, node) === task);
}

export function nodesUsing(cpu: MaxCpu, uft: number): NodePlace[] {
  return nodesInUse(cpu).filter(({ node }) => uftOf(cpu, node) === uft);
}
