// What a program needs that no plan can supply: a typed line, a medium, or the processor that another program keeps.
import { lengthOf } from '../../base/roll.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import { STATUS } from '../../hardware/devices/status.js';
import { findTask } from '../../max/cpu.js';
import { orderOf } from '../../max/driver.js';
import { nodesInUse, nodesOf } from '../../max/whereabouts.js';
import { type DeviceAt, deviceAtEnd, routesOfProgram } from '../../site/routing.js';
import type { SiteState } from '../../site/state.js';
import type { Trouble } from '../finding.js';
import { nodeObstacle } from '../obstacles.js';
import { rivalOf } from '../silence-words.js';
import type { ProgramAt } from '../suppliers.js';
import type { Lessons } from './lessons.js';
import { partnersOf, programOf } from './partners.js';

/** The CPU and its device are given by name. */
export type Need = DeviceNeed | { is: 'processor'; cpu: string; rival: string };

type DeviceNeed = { cpu: string; device: string } & (
  | { is: 'typing'; lines: number }
  /** `exhausted` has been read to its end, and `full` written to its end. */
  | { is: 'locked' | 'exhausted' | 'full'; format: 'paper' | 'cards' | 'tape' | 'disk' }
);

function namesOf({ cpus }: SiteState, { cpu, unit }: DeviceAt): { cpu: string; device: string } {
  return { cpu: cpus[cpu].name, device: cpus[cpu].devices[unit].name };
}

/** The reads may be the program's own, or others that hold the slots or the teletype that it waits for. */
function typingFor(state: SiteState, { cpu, known }: ProgramAt): Need[] {
  const task = findTask(cpu, known.task);
  return (task ? nodesOf(cpu, task) : []).flatMap((place) => {
    const { kind, at: teletype } = nodeObstacle(state, cpu, place) ?? {};
    const holder = state.cpus.find(({ name }) => name === teletype?.cpu);
    if (kind !== 'typing' || !holder || !teletype?.device) return [];
    const reads = nodesInUse(holder).filter(
      ({ at, unit, node }) =>
        at === 'device' &&
        holder.devices[unit].name === teletype.device &&
        orderOf(holder, node).verb === 'read',
    );
    return { is: 'typing', cpu: holder.name, device: teletype.device, lines: reads.length };
  });
}

function mediaFor(state: SiteState, { cpu, known }: ProgramAt, lessons: Lessons): Need[] {
  return routesOfProgram(state, cpu, known).flatMap((route, index) => {
    const at = deviceAtEnd(state, route);
    if (!at) return [];
    const file = known.files[index];
    const device = state.cpus[at.cpu].devices[at.unit];
    const { medium } = device;
    const { format } = kindOf(device);
    const where = { ...namesOf(state, at), format };
    const isFull = known.errors.some((run) => run.file === file && run.status & STATUS.endOfMedium);
    if (medium.locked && known.written.includes(file)) return { is: 'locked', ...where };
    // Every pack ends at the same sector, so a new one would be no help.
    if (isFull && format === 'disk') return [];
    if (isFull) return { is: 'full', ...where };
    if (format === 'cards' && known.written.includes(file)) return [];
    const ranOut = format === 'cards' || lessons.isExhausted({ cpu: cpu.name, task: known.task, file });
    return ranOut && medium.at >= lengthOf(medium.items) ? { is: 'exhausted', ...where } : [];
  });
}

/** Only the operator can say which of the two programs is wanted. */
function processorFor({ cpu, known }: ProgramAt): Need[] {
  const task = findTask(cpu, known.task);
  const rival = task && rivalOf(cpu, task);
  return rival?.program ? [{ is: 'processor', cpu: cpu.name, rival: rival.name }] : [];
}

/** What the program of an outage needs from a person. If it is silent and needs nothing, a partner may. */
export function needOf(state: SiteState, trouble: Trouble, lessons: Lessons): Need | undefined {
  const program = programOf(state, trouble);
  if (!program) return undefined;
  const partners = trouble.kind === 'output-stopped' ? partnersOf(state, program) : [];
  return [program, ...partners]
    .filter((each) => each.known.status !== 'retired')
    .flatMap((each) => [...typingFor(state, each), ...mediaFor(state, each, lessons), ...processorFor(each)])
    .at(0);
}
