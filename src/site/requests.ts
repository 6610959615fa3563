// The operator's I/O requests. Each gets its own UFT and buffer and is then an ordinary REX, or without MAX a
// call to LINK. One that finds no node or no space waits its turn.
import { append, itemAt, lengthOf, newRoll } from '../base/roll.js';
import { poke, writeBytes } from '../hardware/core.js';
import { wordsFor } from '../hardware/words.js';
import { callLink } from '../link/queue.js';
import type { Task } from '../max/cpu.js';
import type { CompleteEvent } from '../max/events.js';
import { allocate, type Extent, HIGH_CORE, largest, release } from '../max/heap.js';
import { hasUnusedNode } from '../max/nodes.js';
import { rex } from '../max/rex.js';
import { OPTION_BIT } from '../max/services.js';
import { PLAIN_NODE_WORDS, TCB, UFT, UFT_WORDS } from '../max/tables.js';
import { nodesInUse, nodesOf } from '../max/whereabouts.js';
import type { Backlog, Issued, Request, SiteCpu, SiteSystem, Ticket } from './state.js';

/** A longer transfer needs a buffer of the operator's choosing. */
export const OWN_BUFFER_BYTES = 16 * 1024;

type Size = Pick<Request, 'buffer' | 'count'>;

function headWords(cpu: SiteCpu): number {
  return cpu.max ? UFT_WORDS : UFT_WORDS + PLAIN_NODE_WORDS;
}

function blockWords(cpu: SiteCpu, { buffer, count }: Size): number {
  return headWords(cpu) + (buffer === null ? wordsFor(count) : 0);
}

/** Whether there would be space for the request once the operator's others have ended. */
export function couldFit(cpu: SiteCpu, request: Size): boolean {
  const words = blockWords(cpu, request);
  if (largest(cpu.free) >= words) return true;
  const free = cpu.free.map((piece) => ({ ...piece }));
  for (const { block } of cpu.issued) release(free, block);
  return largest(free) >= words;
}

export function waitingIn(backlog: Backlog | undefined): number {
  return backlog ? lengthOf(backlog.tickets) - backlog.next : 0;
}

function firstWaiting(backlog: Backlog): Ticket | undefined {
  return itemAt(backlog.tickets, backlog.next);
}

/** A task's requests that have not ended: those that have a node, and those that wait for one. */
export function unfinishedRequests(cpu: SiteCpu, task: Task): number {
  return nodesOf(cpu, task).length + waitingIn(cpu.backlogs[task.index]);
}

export function openRequests(cpu: SiteCpu): number {
  return cpu.backlogs.reduce((sum, backlog) => sum + waitingIn(backlog), cpu.issued.length);
}

export function isOpen(cpu: SiteCpu, task: number, id: number): boolean {
  const backlog = cpu.backlogs[task];
  const waiting = backlog && firstWaiting(backlog);
  return (waiting !== undefined && waiting.id <= id) || cpu.issued.some(({ ticket }) => ticket.id === id);
}

export function submit(sys: SiteSystem, cpu: SiteCpu, request: Request, by: Ticket['by']): number {
  const id = ++sys.state.tickets;
  while (cpu.backlogs.length <= request.task) cpu.backlogs.push({ tickets: newRoll(), next: 0 });
  const { task, rex, file, count, buffer, text, options, position } = request;
  append(cpu.backlogs[task].tickets, { task, rex, file, count, buffer, text, options, position, id, by });
  return id;
}

export function hasNodeFor(cpu: SiteCpu, task: Task): boolean {
  if (task.state === 'aborting') return false;
  if (cpu.max) return hasUnusedNode(cpu, task);
  return cpu.issued.filter(({ ticket }) => ticket.task === task.index).length < task.nodeCount;
}

function issue(sys: SiteSystem, cpu: SiteCpu, task: Task, ticket: Ticket, block: Extent): void {
  const { core } = cpu;
  const uft = block.address;
  const buffer = ticket.buffer ?? uft + headWords(cpu);
  core.fill(0, uft, uft + block.words);
  poke(core, uft + UFT.file, ticket.file);
  poke(core, uft + UFT.options, ticket.options);
  poke(core, uft + UFT.position, ticket.position);
  if (ticket.text !== null) writeBytes(core, buffer, ticket.text);
  // A task with no program exists only to own requests, so a new request brings it back.
  if (task.state === 'aborted' && !task.program && task.index !== cpu.lkt) task.state = 'idle';
  cpu.issued.push({ ticket, block, node: cpu.max ? core[task.tcb + TCB.unusedNodes] : uft + UFT_WORDS });
  if (cpu.max) rex(sys, cpu, task, { rex: ticket.rex, uft, buffer, count: ticket.count });
  else callLink(sys, cpu, task, { rex: ticket.rex & ~OPTION_BIT, uft, buffer, count: ticket.count });
}

/** Issues every waiting request that can now go, each task's in the order they were entered. */
export function issueWaiting(sys: SiteSystem, cpu: SiteCpu): void {
  for (let index = 0; index < cpu.backlogs.length; index++) {
    const backlog = cpu.backlogs[index];
    const task = cpu.tasks[index];
    for (let ticket; cpu.state === 'running' && (ticket = firstWaiting(backlog)) && hasNodeFor(cpu, task);) {
      const block = allocate(cpu.free, blockWords(cpu, ticket), HIGH_CORE);
      if (!block) break;
      if (++backlog.next === lengthOf(backlog.tickets)) dropBacklog(cpu, index);
      issue(sys, cpu, task, ticket, block);
    }
  }
}

export function dropBacklog(cpu: SiteCpu, task: number): void {
  if (cpu.backlogs[task]) Object.assign(cpu.backlogs[task], { tickets: newRoll(), next: 0 });
}

function retire(cpu: SiteCpu, issued: Issued): void {
  cpu.issued.splice(cpu.issued.indexOf(issued), 1);
  release(cpu.free, issued.block);
}

/** If the request was the operator's, frees its space and returns its ticket. */
export function closeRequest(cpu: SiteCpu, { node }: CompleteEvent): Ticket | undefined {
  const issued = cpu.issued.find((each) => each.node === node);
  if (issued) retire(cpu, issued);
  return issued?.ticket;
}

/** Frees the space of requests that an abort has dropped. */
export function forgetDropped(cpu: SiteCpu): void {
  const inUse = new Set(nodesInUse(cpu).map(({ node }) => node));
  for (const issued of cpu.issued.filter(({ node }) => !inUse.has(node))) retire(cpu, issued);
}
