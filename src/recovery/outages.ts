// Outages: work that the site was doing and no longer does. `troublesOf` lists them together with the findings.
import { flatMap } from '../base/flat-map.js';
import { FAILED } from '../hardware/devices/device.js';
import { describeStatus } from '../hardware/devices/status.js';
import { fromCan } from '../hardware/words.js';
import { findArray } from '../link/arrays.js';
import { SERVICE_NAMES } from '../max/services.js';
import { garbleOfProgram } from '../site/mishaps.js';
import { coreAtEnd, deviceAtEnd, routesOfProgram } from '../site/routing.js';
import type { Site } from '../site/site.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { mishapInWords, taskInWords } from '../site/wording.js';
import { type ErrorRun, isStopped, type KnownProgram, knownProgram } from '../site/work.js';
import { diagnose } from './diagnose.js';
import { type Cause, type Outage, OUTAGE_KINDS, type Trouble, withKey } from './finding.js';
import type { Step } from './plan/step.js';
import { deviceFailing, mishapRoot, type Root, wasCleared } from './roots.js';
import { withSilences } from './silence.js';

/** A program's runs of errors that are long enough to be an outage. A single error may be one that it expects. */
export function failingRuns({ errors }: KnownProgram): ErrorRun[] {
  return errors.filter(({ times }) => times >= 2);
}

function whyStopped(state: SiteState, cpu: SiteCpu, { task, status, reason }: KnownProgram): Cause {
  const undo: Step = { verb: 'start', cpu: cpu.name, task };
  if (status === 'cleared')
    return { root: wasCleared(cpu.name), cause: 'it was lost in a master clear', undo };
  const fate = status === 'crashed' || status === 'exited' ? status : 'was aborted';
  const cause = `it ${fate}${reason && ` (${reason})`}`;
  const garble = status === 'aborted' ? undefined : garbleOfProgram(cpu, task);
  if (garble)
    return { root: mishapRoot(state, garble), cause: `${cause} after ${mishapInWords(garble)}`, undo };
  const root = {
    text: `${taskInWords(cpu.name, task)} ${fate}`,
    cpu: cpu.name,
    brief: `${task === cpu.name ? 'its program' : task} ${fate}`,
  };
  return { root, cause, undo };
}

/** The array that a run of errors asked for, if it is core-to-core and the far end does not know that array. */
export function missingArray(
  state: SiteState,
  cpu: SiteCpu,
  known: KnownProgram,
  run: ErrorRun,
): { far: SiteCpu; array: string } | undefined {
  const far = coreAtEnd(state, routesOfProgram(state, cpu, known, [run.file])[0]);
  return far && findArray(far, run.options) === undefined ? { far, array: fromCan(run.options) } : undefined;
}

/** The malfunction that explains a run of errors, if one does. */
function malfunctionBehind(
  state: SiteState,
  cpu: SiteCpu,
  known: KnownProgram,
  run: ErrorRun,
): Root | undefined {
  const at = deviceAtEnd(state, routesOfProgram(state, cpu, known, [run.file])[0]);
  const device = at && state.cpus[at.cpu].devices[at.unit];
  if (at && device?.failsEvery && run.status === FAILED.status)
    return deviceFailing(state.cpus[at.cpu].name, device.name);
  const { garbledRequest } = cpu.records;
  return garbledRequest?.uft === run.uft ? mishapRoot(state, garbledRequest.mishap) : undefined;
}

function whyFailing(state: SiteState, cpu: SiteCpu, known: KnownProgram, run: ErrorRun): Cause {
  const missing = missingArray(state, cpu, known, run);
  if (!missing) {
    const [{ end, hops }] = routesOfProgram(state, cpu, known, [run.file]);
    const malfunction = end === 'unknown' ? undefined : malfunctionBehind(state, cpu, known, run);
    if (malfunction) return { root: malfunction, cause: malfunction.text };
    const last = hops[hops.length - 1];
    const cause =
      end === 'unknown'
        ? `${last.cpu.name} has no device or assignment ${last.device}`
        : `the last ended with ${run.refusal ? `an error (${run.refusal})` : `"${describeStatus(run.status)}"`}`;
    const text = `${taskInWords(cpu.name, known.task)} cannot use ${run.file}`;
    return { root: { text, cpu: cpu.name, brief: `it cannot use ${run.file}` }, cause };
  }
  const { far, array } = missing;
  const cause = `${far.name} has no array ${array}`;
  const name = far.work.names.find((each) => each.array === array && !each.removed);
  const namer = name && knownProgram(far, name.by);
  // If the program that names the array has stopped, this outage goes back to whatever stopped it.
  if (namer && isStopped(namer))
    return { root: whyStopped(state, far, namer).root, cause, namer: { cpu: far.name, task: namer.task } };
  return { root: { text: cause, cpu: far.name, brief: `it has no array ${array}` }, cause };
}

function stoppedOrFailing(state: SiteState): Outage[] {
  return flatMap(state.cpus, (cpu) =>
    flatMap(cpu.work.programs, (known): Outage[] => {
      const who = { cpu: cpu.name, task: known.task };
      const name = taskInWords(cpu.name, known.task);
      if (isStopped(known))
        return [
          withKey({
            kind: 'program-stopped',
            ...who,
            symptom: `${name} has stopped`,
            ...whyStopped(state, cpu, known),
          }),
        ];
      const [run] = known.status === 'running' ? failingRuns(known) : [];
      if (!run) return [];
      const symptom = `${name} fails each time that it asks to ${SERVICE_NAMES[run.service] ?? 'use'} ${run.file}`;
      return [withKey({ kind: 'requests-failing', ...who, symptom, ...whyFailing(state, cpu, known, run) })];
    }),
  );
}

/** Every trouble that can be found without a watchdog. */
export function troublesWithoutSilences(state: SiteState): Trouble[] {
  return [...diagnose(state), ...stoppedOrFailing(state)];
}

/** Every finding and every outage that is an alarm, with the gravest first. A site with none is working. */
export function troublesOf(state: SiteState): Trouble[] {
  return withSilences(state, troublesWithoutSilences(state));
}

/** For the layers that hold a site, and may not look into its state. */
export function troublesAt(site: Site): Trouble[] {
  return troublesOf(site.quickState);
}

export function isOutage<Seen extends Pick<Trouble, 'kind'>>(trouble: Seen): trouble is Seen & Outage {
  return trouble.kind in OUTAGE_KINDS;
}

/** The outages among the site's troubles. */
export function outagesOf(state: SiteState): Outage[] {
  return troublesOf(state).filter(isOutage);
}

/** Each trouble, followed by the silences that it explains. */
export function withExplained(troubles: readonly Trouble[]): Trouble[] {
  return troubles.flatMap((each) => [each, ...(each.silences ?? [])]);
}
