// One computer as hardware: core, the run switch, link ports and peripherals.
import { type Action, type ActionKind, type Clock, enqueue, withdraw } from './clock.js';
import type { Core } from './core.js';
import type { Device } from './devices/device.js';
import type { SiteEvent } from './events.js';
import type { Cable, Port } from './port.js';

export type RunState = 'running' | 'halted' | 'faulted';

export interface Machine {
  index: number;
  name: string;
  state: RunState;
  fault: { name: string; message: string } | null;
  core: Core;
  /** The panel's sixteen switches, which a program reads as R0. */
  switches: number;
  /** The word that I/O touched last. The lamps show it while no program runs. */
  lastAddress: number;
  /** Actions frozen while the CPU is stopped. Their `t` is the time still to run. */
  held: Action[];
  ports: Port[];
  devices: Device[];
}

/** What a part needs of the site around it. */
export interface Hardware<Cpu extends Machine = Machine> {
  clock: Clock;
  cpus: Cpu[];
  cables: Cable[];
  emit(event: SiteEvent): void;
}

/** Thrown on finding nonsense in core. The site catches it and stops that one CPU. */
export class CpuFault extends Error {
  constructor(
    readonly cpu: Machine,
    readonly fault: string,
    message: string,
  ) {
    super(message);
  }
}

export function schedule(hw: Hardware, cpu: Machine, kind: ActionKind, unit: number, delayNs: number): void {
  if (cpu.state === 'running') enqueue(hw.clock, { t: hw.clock.nowNs + delayNs, kind, cpu: cpu.index, unit });
  else cpu.held.push({ t: delayNs, kind, cpu: cpu.index, unit });
}

export function cancel(hw: Hardware, cpu: Machine, kind: ActionKind, unit: number): void {
  const matches = (action: Action): boolean =>
    action.cpu === cpu.index && action.kind === kind && action.unit === unit;
  withdraw(hw.clock, matches);
  cpu.held = cpu.held.filter((action) => !matches(action));
}

export function holdActions(hw: Hardware, cpu: Machine): void {
  for (const action of withdraw(hw.clock, (pending) => pending.cpu === cpu.index)) {
    cpu.held.push({ ...action, t: action.t - hw.clock.nowNs });
  }
}

export function releaseActions(hw: Hardware, cpu: Machine): void {
  for (const { kind, unit, t } of cpu.held.splice(0)) schedule(hw, cpu, kind, unit, t);
}
