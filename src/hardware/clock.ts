// The site's one virtual clock. What is to happen is plain data, so it is saved and restored with the rest.
import { TIMING } from './timing.js';

export const enum Due {
  /** For these three, an action's unit is a port. */
  Pass,
  Word,
  Dmp,
  /** Its unit is a device. */
  Device,
  /** Its unit is a task. */
  Wake,
  /** These three belong to the CPU as a whole, and their unit is 0. */
  Lkt,
  Start,
  Slice,
}

/** A kind, a CPU and a unit in one number. */
export type Action = number;

export function actionOf(kind: Due, cpu: number, unit: number): Action {
  return kind | (cpu << 4) | (unit << 8);
}

export const kindOfAction = (action: Action): Due => action & 15;
export const cpuOfAction = (action: Action): number => (action >> 4) & 15;
export const unitOfAction = (action: Action): number => action >> 8;

export interface Timed {
  t: number;
  action: Action;
}

export interface Queue {
  /** A time and then its action, over and over, earliest first. They are bare numbers, so that none is allocated. */
  entries: number[];
  /** Only the entries from `first` up to `end` are pending. The array keeps its length, to be used again. */
  first: number;
  end: number;
  /** The time of the first, or Infinity. Every step asks for it. */
  firstNs: number;
}

/**
 * Actions are taken in order of time, and those due together in the order they were scheduled.
 *
 * They wait in three queues, by their delay. Nearly all have the fixed delay of a word or of a pass, so each joins
 * the end of its queue, however many links are busy. Of two that are due together, the one with the longer delay
 * was scheduled first, so a tie between queues goes to the slower.
 */
export interface Clock {
  nowNs: number;
  withinWord: Queue;
  withinPass: Queue;
  later: Queue;
}

/**
 * A queue is moved back to the start of its array after so many numbers: seldom, yet with little for a checkpoint to
 * copy.
 */
const MOST_TAKEN = 64;

export function newClock(nowNs = 0): Clock {
  const newQueue = (): Queue => ({ entries: [], first: 0, end: 0, firstNs: Infinity });
  return { nowNs, withinWord: newQueue(), withinPass: newQueue(), later: newQueue() };
}

function queueFor(clock: Clock, delayNs: number): Queue {
  if (delayNs <= TIMING.registerWordNs) return clock.withinWord;
  return delayNs <= TIMING.passNs ? clock.withinPass : clock.later;
}

function noteFirst(queue: Queue): void {
  queue.firstNs = queue.first < queue.end ? queue.entries[queue.first] : Infinity;
}

export function enqueue(clock: Clock, delayNs: number, action: Action): void {
  const queue = queueFor(clock, delayNs);
  const { entries, first, end } = queue;
  const t = clock.nowNs + delayNs;
  let at = end;
  for (; at > first && entries[at - 2] > t; at -= 2) {
    entries[at] = entries[at - 2];
    entries[at + 1] = entries[at - 1];
  }
  entries[at] = t;
  entries[at + 1] = action;
  queue.end = end + 2;
  queue.firstNs = entries[first];
}

/** Infinity if nothing is pending. */
export function nextActionNs({ withinWord, withinPass, later }: Clock): number {
  return Math.min(withinWord.firstNs, withinPass.firstNs, later.firstNs);
}

function dropTaken(queue: Queue): void {
  const { entries, first, end } = queue;
  for (let at = first; at < end; at++) entries[at - first] = entries[at];
  queue.first = 0;
  queue.end = end - first;
}

/** Removes the earliest action and returns it. One must be pending. */
export function takeNextAction({ withinWord, withinPass, later }: Clock): Action {
  let queue = later;
  if (withinPass.firstNs < queue.firstNs) queue = withinPass;
  if (withinWord.firstNs < queue.firstNs) queue = withinWord;
  // The array holds doubles, and `| 0` makes the action a small integer again.
  const action = queue.entries[queue.first + 1] | 0;
  queue.first += 2;
  if (queue.first >= MOST_TAKEN) dropTaken(queue);
  noteFirst(queue);
  return action;
}

/** Slowest first, so that a stable sort by time settles ties as `takeNextAction` does. */
function queuesOf({ withinWord, withinPass, later }: Clock): Queue[] {
  return [later, withinPass, withinWord];
}

/** In the order they will be taken. */
export function pendingActions(clock: Clock): Timed[] {
  const pending: Timed[] = [];
  for (const { entries, first, end } of queuesOf(clock))
    for (let at = first; at < end; at += 2) pending.push({ t: entries[at], action: entries[at + 1] });
  return pending.sort((a, b) => a.t - b.t);
}

/** Removes the matching actions and returns them, in the order they would have been taken. */
export function withdraw(clock: Clock, matches: (action: Action) => boolean): Timed[] {
  const taken: Timed[] = [];
  for (const queue of queuesOf(clock)) {
    const { entries, first, end } = queue;
    queue.end = first;
    for (let at = first; at < end; at += 2) {
      const t = entries[at];
      const action = entries[at + 1];
      if (matches(action)) taken.push({ t, action });
      else {
        entries[queue.end++] = t;
        entries[queue.end++] = action;
      }
    }
    noteFirst(queue);
  }
  return taken.sort((a, b) => a.t - b.t);
}
