// Puts a cure's steps into a form that a person can type. The search takes the steps between two waits at one
// instant, where their order hardly matters, and it times a halt, an abort or a clear to the microsecond.
import type { Job } from '../../base/job.js';
import { MS } from '../../base/time.js';
import type { Route } from '../../link/routes.js';
import { findTask } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import { routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { nodeObstacle } from '../obstacles.js';
import { WHY_RUN } from './bring-back.js';
import { isQuiet, passesThrough } from './quieten.js';
import { includesStep, type PlanStep } from './step.js';
import type { Trial } from './trial.js';

/**
 * `with halts` takes more steps, to be safer. It halts the CPUs that are being made ready and the neighbours that could
 * spoil a clear, and it aborts a program gently even if that has no request out.
 */
export type Care = 'plain' | 'with halts';

/** Steps that the search took at one instant, and the wait that came after them. */
interface Batch {
  steps: PlanStep[];
  wait?: PlanStep & { verb: 'wait' };
}

function batchesOf(steps: readonly PlanStep[]): Batch[] {
  const batches: Batch[] = [{ steps: [] }];
  for (const step of steps) {
    const batch = batches[batches.length - 1];
    if (step.verb === 'wait') {
      batch.wait = step;
      batches.push({ steps: [] });
    } else batch.steps.push(step);
  }
  return batches;
}

function isStop({ verb }: PlanStep): boolean {
  return verb === 'halt' || verb === 'abort' || verb === 'clear';
}

function isRepair({ verb }: PlanStep): boolean {
  return verb === 'repair';
}

function isLktStart(step: PlanStep): boolean {
  return step.verb === 'start' && step.task === 'LKT';
}

/** A step that lets requests move. */
function isOpening({ verb }: PlanStep): boolean {
  return verb === 'online' || verb === 'plug' || verb === 'run';
}

/** The CPUs that the steps run, and do not halt or clear again. */
function cpusLeftRunning(steps: readonly PlanStep[]): Set<string> {
  const running = new Set<string>();
  for (const step of steps) {
    if (step.verb === 'run') for (const cpu of step.cpus) running.add(cpu);
    if (step.verb === 'halt' || step.verb === 'clear') for (const cpu of step.cpus) running.delete(cpu);
  }
  return running;
}

/** The routes by which running programs may send a request through these CPUs at any instant. */
function busyRoutes(state: SiteState, cpus: ReadonlySet<number>): Route[] {
  return state.cpus
    .filter((cpu) => cpu.state === 'running')
    .flatMap((cpu) =>
      cpu.work.programs.flatMap((known) =>
        known.status === 'running' ? routesOfProgram(state, cpu, known) : [],
      ),
    )
    .filter((route) => passesThrough(state, route, cpus));
}

/** Takes a cure's steps again on a trial of its own, in their new order. */
class Arranger {
  /** CPUs that the cure halts in a quiet instant, which is put off until just before the clear. */
  private readonly toCatch = new Set<string>();
  /** CPUs that were halted here. The cure may have no step to run them, so the next `run` must include them. */
  private readonly held = new Set<string>();

  constructor(
    private readonly trial: Trial,
    private readonly care: Care,
  ) {}

  *arrange(steps: readonly PlanStep[]): Job {
    const batches = batchesOf(steps);
    const lastClear = steps.findLastIndex(({ verb }) => verb === 'clear');
    if (this.care === 'with halts') yield* this.keepOutStaleAcknowledgements(steps);
    for (const [at, batch] of batches.entries()) {
      const [repairs, lktStarts] = [batch.steps.filter(isRepair), batch.steps.filter(isLktStart)];
      // A repaired link may let a request through to an LKT that is still down, so the safer order starts LKT first.
      const first = this.care === 'plain' ? [...repairs, ...lktStarts] : [...lktStarts, ...repairs];
      for (const step of first) yield* this.trial.take(step);
      for (const step of batch.steps.filter(isStop)) {
        if (step.verb === 'clear') yield* this.clear(step);
        else if (step.verb === 'abort') yield* this.abort(step);
        else if (step.verb === 'halt' && steps.indexOf(step) < lastClear) this.toCatch.add(step.cpus[0]);
        else yield* this.trial.take(step);
      }
      yield* this.makeReady(
        batch.steps.filter((step) => !isStop(step) && !isOpening(step) && !first.includes(step)),
      );
      yield* this.open(batch.steps, steps.indexOf(batch.steps[batch.steps.length - 1]) >= lastClear);
      if (batch.wait) yield* this.wait(batch.wait, batches[at + 1].steps[0]);
    }
  }

  private running(names: Iterable<string>): SiteCpu[] {
    const wanted = new Set(names);
    return this.trial.state.cpus.filter(({ name, state }) => wanted.has(name) && state === 'running');
  }

  private *halt(verb: 'halt' | 'gently halt', cpus: readonly SiteCpu[], reason: string): Job {
    if (cpus.length > 0) yield* this.trial.take({ verb, cpus: cpus.map(({ name }) => name), reason });
  }

  /** A clear may be racing the acknowledgement of an orphan slot. It cannot arrive while the originator is halted. */
  private *keepOutStaleAcknowledgements(steps: readonly PlanStep[]): Job {
    const { cpus } = this.trial.state;
    const cleared = steps.flatMap((step) => (step.verb === 'clear' ? step.cpus : []));
    const originators = cpus
      .filter(({ name }) => cleared.includes(name))
      .flatMap(({ ports, records }) => ports.filter(({ unit }) => records.links[unit].orphans))
      .map(({ farCpu }) => cpus[farCpu].name);
    const exposed = this.running(originators.filter((name) => !cleared.includes(name)));
    for (const { name } of exposed) this.held.add(name);
    yield* this.halt(
      'halt',
      exposed,
      'A stale acknowledgement is on its way, and must not arrive before the clear.',
    );
  }

  /** Once its CPUs have been halted at a quiet instant, a clear can be given at leisure. */
  private *clear(step: PlanStep & { verb: 'clear' }): Job {
    const { state } = this.trial;
    const clearing = new Set(
      state.cpus.flatMap(({ name, index }) => (step.cpus.includes(name) ? index : [])),
    );
    const routes = busyRoutes(state, clearing);
    if (this.toCatch.size > 0 || this.care === 'with halts') {
      const neighbours = state.cpus.filter(
        ({ index, ports }) =>
          !clearing.has(index) &&
          ports.some(({ farCpu }) => clearing.has(farCpu)) &&
          routes.some((route) => passesThrough(state, route, new Set([index]))),
      );
      const busy = this.running([...this.toCatch, ...neighbours.map(({ name }) => name)]);
      for (const { name } of busy) this.held.add(name);
      this.toCatch.clear();
      yield* this.halt('gently halt', busy, 'Hold each busy neighbour between two of its transactions.');
    }
    if (!step.hurried && (busyRoutes(state, clearing).length > 0 || !isQuiet(state, clearing)))
      yield* this.halt(
        'gently halt',
        this.running(step.cpus),
        'Stop between two transactions, so that the clear cuts none off.',
      );
    yield* this.trial.take(step);
  }

  /** A program that is stuck is aborted at once, and one that may have a request on the move is aborted gently. */
  private *abort(step: PlanStep & { cpu: string; task: string }): Job {
    const { state } = this.trial;
    const isBusy = this.running([step.cpu]).some((cpu) => {
      const task = findTask(cpu, step.task);
      const places = task ? nodesOf(cpu, task) : [];
      return places.length === 0
        ? this.care === 'with halts'
        : places.some((place) => !nodeObstacle(state, cpu, place));
    });
    const { cpu, task, reason } = step;
    yield* this.trial.take({ verb: isBusy ? 'gently abort' : 'abort', cpu, task, reason });
  }

  private *makeReady(steps: readonly PlanStep[]): Job {
    if (this.care === 'with halts' && steps.length > 1) {
      const cpus = this.running(steps.flatMap((step) => ('cpu' in step ? step.cpu : [])));
      for (const { name } of cpus) this.held.add(name);
      yield* this.halt('halt', cpus, 'Nothing may run until all of it is ready.');
    }
    // A step that the search took both before and after a clear is needed only once.
    for (const [at, step] of steps.entries()) {
      if (!includesStep(steps.slice(at + 1), step) || step.verb === 'start') yield* this.trial.take(step);
    }
  }

  /** The CPUs are run by one command, so that none has a start on the others. */
  private *open(steps: readonly PlanStep[], clearsAreOver: boolean): Job {
    for (const step of steps) if (isOpening(step) && step.verb !== 'run') yield* this.trial.take(step);
    const names = cpusLeftRunning(steps);
    if (names.size === 0 && !clearsAreOver) return;
    const cpus = this.trial.state.cpus
      .filter(({ name, state }) => state === 'halted' && (names.has(name) || this.held.has(name)))
      .map(({ name }) => name);
    this.held.clear();
    if (cpus.length > 0) yield* this.trial.take({ verb: 'run', cpus, reason: WHY_RUN });
  }

  /**
   * A gentle step finds its own instant. So a wait that only timed the next step is left out, and any other wait before
   * a halt, an abort or a clear is rounded down to whole milliseconds. A wait that only times a step is known by its
   * reason, since the search gives it the same reason as that step.
   */
  private *wait(step: PlanStep & { verb: 'wait' }, next: PlanStep | undefined): Job {
    if (next?.reason === step.reason) return;
    const ns = next && isStop(next) ? step.ns - (step.ns % MS) : step.ns;
    if (ns > 0) yield* this.trial.take({ ...step, ns });
  }
}

/**
 * Returns a copy of `start` that has taken the cure's steps, with those of each instant in this order: parts are
 * repaired and LKT is started, whatever must stop is stopped, the CPUs are given their programs, assignments and names,
 * and only then are requests let in.
 */
export function* inTypingOrder(start: Trial, cure: Trial, care: Care): Job<Trial> {
  const trial = Object.assign(start.copy(), { cleared: cure.cleared, interrupted: cure.interrupted });
  yield;
  yield* new Arranger(trial, care).arrange(cure.steps);
  return trial;
}
