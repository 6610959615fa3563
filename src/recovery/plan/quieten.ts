// Before a master clear: letting what can finish finish, and finding an instant at which the clear cuts nothing off.
import type { Job } from '../../base/job.js';
import { SECOND } from '../../base/time.js';
import { LINES_13_TO_15, NONE, type Port } from '../../hardware/port.js';
import { fromCan } from '../../hardware/words.js';
import { operationIn, passOf } from '../../link/passes.js';
import { logicalDeviceOf } from '../../link/queue.js';
import type { Route } from '../../link/routes.js';
import { isRequest } from '../../link/tables.js';
import { findTask } from '../../max/cpu.js';
import { ownerOf } from '../../max/nodes.js';
import { PDT } from '../../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf } from '../../max/whereabouts.js';
import { openRequests } from '../../site/requests.js';
import { routeOfDevice, routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isStarved } from '../diagnose.js';
import { hangOf } from '../hung-link.js';
import { nodeObstacle } from '../obstacles.js';
import type { Patience, Trial } from './trial.js';

const COARSE: Patience = { grain: 'coarse', effort: 12_000, limitNs: 60 * SECOND };
const FINE: Patience = { grain: 'fine', effort: 3000, limitNs: 60 * SECOND };

type Cpus = ReadonlySet<number>;

/** Whether this end of a link has gone beyond asking, so that clearing the far end would leave it hung. */
function isCommitted(state: SiteState, cpu: SiteCpu, port: Port): boolean {
  const link = cpu.tables.controllers[port.unit];
  const asking = passOf(cpu, link) === 1 || (passOf(cpu, link) === 2 && isRequest(operationIn(cpu, link)));
  const answering = port.sampled !== NONE && (port.sampled & LINES_13_TO_15) !== 0;
  return (!asking || answering) && !hangOf(state, state.cables[port.cable]);
}

/** The CPU's nodes that could still come home, and that the clear would lose or strand. */
function nodesAtRisk(state: SiteState, cpu: SiteCpu, clearing: Cpus): NodePlace[] {
  const exposed = ({ node, at, unit }: NodePlace): boolean => {
    const farCleared = at === 'away' && clearing.has(cpu.ports[unit].farCpu);
    if (!clearing.has(cpu.index)) return farCleared;
    return ownerOf(cpu, node).index !== cpu.lkt || (at === 'away' && !farCleared);
  };
  return nodesInUse(cpu).filter(
    (place) => exposed(place) && !nodeObstacle(state, cpu, place) && !isStarved(cpu, place.node),
  );
}

function isAtRisk(state: SiteState, cpu: SiteCpu, clearing: Cpus): boolean {
  if (cpu.state !== 'running') return false;
  const cutOff = (port: Port): boolean =>
    clearing.has(port.farCpu) && state.cpus[port.farCpu].state === 'running' && isCommitted(state, cpu, port);
  return (!clearing.has(cpu.index) && cpu.ports.some(cutOff)) || nodesAtRisk(state, cpu, clearing).length > 0;
}

function operatorsAtRisk(state: SiteState, clearing: Cpus): boolean {
  return state.cpus.some(
    (cpu) =>
      cpu.issued.length > 0 &&
      (clearing.has(cpu.index) ? nodesAtRisk(state, cpu, clearing) : nodesInUse(cpu)).some(
        (place) =>
          cpu.issued.some(({ node }) => node === place.node) &&
          !nodeObstacle(state, cpu, place) &&
          !isStarved(cpu, place.node) &&
          (clearing.has(cpu.index) ||
            passesThrough(
              state,
              routeOfDevice(state, cpu, fromCan(logicalDeviceOf(cpu, place.node))),
              clearing,
            )),
      ),
  );
}

function passesThrough({ spec }: SiteState, { hops }: Route, cpus: Cpus): boolean {
  return hops.some(({ cpu }) => cpus.has(spec.cpus.indexOf(cpu)));
}

/** Aborts a program, if it can at a time when that drops none of its requests. */
export function* abortGently(trial: Trial, cpu: SiteCpu, name: string, reason: string): Job {
  const task = findTask(cpu, name);
  const kept = ({ node, at, unit }: NodePlace): boolean =>
    at === 'away' || (at === 'link' && cpu.core[cpu.tables.linkPdts[unit] + PDT.current] === node);
  yield* trial.waitUntil(() => !task || nodesOf(cpu, task).every(kept), reason, FINE);
  trial.do({ verb: 'abort', cpu: cpu.name, task: name }, reason);
  trial.interrupted++;
}

/** Stops the programs whose requests pass through these CPUs. */
function* stopPrograms(trial: Trial, cpus: readonly SiteCpu[], through: Cpus[]): Job {
  const { state } = trial;
  for (const cpu of cpus) {
    for (const known of cpu.work.programs) {
      const uses = routesOfProgram(state, cpu, known).some((route) =>
        through.every((each) => passesThrough(state, route, each)),
      );
      if (known.status === 'running' && cpu.state === 'running' && uses)
        yield* abortGently(
          trial,
          cpu,
          known.task,
          `${cpu.name}'s ${known.task} is never without a request, so stop it and let those finish.`,
        );
    }
  }
}

/** Where there is never a quiet instant, makes one: each busy neighbour is halted between two of its transactions. */
function* makeQuiet(trial: Trial, clearing: Cpus, reason: string): Job {
  const { state } = trial;
  const isSafe = (cpu: SiteCpu) => (): boolean => !isAtRisk(state, cpu, clearing);
  const inside = state.cpus.filter(({ index }) => clearing.has(index));
  yield* stopPrograms(trial, inside, []);
  yield* trial.waitUntil(() => inside.every((cpu) => isSafe(cpu)()), reason, COARSE);
  const left = new Set(state.cpus.filter(({ index }) => !clearing.has(index)));
  for (let cpu; (cpu = [...left].find((each) => !isSafe(each)()));) {
    left.delete(cpu);
    const between = `Catch ${cpu.name} between two transactions, and hold it there.`;
    if (!(yield* trial.waitUntil(isSafe(cpu), between, FINE))) {
      yield* stopPrograms(trial, state.cpus, [clearing, new Set([cpu.index])]);
      yield* trial.waitUntil(isSafe(cpu), reason, COARSE);
    } else if (state.cpus.some((other) => !isSafe(other)()))
      trial.do({ verb: 'halt', cpu: cpu.name }, between);
  }
}

/** Returns the trial to go on with, which may be this one. */
export function* quieten(trial: Trial, clearing: Cpus): Job<Trial> {
  const reason = 'Let the requests that can finish do so.';
  const isQuiet =
    ({ state }: Trial) =>
    (): boolean =>
      !state.cpus.some((cpu) => isAtRisk(state, cpu, clearing));
  // The operator's requests are finite, so they are waited for as long as any of them ends.
  const { state } = trial;
  const ended = (): number => state.cpus.reduce((count, cpu) => count - openRequests(cpu), state.tickets);
  for (let before = -1; ended() > before;) {
    before = ended();
    yield* trial.waitUntil(() => !operatorsAtRisk(state, clearing), reason, {
      grain: 'coarse',
      effort: 100_000,
    });
  }
  if (isQuiet(trial)()) return trial;
  for (const patience of [COARSE, FINE]) {
    const waiting = trial.copy();
    if (yield* waiting.waitUntil(isQuiet(waiting), reason, patience)) return waiting;
  }
  yield* makeQuiet(trial, clearing, reason);
  return trial;
}
