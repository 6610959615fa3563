// Drives one state: takes clock actions in order, applies inputs, and turns nonsense in core into a stopped CPU.
import { deliverBlock, deliverWord, farPort, startTransfer } from '../hardware/cable.js';
import { type Action, type Clock, nextActionNs } from '../hardware/clock.js';
import type { SiteEvent } from '../hardware/events.js';
import { CpuFault } from '../hardware/machine.js';
import type { Cable } from '../hardware/port.js';
import { blockMoved, endPass, wordReceived, wordSent } from '../link/handler.js';
import { runLkt } from '../link/lkt.js';
import { queueOnLink } from '../link/queue.js';
import { deviceInterrupt } from '../max/driver.js';
import { endTimeSlice } from '../max/scheduler.js';
import { closeRequest, forgetDropped, serveDesk } from './desk.js';
import { applyInput, type Input } from './inputs.js';
import type { SiteCpu, SiteState, SiteSystem } from './state.js';
import { lookAgain, stopOnFault } from './switches.js';
import { witness } from './witness.js';

export class Engine implements SiteSystem {
  readonly clock: Clock;
  readonly cpus: SiteCpu[];
  readonly cables: Cable[];
  private readonly byName: Map<string, SiteCpu>;
  /** CPUs where a waiting request of the operator's may now be able to go. */
  private readonly desksToServe: SiteCpu[] = [];

  constructor(
    readonly state: SiteState,
    public publish: (event: SiteEvent) => void,
  ) {
    this.clock = state.clock;
    this.cpus = state.cpus;
    this.cables = state.cables;
    this.byName = new Map(state.cpus.map((cpu) => [cpu.name, cpu]));
  }

  queueOnLink(cpu: SiteCpu, port: number, node: number): void {
    queueOnLink(this, cpu, port, node);
  }

  emit(event: SiteEvent): void {
    this.state.events++;
    const { type } = event;
    if (type === 'header' || type === 'slot') witness(this, this.named(event.cpu), event);
    else if (type === 'complete' || type === 'lost') {
      const cpu = this.named(event.cpu);
      if (type === 'lost') forgetDropped(cpu);
      else {
        const ticket = closeRequest(cpu, event);
        if (ticket) event.by = ticket.by;
      }
      this.desksToServe.push(cpu);
    }
    this.publish(event);
  }

  /** Whether anything will happen if the clock is left to run. */
  get pending(): boolean {
    return this.clock.pending.length > 0;
  }

  apply(input: Input): void {
    try {
      applyInput(this, input);
    } catch (error) {
      this.fault(error);
    }
    if ('cpu' in input) this.desksToServe.push(this.cpus[input.cpu]);
    this.serveDesks();
  }

  /** Takes the next action due at or before `limitNs`. If there is none, moves to that time and returns false. */
  advance(limitNs: number): boolean {
    const { clock, state } = this;
    if (nextActionNs(clock) > limitNs) {
      clock.nowNs = limitNs;
      return false;
    }
    const action = clock.pending.pop() as Action;
    const { events } = state;
    clock.nowNs = action.t;
    try {
      this.perform(action);
    } catch (error) {
      this.fault(error);
    }
    this.serveDesks();
    state.steps++;
    if (state.events !== events) state.moments++;
    return true;
  }

  private named(name: string): SiteCpu {
    return this.byName.get(name) as SiteCpu;
  }

  private fault(error: unknown): void {
    if (!(error instanceof CpuFault)) throw error;
    stopOnFault(this, error);
  }

  private serveDesks(): void {
    for (let cpu; (cpu = this.desksToServe.pop());) {
      try {
        serveDesk(this, cpu);
      } catch (error) {
        this.fault(error);
      }
    }
  }

  private perform({ kind, cpu: index, unit }: Action): void {
    const cpu = this.cpus[index];
    switch (kind) {
      case 'pass':
        return endPass(this, cpu, cpu.ports[unit]);
      case 'word':
      case 'dmp':
        return this.dataInterrupts(kind, cpu, unit);
      case 'device':
        return deviceInterrupt(this, cpu, unit);
      case 'lkt':
        return runLkt(this, cpu);
      case 'start':
        return lookAgain(this, cpu);
      case 'slice':
        return endTimeSlice(this, cpu);
    }
  }

  /** A word or a block has crossed. A fault at the sending end does not rob the other of its interrupt. */
  private dataInterrupts(kind: 'word' | 'dmp', cpu: SiteCpu, unit: number): void {
    const port = cpu.ports[unit];
    const farCpu = this.cpus[port.farCpu];
    const far = farPort(this, port);
    const word = kind === 'word' ? deliverWord(this, port) : deliverBlock(this, cpu, port);
    try {
      if (word === undefined) blockMoved(this, cpu, port);
      else wordSent(this, cpu, port, word);
    } catch (error) {
      this.fault(error);
    }
    if (word === undefined) blockMoved(this, farCpu, far);
    else wordReceived(this, farCpu, far, word);
    startTransfer(this, cpu, port);
  }
}
