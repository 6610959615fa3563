// One computer as hardware: core, the run switch, link ports and peripherals.
import { actionOf, type Clock, cpuOfAction, type Due, enqueue, type Timed, withdraw } from './clock.js';
import type { Core } from './core.js';
import type { Device } from './devices/device.js';
import type { HardwareEvent } from './events.js';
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
  held: Timed[];
  ports: Port[];
  devices: Device[];
}

/** What a part needs of the site around it. */
export interface Hardware<Cpu extends Machine = Machine> {
  clock: Clock;
  cpus: Cpu[];
  cables: Cable[];
  emit(event: HardwareEvent): void;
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

export function schedule(hw: Hardware, cpu: Machine, kind: Due, unit: number, delayNs: number): void {
  const action = actionOf(kind, cpu.index, unit);
  if (cpu.state === 'running') enqueue(hw.clock, delayNs, action);
  else cpu.held.push({ t: delayNs, action });
}

/** Returns how long the action had still to run, if there was one. */
export function cancel(hw: Hardware, cpu: Machine, kind: Due, unit: number): number | undefined {
  const cancelled = actionOf(kind, cpu.index, unit);
  const [due] = withdraw(hw.clock, (action) => action === cancelled);
  const held = cpu.held.find(({ action }) => action === cancelled);
  cpu.held = cpu.held.filter(({ action }) => action !== cancelled);
  return due ? due.t - hw.clock.nowNs : held?.t;
}

export function holdActions({ clock }: Hardware, cpu: Machine): void {
  for (const { t, action } of withdraw(clock, (each) => cpuOfAction(each) === cpu.index))
    cpu.held.push({ t: t - clock.nowNs, action });
}

export function releaseActions({ clock }: Hardware, cpu: Machine): void {
  for (const { t, action } of cpu.held.splice(0)) enqueue(clock, t, action);
}
