// A request that has ended with error status, in words: whose it was, its file, and why it failed.
import { hex } from '../base/hex.js';
import { peek } from '../hardware/core.js';
import { describeStatus, STATUS } from '../hardware/devices/status.js';
import { fromCan } from '../hardware/words.js';
import { findArray } from '../link/arrays.js';
import { findTask, OP } from '../max/cpu.js';
import type { CompleteEvent } from '../max/events.js';
import { SERVICE_NAMES } from '../max/services.js';
import { UFT } from '../max/tables.js';
import { coreAtEnd, routeOf } from './routing.js';
import type { SiteCpu, SiteState } from './state.js';
import { mishapInWords } from './wording.js';

function reasonFor(state: SiteState, { cpu: name, task, file, uft, status, refusal }: CompleteEvent): string {
  const cpu = state.cpus.find((each) => each.name === name) as SiteCpu;
  const { garbledRequest } = cpu.records;
  if (garbledRequest?.uft === uft)
    return `${describeStatus(status)} (status ${hex(status)}), after ${mishapInWords(garbledRequest.mishap)}`;
  if (refusal) return refusal;
  const route = routeOf(state, cpu, findTask(cpu, task) ?? cpu.tasks[OP], file);
  const { end, hops } = route;
  const last = hops[hops.length - 1];
  const array = peek(cpu.core, uft + UFT.options);
  const far = coreAtEnd(state, route);
  if (far && findArray(far, array) === undefined)
    return `${last.cpu.name} has no array ${fromCan(array) || 'with a blank name'}`;
  // A controller is a logical device too (ruling 15), though no route is traced through one.
  const isController = last.cpu.controllers.some((each) => each.name === last.device);
  if (end === 'unknown' && !isController)
    return `${last.cpu.name} has no device or assignment ${last.device}`;
  return `${describeStatus(status)} (status ${hex(status)})`;
}

export function hasFailed({ status }: CompleteEvent): boolean {
  return (status & STATUS.error) !== 0;
}

export function whatFailed({ cpu, task, service, file }: CompleteEvent): string {
  return `${task === cpu ? 'its program' : task}'s ${SERVICE_NAMES[service] ?? 'request to'} ${file || '(no file)'}`;
}

/** Only at the moment of the event, since it reads the UFT. */
export function failureInWords(state: SiteState, event: CompleteEvent): string {
  return `${whatFailed(event)} failed: ${reasonFor(state, event)}`;
}
