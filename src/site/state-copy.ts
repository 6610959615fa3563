// A deep copy of the state, but for its cores and whatever in it is frozen.
//
// The parts that every step reads are copied field by field, in the order in which they are first made. V8 then gives a
// copy the layout of its original, which it does not after a spread. That makes a plan about a fifth quicker. The
// type checker asks for any field that is missing here.
import { forkRoll } from '../base/roll.js';
import type { Clock, Queue } from '../hardware/clock.js';
import type { Device, Medium } from '../hardware/devices/device.js';
import type { Cable, Port } from '../hardware/port.js';
import type { Task } from '../max/cpu.js';
import type { SiteCpu, SiteState } from './state.js';

/** It has every field, even those that may be left out, so that a copy cannot forget one. */
type Whole<T> = T & Record<keyof T, unknown>;

export const NO_CORE = new Uint16Array(0);

/** For all the other parts, which are plain objects and arrays. */
function copyOf<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf) as T;
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyOf(copy[key]);
  return copy;
}

function copyQueue({ entries, first, end, firstNs }: Queue): Whole<Queue> {
  return { entries: entries.slice(), first, end, firstNs };
}

function copyClock({ nowNs, withinWord, withinPass, later }: Clock): Whole<Clock> {
  return {
    nowNs,
    withinWord: copyQueue(withinWord),
    withinPass: copyQueue(withinPass),
    later: copyQueue(later),
  };
}

function copyCable({ name, cpu, port, plugged, moving }: Cable): Whole<Cable> {
  return { name, cpu, port, plugged, moving };
}

function copyMedium({ items, at, position, offset, locked, label, attachment }: Medium): Whole<Medium> {
  return { items: forkRoll(items), at, position, offset, locked, label, attachment };
}

function copyPort(port: Port): Whole<Port> {
  return {
    name: port.name,
    link: port.link,
    unit: port.unit,
    cable: port.cable,
    farCpu: port.farCpu,
    farPort: port.farPort,
    lines: port.lines,
    latched: port.latched,
    sampled: port.sampled,
    interrupted: port.interrupted,
    register: port.register,
    sent: port.sent.slice(),
    listening: port.listening,
    refused: port.refused,
    dmp: port.dmp,
    dmpAddress: port.dmpAddress,
    dmpBytes: port.dmpBytes,
    stuckOn: port.stuckOn,
    stuckOff: port.stuckOff,
    garbles: copyOf(port.garbles),
  };
}

function copyDevice(device: Device): Whole<Device> {
  return {
    name: device.name,
    kind: device.kind,
    online: device.online,
    working: device.working,
    medium: copyMedium(device.medium),
    typed: device.typed.slice(),
    failsEvery: device.failsEvery,
    sinceFailure: device.sinceFailure,
    errors: device.errors,
  };
}

function copyTask(task: Task): Whole<Task> {
  return {
    index: task.index,
    name: task.name,
    state: task.state,
    reason: task.reason,
    tcb: task.tcb,
    assignments: copyOf(task.assignments),
    firstNode: task.firstNode,
    nodeCount: task.nodeCount,
    awaitedUft: task.awaitedUft,
    turnLeftNs: task.turnLeftNs,
    program: copyOf(task.program),
    body: copyOf(task.body),
    bases: copyOf(task.bases),
    boots: task.boots,
    pc: task.pc,
    registers: task.registers.slice(),
  };
}

function copyCpu(cpu: SiteCpu): Whole<SiteCpu> {
  return {
    index: cpu.index,
    name: cpu.name,
    max: cpu.max,
    state: cpu.state,
    fault: copyOf(cpu.fault),
    core: NO_CORE,
    switches: cpu.switches,
    lastAddress: cpu.lastAddress,
    held: copyOf(cpu.held),
    ports: cpu.ports.map(copyPort),
    devices: cpu.devices.map(copyDevice),
    tables: cpu.tables,
    free: copyOf(cpu.free),
    tasks: cpu.tasks.map(copyTask),
    lkt: cpu.lkt,
    current: cpu.current,
    shown: cpu.shown,
    nextInstructionNs: cpu.nextInstructionNs,
    slicing: cpu.slicing,
    backlogs: copyOf(cpu.backlogs),
    issued: copyOf(cpu.issued),
    finished: copyOf(cpu.finished),
    ufts: copyOf(cpu.ufts),
    copies: copyOf(cpu.copies),
    records: copyOf(cpu.records),
    work: copyOf(cpu.work),
  };
}

export function copyWithoutCores(state: SiteState): Whole<SiteState> {
  return {
    spec: state.spec,
    clock: copyClock(state.clock),
    cpus: state.cpus.map(copyCpu),
    cables: state.cables.map(copyCable),
    steps: state.steps,
    moments: state.moments,
    events: state.events,
    tickets: state.tickets,
    attachments: state.attachments,
    lost: state.lost,
  };
}
