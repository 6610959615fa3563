// The processor's inner loop. It allocates nothing, and charges one cycle for each word that an instruction
// touches. Floating point, condition codes, interrupts and memory protection are not emulated.
import type { Core } from './core.js';
import { hopDistance, INDIRECT, Mode, OPCODES, Instruction, type Opcode } from './opcodes.js';

/** What one run of the processor starts from and leaves behind. */
export class Burst {
  pc = 0;
  cycles = 0;
  /** Those of the cycles that its latest delay loop skipped by arithmetic, which take no work to emulate. */
  skipped = 0;
  /** It stopped in front of an instruction that it cannot do by itself. */
  trapped = false;
  stores = 0;
  /** The latest stores, each as address << 16 | the word it replaced, so that a short burst can be undone. */
  // Without `declare` it would begin as undefined, and V8 would check its type at every store, which costs about 3%.
  declare readonly overwritten: Int32Array;

  /** The bursts of one site's CPUs may have to be undone together, so each CPU's has a log of its own. */
  constructor(cpu = 0) {
    this.overwritten = undoLogs[cpu] ??= new Int32Array(UNDO_ENTRIES);
  }
}

/** A power of two, so that a mask finds the place in the ring. */
const UNDO_ENTRIES = 4096;
/** By CPU. A burst is undone at once or never, so every copy of a site can use the same ones. */
const undoLogs: Int32Array[] = [];
/**
 * A burst of up to this many cycles can be undone. A cycle stores at most one word, and the margin is for the last
 * instruction, which may run past the budget.
 */
export const UNDO_CYCLES = UNDO_ENTRIES - 16;

/** An entry of the decoding table: instruction | mode << 8 | these flags | constant << 16. */
const enum Flag {
  BitA = 1 << 12,
  OneTarget = 1 << 13,
}

/** The right operand, where the instruction itself gives it. */
function constantOf({ instruction, mode }: Opcode, word: number): number {
  if (mode === Mode.Bit) return 0x8000 >> (word & 15);
  if (mode === Mode.Mask) return -0x8000 >> (word & 15);
  return instruction === Instruction.Hop ? hopDistance(word) : 0;
}

/** An entry for every first word. One that is no instruction has 0, which is a trap. */
function decodeAll(): Int32Array {
  const table = new Int32Array(0x10000);
  for (const opcode of OPCODES) {
    const { code, instruction, mode, bitA, targets, zeros } = opcode;
    const entry = instruction | (mode << 8) | (bitA ? Flag.BitA : 0) | (targets === 1 ? Flag.OneTarget : 0);
    const [first, end] = [code << 8, (code + 1) << 8];
    if (mode >= Mode.Register && zeros === 0) table.fill(entry, first, end);
    else
      for (let word = first; word < end; word++)
        if ((word & zeros) === 0) table[word] = entry | (constantOf(opcode, word) << 16);
  }
  return table;
}

/** SBRB,a,15, whatever the register. */
const COUNT_DOWN = 0x710f;
/** Each turn of a delay loop reads the instruction and its target. */
export const DELAY_TURN_CYCLES = 2;

/** The register that the instruction at `pc` counts down, if it is a whole delay loop (`SBRB,a,15 $`), or else 0. */
export function delayRegister(core: Core, pc: number): number {
  const word = core[pc];
  return (word & 0xff0f) === COUNT_DOWN && core[(pc + 1) & 0xffff] === pc ? (word >> 4) & 15 : 0;
}

function store(burst: Burst, core: Core, address: number, word: number): void {
  burst.overwritten[burst.stores++ & (UNDO_ENTRIES - 1)] = (address << 16) | core[address];
  core[address] = word;
}

export function undoStores(burst: Burst, core: Core): void {
  while (burst.stores > 0) {
    const entry = burst.overwritten[--burst.stores];
    core[entry >>> 16] = entry;
  }
}

/** Shifts 32 bits. A single register is shifted in the upper half, with zeros below it. */
function shift(word: number, value: number): number {
  const count = word & 15;
  const arithmetic = word & 0x200;
  if (word & 0x400)
    return arithmetic ? (value & 0x80000000) | ((value << count) & 0x7fffffff) : value << count;
  return arithmetic ? value >> count : value >>> count;
}

/**
 * The loop is a closure, made once, so that V8 takes both arrays for constants and checks neither their type nor
 * their bounds. Each `| 0` keeps a count of cycles a plain 32-bit integer.
 */
function innerLoop(decodings: Int32Array, r: Uint16Array) {
  return (burst: Burst, core: Core, switches: number, budget: number): void => {
    let pc = burst.pc & 0xffff;
    let cycles = 0;
    budget |= 0;
    burst.trapped = false;
    burst.skipped = 0;
    r[0] = switches;
    running: while (cycles < budget) {
      const word = core[pc];
      const decoded = decodings[word];
      const a = (word >> 4) & 15;
      const b = word & 15;
      let next = (pc + 1) & 0xffff;
      let cost = 1;
      const mode: Mode = (decoded >> 8) & 15;
      let address = 0;
      let right: number;
      if (mode < Mode.Register) right = decoded >>> 16;
      else if (mode === Mode.Register) right = r[b];
      else if (mode === Mode.Direct) {
        address = (core[next] + (b & 7 ? r[b & 7] : 0)) & 0xffff;
        next = (next + 1) & 0xffff;
        cost = 3;
        if (b & INDIRECT) {
          address = core[address];
          cost = 4;
        }
        right = core[address];
      } else {
        if (mode === Mode.Indexed) address = r[b];
        else if (mode === Mode.Displaced) address = (r[1] + b) & 0xffff;
        else {
          address = next;
          next = (next + 1) & 0xffff;
        }
        cost = 2;
        right = core[address];
      }

      const left = decoded & Flag.BitA ? 0x8000 >> a : r[a];
      let result = 0;
      switch ((decoded & 0xff) as Instruction) {
        case Instruction.Trap:
          burst.trapped = true;
          break running;
        case Instruction.Add:
          r[a] = result = left + right;
          break;
        case Instruction.Subtract:
          r[a] = result = left - right;
          break;
        case Instruction.Extract:
          r[a] = result = left & ~right;
          break;
        case Instruction.Or:
          r[a] = result = left | right;
          break;
        case Instruction.Xor:
          r[a] = result = left ^ right;
          break;
        case Instruction.Load:
          r[a] = result = right;
          break;
        case Instruction.Negate:
          r[a] = result = 0x10000 - right;
          break;
        case Instruction.Test:
          result = left & right;
          break;
        case Instruction.Compare:
          if (left === right) next = core[next];
          else next = left << 16 < right << 16 ? core[(next + 1) & 0xffff] : (next + 2) & 0xffff;
          cost += 2;
          break;
        case Instruction.Store:
          store(burst, core, address, left);
          break;
        case Instruction.AddInto:
          store(burst, core, address, (result = right + left));
          break;
        case Instruction.ExtractFrom:
          store(burst, core, address, (result = right & ~left));
          break;
        case Instruction.OrInto:
          store(burst, core, address, right | left);
          break;
        case Instruction.Multiply:
          result = Math.imul((r[a | 1] << 16) >> 16, (right << 16) >> 16);
          r[a] = result >> 16;
          r[a | 1] = result;
          break;
        case Instruction.Divide:
          if (right === 0) {
            burst.trapped = true;
            break running;
          }
          result = (left << 16) | r[a + 1];
          r[a] = result % ((right << 16) >> 16);
          r[a + 1] = result / ((right << 16) >> 16);
          break;
        case Instruction.LoadFile:
          for (let each = a; each <= (a | 7); each++) r[each] = core[(address + each - a) & 0xffff];
          cost += (a | 7) - a;
          break;
        case Instruction.StoreFile:
          for (let each = a; each <= (a | 7); each++)
            store(burst, core, (address + each - a) & 0xffff, r[each]);
          cost += (a | 7) - a;
          break;
        case Instruction.ByteRight:
          r[a] = right >> 8;
          break;
        case Instruction.ByteLeft:
          r[a] = right << 8;
          break;
        case Instruction.SwapBytes:
          r[a] = (right << 8) | (right >> 8);
          break;
        case Instruction.LeftOnly:
          r[a] = right & 0xff00;
          break;
        case Instruction.RightOnly:
          r[a] = right & 0xff;
          break;
        case Instruction.Complement:
          r[a] = ~right;
          break;
        case Instruction.Rotate:
          r[a] = (right << 1) | (right >> 15);
          break;
        case Instruction.LoadByte:
          result = core[(right + ((r[b + 1] << 16) >> 17)) & 0xffff];
          r[a] = r[b + 1] & 1 ? result & 0xff : result >> 8;
          cost = 2;
          break;
        case Instruction.StoreByte:
          result = core[(address = (right + ((r[b + 1] << 16) >> 17)) & 0xffff)];
          store(
            burst,
            core,
            address,
            r[b + 1] & 1 ? (result & 0xff00) | (left & 0xff) : (left << 8) | (result & 0xff),
          );
          cost = 2;
          break;
        case Instruction.Shift:
          r[a] = shift(word, left << 16) >> 16;
          break;
        case Instruction.ShiftPair:
          result = shift(word, (left << 16) | r[a + 1]) | 0;
          r[a] = result >> 16;
          r[a + 1] = result;
          break;
        case Instruction.BranchAndLink:
          r[a] = next;
          next = address;
          cost--;
          break;
        case Instruction.Hop:
          next = (pc + right) & 0xffff;
          break;
      }

      if (a === 0) r[0] = switches;
      cycles = (cycles + cost) | 0;
      if (decoded & Flag.OneTarget) {
        cycles = (cycles + 1) | 0;
        next = result & 0xffff ? core[next] : (next + 1) & 0xffff;
        // A delay loop of one instruction: every turn but the last that the budget allows is taken at once.
        if (next === pc && cycles < budget && delayRegister(core, pc) !== 0) {
          const turns = Math.min(r[a] - 1, (budget - cycles + 1) >> 1);
          r[a] -= turns;
          burst.skipped = 2 * turns;
          cycles = (cycles + 2 * turns) | 0;
        }
      }
      pc = next;
    }
    r[0] = 0;
    burst.pc = pc;
    burst.cycles = cycles;
  };
}

/** The registers of the burst in hand. A buffer of their own keeps them at a fixed address, outside the heap. */
export const workingRegisters = new Uint16Array(new ArrayBuffer(32));
/** Made on first use, to keep the table out of start-up. */
let loop: ReturnType<typeof innerLoop> | undefined;

/** Like `runBurst`, on whatever the working registers hold. It is for trying instructions out on a copy. */
export function runOnWorkingRegisters(burst: Burst, core: Core, switches: number, budget: number): void {
  loop ??= innerLoop(decodeAll(), workingRegisters);
  loop(burst, core, switches, budget);
}

/** Starts instructions from `burst.pc` for as long as fewer than `budget` cycles are used. */
export function runBurst(burst: Burst, core: Core, r: Uint16Array, switches: number, budget: number): void {
  workingRegisters.set(r);
  runOnWorkingRegisters(burst, core, switches, budget);
  r.set(workingRegisters);
}
