// Runs the CPUs' programs between clock actions. The result is always as if every instruction of every CPU were
// taken in order of its starting time, so it never depends on where the caller chose to pause.
//
// Between actions the CPUs cannot affect each other, until one reaches a REX or LINK call. So each runs ahead on
// its own, and one that has run past another's call is undone and run again. A program that only polls is parked:
// it costs nothing until something touches its CPU, and is then moved on by whole turns of its loop. One that is in
// a delay loop can reach no call, so it is moved on last, by arithmetic, when the others have settled how far to go.
import { Instruction, Mode, OPCODES } from '../hardware/opcodes.js';
import {
  Burst,
  DELAY_TURN_CYCLES,
  delayRegister,
  runBurst,
  runOnWorkingRegisters,
  UNDO_CYCLES,
  undoStores,
  workingRegisters,
} from '../hardware/processor.js';
import { TIMING } from '../hardware/timing.js';
import { NOBODY } from '../max/cpu.js';
import { USER_CORE } from '../max/heap.js';
import type { SiteCpu, SiteParts } from './state.js';

const { cycleNs } = TIMING;
const DELAY_TURN_NS = DELAY_TURN_CYCLES * cycleNs;

/** Bounds the real time that one call takes. */
const LONGEST_BURST_CYCLES = 50_000;
/**
 * A loop that polls is a test and a branch or two. A longer one is simply run, which is slower but gives the same
 * result.
 */
const LONGEST_POLL_INSTRUCTIONS = 6;
/** An instruction has up to four words, so one that starts after this may wrap round to the foot of core. */
const LAST_WHOLE_INSTRUCTION = 0xfffc;

/** By opcode: where it reads, beyond its own words. */
const REACH = new Array<'nowhere' | 'direct' | 'anywhere'>(256).fill('anywhere');
for (const { code, mode, instruction } of OPCODES) {
  if (instruction === Instruction.LoadFile || instruction === Instruction.LoadByte || mode > Mode.Direct)
    continue;
  REACH[code] = mode === Mode.Direct ? 'direct' : 'nowhere';
}

/** Errs towards yes: it trusts only an instruction that reads nothing, or one word at a fixed address. */
function mayReadTables({ core }: SiteCpu, pc: number): boolean {
  if (pc < USER_CORE || pc > LAST_WHOLE_INSTRUCTION) return true;
  const reach = REACH[core[pc] >> 8];
  return reach === 'anywhere' || (reach === 'direct' && ((core[pc] & 15) !== 0 || core[pc + 1] < USER_CORE));
}

function sameRegisters(these: Uint16Array, those: Uint16Array): boolean {
  for (let each = 1; each < 16; each++) if (these[each] !== those[each]) return false;
  return true;
}

/**
 * What a program's next few instructions do: come round having changed nothing, count down, reach a trap, or none of
 * those.
 */
type Outlook = 'polls' | 'delays' | 'traps' | 'computes';

class Processor {
  readonly burst: Burst;
  /** While parked: the cycles in one turn of the loop. */
  period = 0;
  /** While in a delay loop: the register that it counts down, and when its last turn will start. */
  private counter = 0;
  lastTurnNs = 0;
  /** Whether the instructions that it last looked ahead at might read a word that a handshake writes before its end. */
  readsTables = false;
  private readonly registers = new Uint16Array(16);
  private markPc = 0;
  private markNs = 0;

  private readonly hasHighTables: boolean;

  constructor(readonly cpu: SiteCpu) {
    this.burst = new Burst(cpu.index);
    this.hasHighTables = cpu.tables.controllers.some(({ workArea }) => workArea >= USER_CORE);
  }

  get computing(): boolean {
    return this.cpu.current !== NOBODY && this.cpu.state === 'running';
  }

  mark(): void {
    const task = this.cpu.tasks[this.cpu.current];
    this.registers.set(task.registers);
    this.markPc = task.pc;
    this.markNs = this.cpu.nextInstructionNs;
    this.burst.stores = 0;
  }

  undo(): void {
    const task = this.cpu.tasks[this.cpu.current];
    undoStores(this.burst, this.cpu.core);
    task.registers.set(this.registers);
    task.pc = this.markPc;
    this.cpu.nextInstructionNs = this.markNs;
  }

  run(cycles: number): void {
    const { cpu, burst } = this;
    const task = cpu.tasks[cpu.current];
    burst.pc = task.pc;
    runBurst(burst, cpu.core, task.registers, cpu.switches, cycles);
    task.pc = burst.pc;
    cpu.nextInstructionNs += burst.cycles * cycleNs;
  }

  /** Every instruction that starts before this time, unless a trap comes first. */
  runTo(timeNs: number): void {
    this.run(Math.ceil((timeNs - this.cpu.nextInstructionNs) / cycleNs) | 0);
  }

  /** The same as `runTo`, for a program that is in a delay loop whose last turn does not start before that time. */
  delayTo(timeNs: number): void {
    const { cpu } = this;
    if (timeNs <= cpu.nextInstructionNs) return;
    const turns = Math.ceil((timeNs - cpu.nextInstructionNs) / DELAY_TURN_NS) | 0;
    cpu.tasks[cpu.current].registers[this.counter] -= turns;
    cpu.nextInstructionNs += turns * DELAY_TURN_NS;
  }

  /** Tries a few instructions on a copy of the registers, and leaves the CPU as it was. */
  lookAhead(): Outlook {
    const { cpu, burst } = this;
    const task = cpu.tasks[cpu.current];
    this.counter = delayRegister(cpu.core, task.pc);
    if (this.counter !== 0 && task.registers[this.counter] > 1) {
      this.lastTurnNs = cpu.nextInstructionNs + (task.registers[this.counter] - 1) * DELAY_TURN_NS;
      this.readsTables = this.hasHighTables || mayReadTables(cpu, task.pc);
      return 'delays';
    }
    workingRegisters.set(task.registers);
    burst.pc = task.pc;
    burst.stores = 0;
    this.period = 0;
    this.readsTables = this.hasHighTables;
    for (let tried = 0; tried < LONGEST_POLL_INSTRUCTIONS; tried++) {
      this.readsTables ||= mayReadTables(cpu, burst.pc);
      runOnWorkingRegisters(burst, cpu.core, cpu.switches, 1);
      this.period += burst.cycles;
      if (burst.trapped) return 'traps';
      if (burst.stores > 0) break;
      if (burst.pc === task.pc) return sameRegisters(task.registers, workingRegisters) ? 'polls' : 'computes';
    }
    undoStores(burst, cpu.core);
    return 'computes';
  }

  catchUp(timeNs: number): void {
    const turnNs = this.period * cycleNs;
    const behindNs = timeNs - this.cpu.nextInstructionNs;
    if (behindNs <= 0) return;
    this.cpu.nextInstructionNs += behindNs - (behindNs % turnNs);
    this.runTo(timeNs);
  }
}

function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

export class Processors {
  /** A bit for each CPU that may have instructions to run. One that is parked is not awake. */
  awake = 0;
  /** A bit for each CPU whose program only polls. */
  private parked = 0;
  /**
   * A bit for each awake CPU that is known to be a few instructions from a trap. On a busy site other CPUs' actions
   * fall due among those instructions, and to look ahead again after each would cost more than running them.
   */
  private nearTrap = 0;
  /** A bit for each awake CPU that is known to be in a delay loop. */
  private delaying = 0;
  /** Cycles really executed. */
  cycles = 0;
  /** After `run`: the CPU that stands in front of a trap. */
  trapped: SiteCpu | undefined;
  private readonly units: Processor[];

  constructor(private readonly site: SiteParts) {
    this.units = site.cpus.map((cpu) => new Processor(cpu));
    for (const cpu of site.cpus) this.touch(cpu);
  }

  get busy(): boolean {
    for (let rest = this.awake; rest !== 0; rest &= rest - 1)
      if (this.units[lowestBit(rest)].computing) return true;
    return this.parked !== 0;
  }

  /** Must be called before anything else changes the CPU. */
  touch({ index }: SiteCpu): void {
    const bit = 1 << index;
    if (this.parked & bit) this.units[index].catchUp(this.site.clock.nowNs);
    this.parked &= ~bit;
    this.nearTrap &= ~bit;
    this.delaying &= ~bit;
    this.awake |= bit;
  }

  /** The same, before a step that changes only the handler's own tables. Most parked programs can sleep through it. */
  touchTables(cpu: SiteCpu): void {
    if ((this.parked | this.nearTrap | this.delaying) & (1 << cpu.index) && this.units[cpu.index].readsTables)
      this.touch(cpu);
  }

  /** Brings parked programs up to the present, for someone who is about to look. */
  catchUp(): void {
    for (let rest = this.parked; rest !== 0; rest &= rest - 1)
      this.units[lowestBit(rest)].catchUp(this.site.clock.nowNs);
  }

  /** Leaves awake only the CPUs that have real work to do. */
  private parkPollers(): void {
    for (let rest = this.awake & ~(this.nearTrap | this.delaying); rest !== 0; rest &= rest - 1) {
      const unit = this.units[lowestBit(rest)];
      const bit = rest & -rest;
      const outlook = unit.computing ? unit.lookAhead() : 'idle';
      if (outlook === 'traps') this.nearTrap |= bit;
      if (outlook === 'delays') this.delaying |= bit;
      if (outlook === 'polls') this.parked |= bit;
      if (outlook === 'polls' || outlook === 'idle') this.awake &= ~bit;
    }
  }

  /** Runs towards `horizonNs`, and returns the time that every CPU has reached. */
  run(horizonNs: number): number {
    const { units } = this;
    this.trapped = undefined;
    this.parkPollers();
    const { awake } = this;
    if (awake === 0) return horizonNs;

    const alone = (awake & (awake - 1)) === 0;
    let reachedNs = Math.min(
      horizonNs,
      this.site.clock.nowNs + (alone ? LONGEST_BURST_CYCLES : UNDO_CYCLES) * cycleNs,
    );
    for (let rest = awake; rest !== 0; rest &= rest - 1) {
      const unit = units[lowestBit(rest)];
      const bit = rest & -rest;
      if (reachedNs > unit.lastTurnNs) this.delaying &= ~bit;
      if (this.delaying & bit) {
        // It counts as a burst does, which executes one turn and skips the rest. Plans, and so drawn drills, depend on
        // that.
        if (unit.cpu.nextInstructionNs < reachedNs) this.cycles += DELAY_TURN_CYCLES;
        continue;
      }
      if (!alone) unit.mark();
      unit.runTo(reachedNs);
      this.cycles += unit.burst.cycles - unit.burst.skipped;
      if (!unit.burst.trapped) continue;
      reachedNs = unit.cpu.nextInstructionNs;
      this.trapped = unit.cpu;
    }
    if (this.trapped) this.takeBackTo(reachedNs, awake & ~this.delaying & ((1 << this.trapped.index) - 1));
    for (let rest = this.delaying; rest !== 0; rest &= rest - 1) units[lowestBit(rest)].delayTo(reachedNs);
    return reachedNs;
  }

  /** For the CPUs in `mask`, which were run before another turned out to reach a trap at this time. */
  private takeBackTo(timeNs: number, mask: number): void {
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const unit = this.units[lowestBit(rest)];
      unit.undo();
      unit.runTo(timeNs);
    }
  }
}
