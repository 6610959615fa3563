// The search for the cure that loses the fewest requests, and then clears the fewest CPUs. A cure goes in stages, since
// clearing one CPU may let requests finish that clearing the next would lose.
import type { Job } from '../../base/job.js';
import { MS, SECOND } from '../../base/time.js';
import { nodesInUse, nodesOf } from '../../max/whereabouts.js';
import { unfinishedRequests } from '../../site/requests.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { damageCause, damageIn } from '../damage.js';
import { diagnose } from '../diagnose.js';
import { nodeObstacle } from '../obstacles.js';
import { bringBack } from './bring-back.js';
import { quieten } from './quieten.js';
import type { Patience, Trial } from './trial.js';
import { undoWaits } from './undo.js';

/** Once it has a cure, the search looks for a better one only until it has spent this. */
const SEARCH_EFFORT = 250_000;
const MOST_STAGES = 5;
const SETTLING: Patience = { grain: 'coarse', effort: 12_000, limitNs: 60 * SECOND };

interface Suspects {
  must: Set<number>;
  /** Those too. */
  all: Set<number>;
  /** By CPU: what is wrong there. */
  symptoms: Map<number, string>;
}

interface Cure {
  trial: Trial;
  /** Something that needs a clear is left, or soon comes back. */
  failed: boolean;
}

function suspectsIn(state: SiteState): Suspects {
  const found: Suspects = { must: new Set(), all: new Set(), symptoms: new Map() };
  const damaged = state.cpus.flatMap((cpu) => {
    const flaw = damageIn(state, cpu);
    return flaw ? { ...damageCause(cpu, flaw), symptom: damageCause(cpu, flaw).cause } : [];
  });
  for (const { mustClear = [], mayClear = [], symptom } of [...diagnose(state), ...damaged]) {
    for (const cpu of mustClear) found.must.add(cpu);
    for (const cpu of [...mustClear, ...mayClear]) {
      // One that has been cleared, and has not run since, has nothing to lose by another clear, or to gain.
      if (mustClear.includes(cpu) || !state.cpus[cpu].records.cleared) found.all.add(cpu);
      if (!found.symptoms.has(cpu)) found.symptoms.set(cpu, symptom);
    }
  }
  // Whoever has a node away in a stopped CPU that must be cleared will have that node trapped.
  for (const cpu of state.cpus) {
    for (const { at, unit } of nodesInUse(cpu)) {
      const far = at === 'away' ? state.cpus[cpu.ports[unit].farCpu] : undefined;
      if (far?.state !== 'faulted' || found.all.has(cpu.index)) continue;
      found.all.add(cpu.index);
      found.symptoms.set(cpu.index, `${cpu.name} has a node away in ${far.name}`);
    }
  }
  return found;
}

function costOf({ trial, failed }: Cure): number[] {
  return [Number(failed), trial.state.lost, trial.cleared.length, trial.interrupted, trial.steps.length];
}

function isLess(a: readonly number[], b: readonly number[]): boolean {
  const at = a.findIndex((each, index) => each !== b[index]);
  return at >= 0 && a[at] < b[at];
}

/** No cure from here can cost less. */
function leastCost({ state, cleared }: Trial, { must }: Suspects): number[] {
  const doomed = state.cpus.flatMap((cpu) =>
    cpu.tasks.map((task) => {
      if (task.index === cpu.lkt || !must.has(cpu.index)) return 0;
      if (cpu.state === 'faulted') return unfinishedRequests(cpu, task);
      return nodesOf(cpu, task).filter((place) => nodeObstacle(state, cpu, place)?.kind === 'trapped-node')
        .length;
    }),
  );
  return [0, doomed.reduce((sum, count) => sum + count, state.lost), cleared.length + must.size];
}

/** All of them first, which is most often right; then fewer; and last, those that leave a doomed CPU for a later stage. */
function setsToTry({ must, all }: Suspects): number[][] {
  const each = [...all].sort((a, b) => a - b);
  const [doomed, doubtful] = [each.filter((cpu) => must.has(cpu)), each.filter((cpu) => !must.has(cpu))];
  const allBut = (cpu: number): number[] => each.filter((other) => other !== cpu);
  const sets = [
    each,
    ...doubtful.map(allBut),
    doomed,
    ...[...doomed, ...doubtful].map((cpu) => [cpu]),
    ...doomed.map(allBut),
  ];
  return [...new Map(sets.map((set) => [set.join(), set])).values()].filter((set) => set.length > 0);
}

function mend(trial: Trial, resting: ReadonlySet<number>, clearToCome: boolean): void {
  undoWaits(trial, resting);
  bringBack(trial, resting, clearToCome);
}

function needsClear(state: SiteState): boolean {
  return diagnose(state).some(({ mustClear, mayClear }) => mustClear ?? mayClear);
}

/** Until the requests that are open now have ended or are stuck, or else until `early`. */
function* letFinish(trial: Trial, early = (): boolean => false): Job {
  const { state } = trial;
  const open = state.cpus.map((cpu) => [...cpu.records.open]);
  const isLive = (cpu: SiteCpu): boolean =>
    nodesInUse(cpu).some(
      (place) =>
        (cpu.issued.some(({ node }) => node === place.node) ||
          cpu.records.open.some((each) => each.node === place.node && open[cpu.index].includes(each))) &&
        !nodeObstacle(state, cpu, place),
    );
  // A handshake that is left over from before a clear belongs to no request, and needs a few passes to end or hang.
  const engaged = state.cpus.some(({ ports }) =>
    ports.some(({ lines, sampled }) => lines !== 0 || sampled > 0),
  );
  const leastNs = trial.site.nowNs + (engaged ? MS : 0);
  yield* trial.waitUntil(
    () => early() || (trial.site.nowNs >= leastNs && !state.cpus.some(isLive)),
    'Let the requests that can finish do so.',
    SETTLING,
  );
}

function* clearAndGoOn(
  from: Trial,
  cpus: number[],
  suspects: Suspects,
  stage: number,
  atOnce = false,
): Job<Cure> {
  const trial = atOnce ? from : yield* quieten(from, new Set(cpus));
  const names = cpus.map((cpu) => trial.state.cpus[cpu].name);
  const symptoms = [...new Set(cpus.flatMap((cpu) => suspects.symptoms.get(cpu) ?? []))];
  const more = symptoms.length > 2 ? `, and ${symptoms.length - 2} more` : '';
  trial.do(
    { verb: 'clear', cpus: names },
    `Only a master clear cures this: ${symptoms.slice(0, 2).join('; ')}${more}.`,
  );
  trial.cleared = [...trial.cleared, ...cpus];
  return yield* search(trial, stage + 1);
}

/** With nothing to clear, a trial is a cure if it stays that way. */
function* confirm(trial: Trial, stage: number): Job<Cure> {
  const later = trial.copy();
  yield* letFinish(later, () => needsClear(later.state));
  if (!needsClear(later.state)) return { trial, failed: false };
  const again = stage < MOST_STAGES ? yield* search(later, stage + 1) : undefined;
  return again && !again.failed ? again : { trial, failed: true };
}

/** What looks hung or orphaned may yet sort itself out. */
function* waitAndSee(trial: Trial, stage: number): Job<Cure> {
  const { nowNs } = trial.site;
  yield* letFinish(trial);
  return trial.site.nowNs > nowNs ? yield* search(trial, stage + 1) : { trial, failed: true };
}

/** Each way to go on from a state where something must be cleared. */
function* options(trial: Trial, suspects: Suspects, stage: number): Generator<Job<Cure>> {
  const { cpus } = trial.state;
  const mended = (resting: readonly number[]): Trial => {
    const copy = trial.copy();
    mend(copy, new Set(resting), true);
    return copy;
  };
  const halted = cpus.flatMap(({ index, state }) => (state === 'halted' ? index : []));
  const lktDown = cpus.flatMap(({ index, tasks, lkt }) => (tasks[lkt]?.state === 'aborted' ? index : []));
  if (suspects.must.size === 0) yield waitAndSee(mended([]), stage);
  for (const set of setsToTry(suspects)) {
    const bystanders = halted.filter((cpu) => !set.includes(cpu));
    yield clearAndGoOn(mended(set), set, suspects, stage);
    // A doomed CPU may save requests if it is first run and given its LKT back. Another may if it is left halted.
    const asleep = [...halted, ...lktDown].some((cpu) => set.includes(cpu));
    if (asleep) yield clearAndGoOn(mended([]), set, suspects, stage);
    if (bystanders.length === 0) continue;
    yield clearAndGoOn(mended([...set, ...bystanders]), set, suspects, stage);
    if (asleep) yield clearAndGoOn(mended(bystanders), set, suspects, stage);
  }
  // Waiting can also do harm, as when it lets a stale acknowledgement arrive.
  if (cpus.some(({ records }) => records.links.some(({ orphans }) => orphans)))
    for (const set of setsToTry(suspects))
      yield clearAndGoOn(mended([...set, ...halted]), set, suspects, stage, true);
  if (suspects.must.size > 0) yield waitAndSee(mended([]), stage);
}

/** Takes the trial over. */
function* search(trial: Trial, stage: number): Job<Cure> {
  const { state, shop } = trial;
  undoWaits(trial, new Set(state.cpus.keys()));
  let suspects = suspectsIn(state);
  if (suspects.all.size === 0) {
    mend(trial, new Set(), false);
    suspects = suspectsIn(state);
    if (suspects.all.size === 0) return yield* confirm(trial, stage);
  }
  let best: Cure = { trial, failed: true };
  if (stage > MOST_STAGES) return best;
  const least = leastCost(trial, suspects);
  if (shop.best && !isLess(least, shop.best)) return best;
  for (const option of options(trial, suspects, stage)) {
    const cure = yield* option;
    if (!cure.failed && isLess(costOf(cure), costOf(best))) best = cure;
    if (!best.failed && (!shop.best || isLess(costOf(best), shop.best)))
      shop.best = costOf(best).slice(0, least.length);
    if ((shop.best && !isLess(least, shop.best)) || shop.spent > SEARCH_EFFORT) break;
    if (stage < shop.breadth || (best.failed && (!shop.best || cure.trial.cleared === trial.cleared)))
      continue;

    shop.narrowed = true;
    break;
  }
  return best;
}

/** It tries every choice at the first stage and the likeliest at the rest; then every choice at two stages, and so on. */
export function* cheapestCure(start: Trial): Job<Trial> {
  const { shop } = start;
  Object.assign(shop, { spent: 0, best: undefined, breadth: 0 });
  let best: Cure | undefined;
  do {
    Object.assign(shop, { breadth: shop.breadth + 1, narrowed: false });
    const cure = yield* search(start.copy(), 0);
    if (!best || isLess(costOf(cure), costOf(best))) best = cure;
  } while (shop.narrowed && shop.spent < SEARCH_EFFORT);
  return best.trial;
}
