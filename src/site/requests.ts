// The operator's I/O requests. Each gets a UFT and a buffer, unless it brings its own, and is then an ordinary REX,
// or without MAX a call to LINK. One that finds no node, no space or a busy UFT waits its turn.
import { append, itemAt, itemsFrom, lengthOf, newRoll } from '../base/roll.js';
import { peek, readWords, writeBytes } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import { wordsFor } from '../hardware/words.js';
import { callLink } from '../link/queue.js';
import type { Task } from '../max/cpu.js';
import type { CompleteEvent } from '../max/events.js';
import { allocate, type Extent, HIGH_CORE, largest, release } from '../max/heap.js';
import { hasUnusedNode } from '../max/nodes.js';
import { rex } from '../max/rex.js';
import { OPTION_BIT } from '../max/services.js';
import { TCB, UFT, UFT_WORDS } from '../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf, nodesUsing } from '../max/whereabouts.js';
import type { Backlog, Issued, Request, SiteCpu, SiteSystem, Ticket } from './state.js';
import { setUft, type UftSettings, uftWords } from './ufts.js';

/** A longer transfer needs a buffer of the operator's choosing. */
export const OWN_BUFFER_BYTES = 16 * 1024;

/** As many as the operator's task usually has nodes, so that a whole burst of requests can be looked at. */
const FINISHED_KEPT = 8;

type Size = Pick<Request, 'buffer' | 'count'>;

function blockWords(cpu: SiteCpu, { buffer, count }: Size): number {
  return uftWords(cpu) + (buffer === null ? wordsFor(count) : 0);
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

/** Whether the task's request with this ticket has yet to end. A task's tickets leave its backlog in order. */
export function isOpen(cpu: SiteCpu, task: number, id: number): boolean {
  const backlog = cpu.backlogs[task];
  const waiting = backlog && firstWaiting(backlog);
  return (waiting !== undefined && waiting.id <= id) || cpu.issued.some(({ ticket }) => ticket.id === id);
}

export function submit(sys: SiteSystem, cpu: SiteCpu, request: Request, by: Ticket['by']): number {
  const id = ++sys.state.tickets;
  while (cpu.backlogs.length <= request.task) cpu.backlogs.push({ tickets: newRoll(), next: 0 });
  const { task, rex, file, count, buffer, text, options, position } = request;
  const ticket: Ticket = { task, rex, file, count, buffer, text, options, position, id, by };
  if (request.uft) ticket.uft = request.uft;
  append(cpu.backlogs[task].tickets, ticket);
  return id;
}

export function hasNodeFor(cpu: SiteCpu, task: Task): boolean {
  if (task.state === 'aborting') return false;
  if (cpu.max) return hasUnusedNode(cpu, task);
  return cpu.issued.filter(({ ticket }) => ticket.task === task.index).length < task.nodeCount;
}

/** UFT words 2 to 4 as they would be if the request went now. */
export function settingsOf({ core }: SiteCpu, request: Request): UftSettings {
  const { uft } = request;
  if (!uft) return request;
  return {
    file: peek(core, uft.address + UFT.file),
    options: uft.options ?? peek(core, uft.address + UFT.options),
    position: uft.position ?? peek(core, uft.address + UFT.position),
  };
}

/**
 * The nodes that a task's next request waits for, because they keep its UFT busy. MAX makes a program wait in the
 * same way. LINK faults instead, so without MAX only the operator's own wait-mode request is waited for.
 */
export function awaitedNodes(cpu: SiteCpu, task: number): NodePlace[] {
  const backlog = cpu.backlogs.at(task);
  const uft = backlog && firstWaiting(backlog)?.uft?.address;
  if (uft === undefined) return [];
  if (cpu.max) return peek(cpu.core, uft + UFT.status) & STATUS.busy ? nodesUsing(cpu, uft) : [];
  return nodesUsing(cpu, uft).filter((place) =>
    cpu.issued.some(({ node, ticket }) => node === place.node && !(ticket.rex & OPTION_BIT)),
  );
}

/** Whether a request is using the UFT, or waits to. */
export function isUftWanted(cpu: SiteCpu, address: number): boolean {
  return (
    nodesUsing(cpu, address).length > 0 ||
    cpu.backlogs.some(({ tickets, next }) =>
      [...itemsFrom(tickets, next)].some(({ uft }) => uft?.address === address),
    )
  );
}

function issue(sys: SiteSystem, cpu: SiteCpu, task: Task, waiting: Ticket, block: Extent): void {
  const { core } = cpu;
  const ticket = waiting.uft ? { ...waiting, ...settingsOf(cpu, waiting) } : waiting;
  const uft = ticket.uft?.address ?? block.address;
  const buffer = ticket.buffer ?? block.address + uftWords(cpu);
  core.fill(0, block.address, block.address + block.words);
  setUft(cpu, uft, ticket);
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
      if (ticket.uft && awaitedNodes(cpu, index).length > 0) break;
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

function closeIssued(cpu: SiteCpu, issued: Issued): void {
  cpu.issued.splice(cpu.issued.indexOf(issued), 1);
  release(cpu.free, issued.block);
  const { ticket, block } = issued;
  if (ticket.by !== 'operator') return;
  const uft = ticket.uft?.address ?? block.address;
  const words = readWords(cpu.core, uft, UFT_WORDS);
  const finished = { rex: ticket.rex, from: ticket.position, uft, lasting: ticket.uft !== undefined, words };
  if (cpu.finished.push(finished) > FINISHED_KEPT) cpu.finished.shift();
}

/** If the request was the operator's, frees its space and returns its ticket. */
export function closeRequest(cpu: SiteCpu, { node }: CompleteEvent): Ticket | undefined {
  const issued = cpu.issued.find((each) => each.node === node);
  if (issued) closeIssued(cpu, issued);
  return issued?.ticket;
}

/** Frees the space of requests that an abort has dropped. */
export function forgetDropped(cpu: SiteCpu): void {
  const inUse = new Set(nodesInUse(cpu).map(({ node }) => node));
  for (const issued of cpu.issued.filter(({ node }) => !inUse.has(node))) closeIssued(cpu, issued);
}
