// A CPU's state as outsiders see it. It is part of what --state writes, so fields are only ever added.
import type { LinkLevels } from '../formats/vcd.js';
import { endsOf, sense } from '../hardware/cable.js';
import { kindOf } from '../hardware/devices/kinds.js';
import type { RunState } from '../hardware/machine.js';
import { LINE_12, LINES_13_TO_15 } from '../hardware/port.js';
import { namedArrays } from '../link/arrays.js';
import { isMaster, operationIn, passOf } from '../link/passes.js';
import { slotsInUse } from '../link/work-area.js';
import type { Task } from '../max/cpu.js';
import { soundNodesIn } from '../max/nodes.js';
import { PDT, TCB } from '../max/tables.js';
import { nodesOf } from '../max/whereabouts.js';
import { waitingIn } from './requests.js';
import type { Site } from './site.js';
import type { SiteCpu, SiteState } from './state.js';

export interface TaskReport {
  state: Task['state'] | 'running';
  nodes: { total: number; free: number };
  /** The operator's requests that wait for a node or for buffer space. */
  backlog: number;
  reason?: string;
}

export interface LinkReport {
  link: string;
  plugged: boolean;
  master: boolean;
  /** The select lines that this end drives. */
  lines: number;
  /** The far end's select lines, as this end senses them. */
  sensed: number;
  word3: number;
  pass: number;
  slots: { total: number; free: number };
}

export interface DeviceReport {
  kind: string;
  state: 'ready' | 'busy' | 'waiting' | 'offline';
  queue: number;
  position: number;
  medium: string;
  /** How many of its orders have ended with error status. */
  errors: number;
}

export interface CpuReport {
  state: RunState;
  fault?: { name: string; message: string };
  pc: number;
  registers: number[];
  arrays: Record<string, number>;
  tasks: Record<string, TaskReport>;
  links: Record<string, LinkReport>;
  devices: Record<string, DeviceReport>;
}

export function reportTask(cpu: SiteCpu, task: Task): TaskReport {
  const out = nodesOf(cpu, task).length;
  const free = cpu.max
    ? soundNodesIn(cpu, task.tcb + TCB.unusedNodes).length
    : Math.max(0, task.nodeCount - out);
  let state: TaskReport['state'] = task.state;
  if (task.index === cpu.current && cpu.state === 'running') state = 'running';
  else if (state === 'idle' && out > 0) state = 'waiting';
  const backlog = waitingIn(cpu.backlogs[task.index]);
  return {
    state,
    nodes: { total: task.nodeCount, free },
    backlog,
    ...(task.reason && { reason: task.reason }),
  };
}

export function reportLink(state: SiteState, cpu: SiteCpu, unit: number): LinkReport {
  const { link, cable, lines } = cpu.ports[unit];
  const tables = cpu.tables.controllers[unit];
  return {
    link,
    plugged: state.cables[cable].plugged,
    master: isMaster(cpu, tables),
    lines,
    sensed: sense(state, cpu.ports[unit]) & (LINE_12 | LINES_13_TO_15),
    word3: operationIn(cpu, tables),
    pass: passOf(cpu, tables),
    slots: { total: tables.slots, free: tables.slots - slotsInUse(cpu, tables).length },
  };
}

export function linkLevels({ quickState: state }: Site): LinkLevels[] {
  return state.cables.map((cable) => ({
    link: cable.name,
    plugged: cable.plugged,
    ends: endsOf(state, cable).map(([cpu, { unit }]) => ({ cpu: cpu.name, ...reportLink(state, cpu, unit) })),
  }));
}

export function reportDevice(cpu: SiteCpu, unit: number): DeviceReport {
  const device = cpu.devices[unit];
  const { label, locked, position } = device.medium;
  const queue = soundNodesIn(cpu, cpu.tables.devicePdts[unit] + PDT.queue).length;
  const active = device.working && cpu.state === 'running';
  const state = !device.online ? 'offline' : active ? 'busy' : queue > 0 ? 'waiting' : 'ready';
  const medium = [label, kindOf(device).describe(device), locked ? 'locked' : ''].filter(Boolean).join(' ');
  return { kind: device.kind, state, queue, position, medium, errors: device.errors };
}

export function registersOf(cpu: SiteCpu): number[] {
  return [cpu.switches, ...cpu.tasks[cpu.shown].registers.subarray(1)];
}

export function reportCpu(state: SiteState, cpu: SiteCpu): CpuReport {
  return {
    state: cpu.state,
    ...(cpu.fault && { fault: { ...cpu.fault } }),
    pc: cpu.tasks[cpu.shown].pc,
    registers: registersOf(cpu),
    arrays: Object.fromEntries(namedArrays(cpu)),
    tasks: Object.fromEntries(cpu.tasks.map((task) => [task.name, reportTask(cpu, task)])),
    links: Object.fromEntries(cpu.ports.map(({ name, unit }) => [name, reportLink(state, cpu, unit)])),
    devices: Object.fromEntries(cpu.devices.map(({ name }, unit) => [name, reportDevice(cpu, unit)])),
  };
}
