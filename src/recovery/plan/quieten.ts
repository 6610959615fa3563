// Before a master clear: letting what can finish finish, and finding an instant at which the clear cuts nothing off.
import type { Job } from '../../base/job.js';
import { MS } from '../../base/time.js';
import { LINES_13_TO_15, NONE, type Port } from '../../hardware/port.js';
import { fromCan } from '../../hardware/words.js';
import { operationIn, passOf } from '../../link/passes.js';
import { logicalDeviceOf } from '../../link/queue.js';
import type { Route } from '../../link/routes.js';
import { isRequest } from '../../link/tables.js';
import { findTask, type Task } from '../../max/cpu.js';
import { ownerOf } from '../../max/nodes.js';
import { PDT } from '../../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf } from '../../max/whereabouts.js';
import { isOperators } from '../../site/records.js';
import { openRequests } from '../../site/requests.js';
import { routeOfDevice, routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import { isStarved } from '../diagnose.js';
import { hangOf } from '../hung-link.js';
import { nodeObstacle } from '../obstacles.js';
import { FOR_A_QUIET_INSTANT, FOR_OPEN_REQUESTS, FOR_OPERATORS_REQUESTS } from './budgets.js';
import type { Trial } from './trial.js';

/** CPUs by their indexes. */
type Cpus = ReadonlySet<number>;

const TO_LET_REQUESTS_FINISH = 'Let the requests that can finish do so.';

/** Whether this end of a link has gone beyond asking, so that clearing the far end would leave it hung. */
function isCommitted(state: SiteState, cpu: SiteCpu, port: Port): boolean {
  const link = cpu.tables.controllers[port.unit];
  const asking = passOf(cpu, link) === 1 || (passOf(cpu, link) === 2 && isRequest(operationIn(cpu, link)));
  const answering = port.sampled !== NONE && (port.sampled & LINES_13_TO_15) !== 0;
  return (!asking || answering) && !hangOf(state, state.cables[port.cable]);
}

export function canFinish(state: SiteState, cpu: SiteCpu, place: NodePlace): boolean {
  return !nodeObstacle(state, cpu, place) && !isStarved(cpu, place.node);
}

export function passesThrough({ spec }: SiteState, { hops }: Route, cpus: Cpus): boolean {
  return hops.some(({ cpu }) => cpus.has(spec.cpus.indexOf(cpu)));
}

/** The CPU's nodes that could still come home, and that the clear would lose or trap. */
function nodesAtRisk(state: SiteState, cpu: SiteCpu, clearing: Cpus): NodePlace[] {
  const isExposed = ({ node, at, unit }: NodePlace): boolean => {
    const farCleared = at === 'away' && clearing.has(cpu.ports[unit].farCpu);
    if (!clearing.has(cpu.index)) return farCleared;
    // A node of LKT's stands for another CPU's request, and counts there, unless it would leave an orphan slot behind.
    return ownerOf(cpu, node).index !== cpu.lkt || (at === 'away' && !farCleared);
  };
  return nodesInUse(cpu).filter((place) => isExposed(place) && canFinish(state, cpu, place));
}

/** Whether a clear at this instant would cost the CPU a request, or hang one of its links. */
function isAtRisk(state: SiteState, cpu: SiteCpu, clearing: Cpus): boolean {
  if (cpu.state !== 'running') return false;
  const wouldHang = (port: Port): boolean =>
    clearing.has(port.farCpu) && state.cpus[port.farCpu].state === 'running' && isCommitted(state, cpu, port);
  return (
    (!clearing.has(cpu.index) && cpu.ports.some(wouldHang)) || nodesAtRisk(state, cpu, clearing).length > 0
  );
}

/** Whether a clear of these CPUs at this instant would cut nothing off. */
export function isQuiet(state: SiteState, clearing: Cpus): boolean {
  return !state.cpus.some((cpu) => isAtRisk(state, cpu, clearing));
}

/** Whether none of the CPU's links carries a request that is still to be answered. It may have more in its queues. */
export function isBetweenTransactions(state: SiteState, cpu: SiteCpu): boolean {
  const neighbours = new Set(cpu.ports.map(({ farCpu }) => farCpu));
  return (
    !isAtRisk(state, cpu, neighbours) &&
    [...neighbours].every((far) => nodesAtRisk(state, state.cpus[far], new Set([cpu.index])).length === 0)
  );
}

/** The task's requests that an abort at this instant would drop: those that are neither away nor being sent. */
export function nodesAbortDrops(cpu: SiteCpu, task: Task): NodePlace[] {
  return nodesOf(cpu, task).filter(
    ({ node, at, unit }) =>
      at !== 'away' && (at !== 'link' || cpu.core[cpu.tables.linkPdts[unit] + PDT.current] !== node),
  );
}

export function survivesAbort(cpu: SiteCpu, task: Task): boolean {
  return nodesAbortDrops(cpu, task).length === 0;
}

/**
 * Whether the operator has a request at this CPU that could finish, and that the clear would lose or come in the way
 * of.
 */
function hasOperatorsRequestAtRisk(state: SiteState, cpu: SiteCpu, clearing: Cpus): boolean {
  if (cpu.issued.length === 0) return false;
  if (clearing.has(cpu.index))
    return nodesAtRisk(state, cpu, clearing).some((place) => isOperators(cpu, place.node));
  const routeOfNode = ({ node }: NodePlace): Route =>
    routeOfDevice(state, cpu, fromCan(logicalDeviceOf(cpu, node)));
  return nodesInUse(cpu).some(
    (place) =>
      isOperators(cpu, place.node) &&
      canFinish(state, cpu, place) &&
      passesThrough(state, routeOfNode(place), clearing),
  );
}

/** Unlike a program's, the operator's requests come to an end. So the wait goes on for as long as they keep ending. */
function* awaitOperatorsRequests(trial: Trial, clearing: Cpus): Job {
  const { state } = trial;
  const countEnded = (): number =>
    state.cpus.reduce((count, cpu) => count - openRequests(cpu), state.tickets);
  const areSafe = (): boolean => !state.cpus.some((cpu) => hasOperatorsRequestAtRisk(state, cpu, clearing));
  let endedBefore;
  do {
    endedBefore = countEnded();
    yield* trial.waitUntil(areSafe, TO_LET_REQUESTS_FINISH, FOR_OPERATORS_REQUESTS);
  } while (countEnded() > endedBefore);
}

/** Waits until the operator's requests, and those that programs have open now, have ended or are stuck. */
export function* letRequestsFinish(trial: Trial, stopEarly = (): boolean => false): Job {
  const { state, site } = trial;
  const openAtStart = new Set(state.cpus.flatMap((cpu) => cpu.records.open));
  const isAwaited = (cpu: SiteCpu, place: NodePlace): boolean =>
    isOperators(cpu, place.node) ||
    cpu.records.open.some((each) => each.node === place.node && openAtStart.has(each));
  const isBusy = (cpu: SiteCpu): boolean =>
    nodesInUse(cpu).some((place) => isAwaited(cpu, place) && !nodeObstacle(state, cpu, place));
  // A handshake that is left over from before a clear belongs to no request, and needs a few passes to end or hang.
  const inHandshake = state.cpus.some(({ ports }) =>
    ports.some(({ lines, sampled }) => lines !== 0 || sampled > 0),
  );
  const earliestNs = site.nowNs + (inHandshake ? MS : 0);
  yield* trial.waitUntil(
    () => stopEarly() || (site.nowNs >= earliestNs && !state.cpus.some(isBusy)),
    TO_LET_REQUESTS_FINISH,
    FOR_OPEN_REQUESTS,
  );
}

/** Aborts a program, if possible at an instant when that drops none of its requests. */
export function* abortGently(trial: Trial, cpu: SiteCpu, name: string, reason: string): Job {
  const task = findTask(cpu, name);
  yield* trial.waitUntil(() => !task || survivesAbort(cpu, task), reason, FOR_A_QUIET_INSTANT);
  trial.do({ verb: 'abort', cpu: cpu.name, task: name }, reason);
  trial.interrupted++;
}

/** Stops each running program of these CPUs that sends requests by a route which `isInTheWay`. */
function* stopPrograms(trial: Trial, cpus: readonly SiteCpu[], isInTheWay: (route: Route) => boolean): Job {
  for (const cpu of cpus) {
    for (const known of cpu.work.programs) {
      if (known.status !== 'running' || cpu.state !== 'running') continue;
      if (!routesOfProgram(trial.state, cpu, known).some(isInTheWay)) continue;
      const reason = `${taskInWords(cpu.name, known.task)} is never without a request, so stop it and let those finish.`;
      yield* abortGently(trial, cpu, known.task, reason);
    }
  }
}

/**
 * Makes a quiet instant where none comes by itself. The programs of the CPUs to be cleared are stopped. Then each
 * busy neighbour is halted between two of its transactions, or if it never pauses, the programs that keep it busy are
 * stopped.
 */
function* forceQuiet(trial: Trial, clearing: Cpus): Job {
  const { state } = trial;
  const isSafe = (cpu: SiteCpu): boolean => !isAtRisk(state, cpu, clearing);
  const toBeCleared = state.cpus.filter(({ index }) => clearing.has(index));
  yield* stopPrograms(trial, toBeCleared, () => true);
  yield* trial.waitUntil(() => toBeCleared.every(isSafe), TO_LET_REQUESTS_FINISH, FOR_OPEN_REQUESTS);

  // Time passes while one neighbour is dealt with, so one that was safe may have become busy.
  const remaining = new Set(state.cpus.filter(({ index }) => !clearing.has(index)));
  for (;;) {
    const cpu = [...remaining].find((each) => !isSafe(each));
    if (!cpu) return;
    remaining.delete(cpu);
    const reason = `Catch ${cpu.name} between two transactions, and hold it there.`;
    const caught = yield* trial.waitUntil(() => isSafe(cpu), reason, FOR_A_QUIET_INSTANT);
    if (caught) {
      // If the whole site is quiet, the clear follows at once, and there is no need to hold it.
      if (!isQuiet(state, clearing)) trial.do({ verb: 'halt', cpus: [cpu.name] }, reason);
    } else {
      const keepsItBusy = (route: Route): boolean =>
        passesThrough(state, route, clearing) && passesThrough(state, route, new Set([cpu.index]));
      yield* stopPrograms(trial, state.cpus, keepsItBusy);
      yield* trial.waitUntil(() => isSafe(cpu), TO_LET_REQUESTS_FINISH, FOR_OPEN_REQUESTS);
    }
  }
}

/**
 * Brings the site to the best instant for clearing these CPUs. Returns the trial to go on with: this one, or a copy
 * for which it has discarded this one.
 */
export function* quieten(trial: Trial, clearing: Cpus): Job<Trial> {
  yield* awaitOperatorsRequests(trial, clearing);
  if (isQuiet(trial.state, clearing)) return trial;
  // Each wait is tried on a copy, so that one which comes to nothing is left out of the plan.
  for (const patience of [FOR_OPEN_REQUESTS, FOR_A_QUIET_INSTANT]) {
    yield;
    const waiting = trial.copy();
    yield;
    const fellQuiet = yield* waiting.waitUntil(
      () => isQuiet(waiting.state, clearing),
      TO_LET_REQUESTS_FINISH,
      patience,
    );
    (fellQuiet ? trial : waiting).discard();
    if (fellQuiet) return waiting;
  }
  yield* forceQuiet(trial, clearing);
  return trial;
}
