// Drives one state: takes clock actions in order, applies inputs, and turns nonsense in core into a stopped CPU.
import { farPort, startTransfer } from '../hardware/cable.js';
import {
  type Action,
  type Clock,
  cpuOfAction,
  Due,
  kindOfAction,
  nextActionNs,
  takeNextAction,
  unitOfAction,
} from '../hardware/clock.js';
import { CpuFault } from '../hardware/machine.js';
import type { Cable } from '../hardware/port.js';
import { linkTrap } from '../link/calls.js';
import type { HandshakeEvent, HeaderEvent } from '../link/events.js';
import { blockMoved, endPass, wordReceived, wordSent } from '../link/handler.js';
import { lktHasWork, runLkt } from '../link/lkt.js';
import { mayTerminate } from '../link/passes.js';
import { queueOnLink } from '../link/queue.js';
import { deviceInterrupt } from '../max/driver.js';
import type { CompleteEvent } from '../max/events.js';
import { endTimeSlice, wake } from '../max/scheduler.js';
import { continueCopy } from './copy.js';
import type { SiteEvent } from './events.js';
import { carryBlock, carryWord } from './garbling.js';
import { applyInput, type Input } from './inputs.js';
import { noteWhetherInStep } from './mishaps.js';
import { Processors } from './processors.js';
import { noteBegun, noteEnd, noteHeader, noteLktDown, noteLost, noteSlot, portOf } from './records.js';
import { closeRequest, forgetDropped, issueWaiting } from './requests.js';
import type { SiteCpu, SiteState, SiteSystem } from './state.js';
import { lookAgain, stopOnFault } from './switches.js';
import { noteArray, noteResult, noteStop, noteUse } from './work.js';

/** Before it terminates, a handshake changes no UFT or task, and no buffer at the end that is sending. */
function staysInHandler(cpu: SiteCpu, action: Action): boolean {
  const kind = kindOfAction(action);
  return (
    kind === Due.Word ||
    kind === Due.Dmp ||
    (kind === Due.Pass && !mayTerminate(cpu, cpu.tables.controllers[unitOfAction(action)]))
  );
}

/** Whoever is told of an engine's events. */
export interface Audience {
  tell(event: SiteEvent): void;
  wantsHandshakes(): boolean;
  tellHandshake(event: HandshakeEvent): void;
}

export class Engine implements SiteSystem {
  readonly clock: Clock;
  readonly cpus: SiteCpu[];
  readonly cables: Cable[];
  readonly processors: Processors;
  /** When a program last reached a trap, or -1 if none has on this engine. */
  lastTrapNs = -1;
  private readonly byName: Map<string, SiteCpu>;
  /** CPUs where a waiting request of the operator's may now be able to go. */
  private readonly mayIssue: SiteCpu[] = [];

  constructor(
    readonly state: SiteState,
    public audience: Audience,
  ) {
    this.clock = state.clock;
    this.cpus = state.cpus;
    this.cables = state.cables;
    this.processors = new Processors(state);
    this.byName = new Map(state.cpus.map((cpu) => [cpu.name, cpu]));
  }

  queueOnLink(cpu: SiteCpu, port: number, node: number): void {
    queueOnLink(this, cpu, port, node);
  }

  lktHasWork(cpu: SiteCpu): boolean {
    return lktHasWork(cpu);
  }

  emit(event: SiteEvent): void {
    this.state.events++;
    switch (event.type) {
      case 'complete':
        return this.completed(event);
      case 'rex':
        noteBegun(this.named(event.cpu), event);
        noteUse(this.named(event.cpu), event);
        break;
      case 'header':
        this.headerCrossed(event);
        break;
      case 'slot':
        noteSlot(this.named(event.cpu), event);
        break;
      case 'array':
        noteArray(this.named(event.cpu), event);
        break;
      case 'task':
        if (event.task === 'LKT' && event.change === 'aborted') noteLktDown(this.named(event.cpu));
        noteStop(this.named(event.cpu), event);
        break;
      case 'lost':
        noteLost(this.state, this.named(event.cpu), event);
        forgetDropped(this.named(event.cpu));
        this.mayIssue.push(this.named(event.cpu));
    }
    this.audience.tell(event);
  }

  countHandshake(): boolean {
    this.state.events++;
    return this.audience.wantsHandshakes();
  }

  emitHandshake(event: HandshakeEvent): void {
    this.audience.tellHandshake(event);
  }

  /** Whether anything will happen if the clock is left to run. */
  get pending(): boolean {
    return nextActionNs(this.clock) < Infinity || this.processors.busy;
  }

  apply(input: Input): void {
    if ('cpu' in input) this.processors.touch(this.cpus[input.cpu]);
    try {
      applyInput(this, input);
    } catch (error) {
      this.fault(error);
    }
    if ('cpu' in input) this.mayIssue.push(this.cpus[input.cpu]);
    this.issueWaiting();
  }

  /**
   * Takes the next step that is due by `limitNs`, or runs the programs some of the way to it. A step is a clock
   * action, or a program's trap, which comes after the actions of its instant and not at the limit itself.
   * Returns false once nothing is left to do and the clock stands at the limit.
   */
  advance(limitNs: number): boolean {
    const { clock, processors } = this;
    const dueNs = nextActionNs(clock);
    const horizonNs = dueNs < limitNs ? dueNs : limitNs;
    if (processors.awake !== 0 && horizonNs > clock.nowNs) {
      clock.nowNs = processors.run(horizonNs);
      if (processors.trapped) return this.step(processors.trapped, undefined);
      if (clock.nowNs < horizonNs) return true;
    }
    clock.nowNs = horizonNs;
    if (dueNs > limitNs) return false;
    const action = takeNextAction(clock);
    return this.step(this.cpus[cpuOfAction(action)], action);
  }

  private step(cpu: SiteCpu, action: Action | undefined): true {
    const { state } = this;
    const { events } = state;
    if (action !== undefined && staysInHandler(cpu, action)) this.processors.touchTables(cpu);
    else this.processors.touch(cpu);
    try {
      if (action !== undefined) this.perform(cpu, action);
      else {
        this.lastTrapNs = this.clock.nowNs;
        linkTrap(this, cpu);
      }
    } catch (error) {
      this.fault(error);
    }
    this.issueWaiting();
    state.steps++;
    if (state.events !== events) state.moments++;
    return true;
  }

  private headerCrossed(event: HeaderEvent): void {
    const cpu = this.named(event.cpu);
    const port = portOf(cpu, event.link);
    noteHeader(this.state, cpu, port, event);
    noteWhetherInStep(this.state, cpu, port);
  }

  private completed(event: CompleteEvent): void {
    const cpu = this.named(event.cpu);
    const ticket = closeRequest(cpu, event);
    if (ticket) event.by = ticket.by;
    noteEnd(cpu, event);
    if (!ticket) noteResult(cpu, event);
    this.mayIssue.push(cpu);
    this.audience.tell(event);
    if (ticket?.by === 'copy') continueCopy(this, cpu, ticket, event);
  }

  private named(name: string): SiteCpu {
    return this.byName.get(name) as SiteCpu;
  }

  private fault(error: unknown): void {
    if (!(error instanceof CpuFault)) throw error;
    this.processors.touch(this.cpus[error.cpu.index]);
    stopOnFault(this, error);
  }

  private issueWaiting(): void {
    while (this.mayIssue.length > 0) {
      try {
        issueWaiting(this, this.mayIssue.pop() as SiteCpu);
      } catch (error) {
        this.fault(error);
      }
    }
  }

  private perform(cpu: SiteCpu, action: Action): void {
    const kind = kindOfAction(action);
    const unit = unitOfAction(action);
    switch (kind) {
      case Due.Pass:
        return endPass(this, cpu, cpu.ports[unit]);
      case Due.Word:
      case Due.Dmp:
        return this.dataInterrupts(kind, cpu, unit);
      case Due.Device:
        return deviceInterrupt(this, cpu, unit);
      case Due.Lkt:
        return runLkt(this, cpu);
      case Due.Start:
        return lookAgain(this, cpu);
      case Due.Wake:
        return wake(this, cpu, unit);
      case Due.Slice:
        return endTimeSlice(this, cpu);
    }
  }

  /** A word or a block has crossed. A fault at the sending end does not rob the other of its interrupt. */
  private dataInterrupts(kind: Due.Word | Due.Dmp, cpu: SiteCpu, unit: number): void {
    const port = cpu.ports[unit];
    const farCpu = this.cpus[port.farCpu];
    const far = farPort(this, port);
    if (kind === Due.Word) this.processors.touchTables(farCpu);
    else this.processors.touch(farCpu);
    const word = kind === Due.Word ? carryWord(this, cpu, port) : carryBlock(this, cpu, port);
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
