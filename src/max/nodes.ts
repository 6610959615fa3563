// Nodes and their queues. A queue is a word in core that points to the first node; each node points to the
// next, and 0 ends the chain. A node is in one queue at a time: unused, waiting for a device, or away.
import { hex } from '../base/hex.js';
import { peek, poke } from '../hardware/core.js';
import { CpuFault } from '../hardware/machine.js';
import { WORD_MASK } from '../hardware/words.js';
import type { MaxCpu, Task } from './cpu.js';
import { NODE, NODE_WORDS, TCB, UFT_WORDS } from './tables.js';

/** More nodes than core can hold, so a longer chain is a loop. */
const LONGEST_QUEUE = 8192;

function isNode(cpu: MaxCpu, node: number): boolean {
  const task = cpu.tasks[peek(cpu.core, node + NODE.owner)];
  if (!task || !cpu.max) return task !== undefined;
  const offset = node - task.firstNode;
  return offset >= 0 && offset < task.nodeCount * NODE_WORDS && offset % NODE_WORDS === 0;
}

export function checkNode(cpu: MaxCpu, node: number, pointer: number): number {
  if (node !== 0 && isNode(cpu, node)) return node;
  throw new CpuFault(
    cpu,
    'bad-node',
    `the word at ${hex(pointer)} points to ${hex(node)}, which is not a node`,
  );
}

/** How many nodes are in a queue. Nonsense anywhere in it is a fault (ruling 1). */
function queueLength(cpu: MaxCpu, queue: number): number {
  let length = 0;
  for (let pointer = queue, node; (node = peek(cpu.core, pointer)) !== 0; pointer = node + NODE.next) {
    checkNode(cpu, node, pointer);
    if (++length > LONGEST_QUEUE)
      throw new CpuFault(cpu, 'queue-loop', `the queue at ${hex(queue)} runs in a circle`);
  }
  return length;
}

/** The nodes in a queue, first to last, with the same faults. */
export function nodesIn(cpu: MaxCpu, queue: number): number[] {
  // Most queues hold one node or none, and an array that grows by `push` takes room for 17 at once.
  const nodes = new Array<number>(queueLength(cpu, queue));
  for (let at = 0, pointer = queue; at < nodes.length; at++) {
    nodes[at] = peek(cpu.core, pointer);
    pointer = nodes[at] + NODE.next;
  }
  return nodes;
}

/** The same for onlookers, who must not fault the CPU: as much of the queue as makes sense. */
export function soundNodesIn(cpu: MaxCpu, queue: number): number[] {
  const nodes: number[] = [];
  let node = peek(cpu.core, queue);
  for (; node !== 0 && isNode(cpu, node) && !nodes.includes(node); node = peek(cpu.core, node + NODE.next)) {
    nodes.push(node);
  }
  return nodes;
}

export function ownerOf(cpu: MaxCpu, node: number): Task {
  return cpu.tasks[peek(cpu.core, node + NODE.owner)];
}

export function uftOf(cpu: MaxCpu, node: number): number {
  return cpu.max ? peek(cpu.core, node + NODE.uft) : (node - UFT_WORDS) & WORD_MASK;
}

function insertAfter(cpu: MaxCpu, pointer: number, node: number): void {
  poke(cpu.core, node + NODE.next, peek(cpu.core, pointer));
  poke(cpu.core, pointer, node);
}

export function pushFront(cpu: MaxCpu, queue: number, node: number): void {
  insertAfter(cpu, queue, node);
}

export function pushBack(cpu: MaxCpu, queue: number, node: number): void {
  insertAfter(cpu, nodesIn(cpu, queue).at(-1) ?? queue, node);
}

export function priorityOf(cpu: MaxCpu, task: Task): number {
  return cpu.max ? peek(cpu.core, task.tcb + TCB.priority) : 0;
}

/** Behind every node that is at least as urgent (ruling 5). */
export function insertByPriority(cpu: MaxCpu, queue: number, node: number): void {
  const priority = priorityOf(cpu, ownerOf(cpu, node));
  const ahead = nodesIn(cpu, queue).findLast((other) => priorityOf(cpu, ownerOf(cpu, other)) <= priority);
  insertAfter(cpu, ahead ?? queue, node);
}

export function unlink(cpu: MaxCpu, queue: number, node: number): void {
  const nodes = nodesIn(cpu, queue);
  const at = nodes.indexOf(node);
  if (at < 0)
    throw new CpuFault(cpu, 'lost-node', `node ${hex(node)} is missing from the queue at ${hex(queue)}`);
  poke(cpu.core, at > 0 ? nodes[at - 1] + NODE.next : queue, nodes[at + 1] ?? 0);
  poke(cpu.core, node + NODE.next, 0);
}

export function hasUnusedNode(cpu: MaxCpu, task: Task): boolean {
  return peek(cpu.core, task.tcb + TCB.unusedNodes) !== 0;
}

export function takeUnusedNode(cpu: MaxCpu, task: Task): number {
  const queue = task.tcb + TCB.unusedNodes;
  const node = checkNode(cpu, peek(cpu.core, queue), queue);
  poke(cpu.core, queue, peek(cpu.core, node + NODE.next));
  return node;
}
