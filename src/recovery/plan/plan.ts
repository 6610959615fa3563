// The recovery plan for a whole site: a cure, then the wait for the work to resume, all proved on a fork.
import type { Job } from '../../base/job.js';
import { SECOND } from '../../base/time.js';
import { farName } from '../../link/routes.js';
import { findTask } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import { routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { type ErrorRun, type KnownProgram, knownProgram } from '../../site/work.js';
import { isStarved } from '../diagnose.js';
import type { Trouble } from '../finding.js';
import { nodeObstacle } from '../obstacles.js';
import { failingRuns, missingArray, outagesOf, troublesOf } from '../outages.js';
import { assign, bringBack, nameAgain, toBeStarted } from './bring-back.js';
import { abortGently } from './quieten.js';
import { cheapestCure } from './search.js';
import { includesStep, type PlanStep } from './step.js';
import { type Fork, type Patience, Trial, type Workshop } from './trial.js';

export interface Plan {
  steps: PlanStep[];
  /** How many requests it loses, and the CPUs that it clears. */
  lost: number;
  clears: string[];
  /** What it leaves wrong, or what comes back after it. With none, the plan works. */
  unsolved: Trouble[];
  /** What will go wrong later with programs that are working now, and that it does not touch. */
  foreseen: Trouble[];
}

/** Twice the longest that a program can sleep, or on a busy site as far as this effort goes. */
const PROOF: Patience = { grain: 'coarse', effort: 30_000, limitNs: 140 * SECOND };
/** A request that so many have gone ahead of, when the proof ends, is followed until it ends or is starved. */
const SUSPECT_AFTER = 16;
const FOLLOWING: Patience = { grain: 'coarse', effort: 2_000_000 };
const MOST_ROUNDS = 4;

interface Failing {
  cpu: SiteCpu;
  known: KnownProgram;
  runs: ErrorRun[];
}

/** Those of `state` that are failing in `seen`, which may be the same site later on. */
function failingPrograms(state: SiteState, seen = state): Failing[] {
  return state.cpus.flatMap((cpu) =>
    cpu.work.programs.flatMap((known) => {
      const then = knownProgram(seen.cpus[cpu.index], known.task);
      const runs = then && known.status === 'running' ? failingRuns(then) : [];
      return runs.length > 0 ? { cpu, known, runs } : [];
    }),
  );
}

/** What may help a program whose requests go on failing, the mildest first. */
const REMEDIES: ((trial: Trial, failing: Failing) => Job | void)[] = [
  (trial, { cpu, known, runs }) => {
    for (const run of runs) {
      const { far, array } = missingArray(trial.state, cpu, known, run) ?? {};
      const name = far?.work.names.find((each) => each.array === array);
      if (far && name && (name.by === 'OP' || knownProgram(far, name.by)?.status === 'running'))
        nameAgain(trial, far, name);
    }
  },
  (trial, { cpu, known, runs }) => {
    const { state } = trial;
    const files = runs.map(({ file }) => file);
    routesOfProgram(state, cpu, known, files).forEach(({ hops }, route) =>
      hops.forEach((hop, at) => {
        const holder = state.cpus[state.spec.cpus.indexOf(hop.cpu)];
        const [task, file] = at === 0 ? [known.task, files[route]] : ['LKT', farName(hops[at - 1].device)];
        const made = holder.work.assignments.find((each) => each.task === task && each.file === file);
        if (made)
          assign(
            trial,
            holder,
            { ...made, device: made.was },
            `${cpu.name}'s ${known.task} cannot work with ${file} assigned to ${made.device}.`,
          );
      }),
    );
  },
  (trial, { cpu, known }) =>
    abortGently(trial, cpu, known.task, `${cpu.name}'s ${known.task} keeps failing, so load it afresh.`),
];

/** Starts the programs that were waiting for their nodes, and waits for those that were failing to try again. */
function* resumeWork(trial: Trial): Job {
  const { state } = trial;
  const isHeld = (cpu: SiteCpu): boolean =>
    toBeStarted(trial, cpu).some(({ task: name }) => {
      const task = findTask(cpu, name);
      return task && nodesOf(cpu, task).some((place) => !nodeObstacle(state, cpu, place));
    });
  yield* trial.waitUntil(
    () => !state.cpus.some(isHeld),
    'A program cannot start until its nodes are home.',
    PROOF,
  );
  bringBack(trial);

  const before = new Map(
    failingPrograms(state).map(({ known }) => [known, Math.max(...known.errors.map(({ times }) => times))]),
  );
  const hasTried = ({ known, runs }: Failing): boolean =>
    runs.every(({ times }) => times > (before.get(known) ?? 0) + 1);
  yield* trial.waitUntil(
    () => failingPrograms(state).every(hasTried),
    'A program that was failing works again once its next request has ended.',
    PROOF,
  );
}

interface Proved {
  trial: Trial;
  /** The site a good while after the trial's end. */
  later: SiteState;
  /** What is wrong at either time. */
  troubles: Trouble[];
}

function* prove(trial: Trial, proof: Patience): Job<Proved> {
  yield* resumeWork(trial);
  const later = trial.copy();
  yield* later.waitUntil(() => false, '', proof);
  const suspects = later.state.cpus.flatMap((cpu) =>
    cpu.records.open
      .filter(({ passedOver }) => passedOver >= SUSPECT_AFTER)
      .map((request) => ({ cpu, request })),
  );
  const isDecided = ({ cpu, request }: (typeof suspects)[number]): boolean =>
    !cpu.records.open.includes(request) || isStarved(cpu, request.node);
  if (proof.limitNs === PROOF.limitNs) yield* later.waitUntil(() => suspects.every(isDecided), '', FOLLOWING);
  const troubles = [...troublesOf(trial.state), ...troublesOf(later.state)];
  return {
    trial,
    later: later.state,
    troubles: [...new Map(troubles.map((each) => [each.key, each])).values()],
  };
}

/** A remedy is kept only if it helps. */
function* proveWithRemedies(cured: Trial, proof: Patience): Job<Proved> {
  let best = yield* prove(cured.copy(), proof);
  for (const remedy of REMEDIES) {
    if (failingPrograms(cured.state, best.later).length === 0) break;
    const trial = cured.copy();
    for (const each of failingPrograms(trial.state, best.later)) yield* remedy(trial, each) || [];
    if (trial.steps.length === cured.steps.length) continue;
    const helped = yield* prove(trial.copy(), proof);
    if (helped.troubles.length < best.troubles.length) [best, cured] = [helped, trial];
  }
  return best;
}

function programOf({ cpu, task }: Trouble): string {
  return `${cpu}.${task}`;
}

/** Learns from a proof that failed. Returns whether that makes it worth planning again. */
function learn({ needed, hopeless }: Workshop, { trial, troubles }: Proved): boolean {
  const known = needed.length + hopeless.length;
  for (const { kind, cpu, task, undo } of troubles) {
    if (undo && !task && !includesStep(needed, undo)) needed.push(undo);
    for (const step of trial.steps) {
      if (step.verb !== 'start' || step.cpu !== cpu) continue;
      const blamed =
        kind === 'cpu-fault' ? step.task !== 'LKT' : kind === 'program-stopped' && step.task === task;
      if (blamed && !hopeless.some((each) => each.cpu === cpu && each.task === step.task))
        hopeless.push({ cpu, task: step.task });
    }
  }
  return needed.length + hopeless.length > known;
}

/** The state is not touched, and is not looked at again once the job has first yielded. */
export function* planRecovery(state: SiteState, fork: Fork, proofNs = PROOF.limitNs): Job<Plan> {
  const shop: Workshop = {
    fork,
    spent: 0,
    breadth: 0,
    narrowed: false,
    needed: [],
    hopeless: [],
  };
  const start = new Trial(shop, state);
  const ailing = new Set(outagesOf(state).map(programOf));
  const relapses = new Map<string, Trouble>();
  for (let round = 1; ; round++) {
    const cured = yield* cheapestCure(start);
    const proved = yield* proveWithRemedies(cured, { ...PROOF, limitNs: proofNs });
    if (round < MOST_ROUNDS && learn(shop, proved)) {
      for (const each of proved.troubles) relapses.set(each.task ? programOf(each) : each.cpu, each);
      continue;
    }
    const { trial, troubles } = proved;
    const now = new Set(troublesOf(trial.state).map(({ key }) => key));
    const foreseen = troubles.filter(
      (each) =>
        each.task &&
        !now.has(each.key) &&
        !ailing.has(programOf(each)) &&
        !includesStep(trial.steps, { verb: 'start', cpu: each.cpu, task: each.task }),
    );
    const unsolved = troubles.filter((each) => !foreseen.includes(each));
    const explained = unsolved.map((each) => {
      const relapse =
        shop.hopeless.some(({ cpu, task }) => cpu === each.cpu && task === each.task) &&
        (relapses.get(programOf(each)) ?? relapses.get(each.cpu));
      return relapse
        ? {
            ...each,
            cause: `when it is started again, ${relapse.task ? relapse.cause : `${relapse.symptom}: ${relapse.cause}`}`,
          }
        : each;
    });
    // A wait at the end of a plan that does not work is for nothing.
    const steps =
      unsolved.length > 0 && trial.steps.at(-1)?.verb === 'wait' ? trial.steps.slice(0, -1) : trial.steps;
    return {
      steps,
      lost: trial.state.lost - start.state.lost,
      clears: trial.state.cpus.filter(({ index }) => trial.cleared.includes(index)).map(({ name }) => name),
      unsolved: explained,
      foreseen,
    };
  }
}
