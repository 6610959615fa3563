// The processor's inner loop. It allocates nothing, and charges one cycle for each word that an instruction
// touches. Floating point, condition codes, interrupts and memory protection are not emulated.
import type { Core } from './core.js';
import { hopDistance, INDIRECT, Mode, OPCODES, Instruction } from './opcodes.js';

/** What one run of the processor starts from and leaves behind. */
export class Burst {
  pc = 0;
  cycles = 0;
  /** Those of the cycles that a delay loop spent, at no cost to the host. */
  skipped = 0;
  /** It stopped in front of an instruction that it cannot do by itself. */
  trapped = false;
  stores = 0;
  /** The latest stores, each as address << 16 | the word it replaced, so that a short burst can be undone. */
  readonly overwritten = new Int32Array(UNDO_ENTRIES);
}

const UNDO_ENTRIES = 4096;
/** A burst of up to this many cycles can be undone. */
export const UNDO_CYCLES = UNDO_ENTRIES - 16;

// For each opcode: instruction | mode << 8 | bit a << 12 | has one target << 13 | bits that must be 0 << 16.
const DECODED = new Int32Array(256);
for (const { code, instruction, mode, bitA, targets, zeros } of OPCODES) {
  DECODED[code] =
    instruction | (mode << 8) | (bitA ? 1 << 12 : 0) | (targets === 1 ? 1 << 13 : 0) | (zeros << 16);
}

/** By mode << 4 | b: the right operand, where the instruction itself gives it. */
const CONSTANTS = new Int32Array(Mode.Register << 4);
for (let b = 0; b < 16; b++) {
  CONSTANTS[(Mode.Bit << 4) | b] = 0x8000 >> b;
  CONSTANTS[(Mode.Mask << 4) | b] = (-0x8000 >> b) & 0xffff;
}

/** SBRB,a,15, whatever the register. */
const COUNT_DOWN = 0x710f;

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

/** Starts instructions from `burst.pc` for as long as fewer than `budget` cycles are used. */
export function runBurst(burst: Burst, core: Core, r: Uint16Array, switches: number, budget: number): void {
  const decodings = DECODED;
  const constants = CONSTANTS;
  let pc = burst.pc & 0xffff;
  let cycles = 0;
  burst.trapped = false;
  burst.skipped = 0;
  r[0] = switches;
  running: while (cycles < budget) {
    const word = core[pc];
    const decoded = decodings[word >> 8];
    const a = (word >> 4) & 15;
    const b = word & 15;
    let next = (pc + 1) & 0xffff;
    let cost = 1;
    const mode: Mode = (decoded >> 8) & 15;
    let address = 0;
    let right: number;
    if (mode < Mode.Register) right = constants[(mode << 4) | b];
    else if (mode === Mode.Register) right = r[b];
    else {
      cost = 2;
      if (mode === Mode.Indexed) address = r[b];
      else if (mode === Mode.Displaced) address = (r[1] + b) & 0xffff;
      else {
        address = next;
        next = (next + 1) & 0xffff;
        if (mode === Mode.Direct) {
          address = (core[address] + (b & 7 ? r[b & 7] : 0)) & 0xffff;
          if (b & INDIRECT) address = core[address];
          cost = b & INDIRECT ? 4 : 3;
        }
      }
      right = core[address];
    }

    const left = decoded & (1 << 12) ? 0x8000 >> a : r[a];
    let result = 0;
    switch ((word & (decoded >> 16) ? Instruction.Trap : decoded & 0xff) as Instruction) {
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
        next = (pc + hopDistance(word)) & 0xffff;
        break;
    }

    if (a === 0) r[0] = switches;
    cycles = (cycles + cost) | 0;
    if (decoded & (1 << 13)) {
      cycles++;
      next = result & 0xffff ? core[next] : (next + 1) & 0xffff;
      // A delay loop of one instruction: every turn but the last that the budget allows is taken at once.
      if (next === pc && (word & 0xff0f) === COUNT_DOWN && a !== 0 && cycles < budget) {
        const turns = Math.min(r[a] - 1, (budget - cycles + 1) >> 1);
        r[a] -= turns;
        cycles += burst.skipped = 2 * turns;
      }
    }
    pc = next;
  }
  r[0] = 0;
  burst.pc = pc;
  burst.cycles = cycles;
}
