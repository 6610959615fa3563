// The one opcode table, which serves the processor, the assembler and the disassembler. An instruction is an
// eight-bit opcode and two four-bit fields, a and b. The encodings are those of the MODCOMP Classic, as recorded
// in jsimpso81/ModcompUtilities.

/** What is done with the left operand, which is Ra or bit a, and the right one. */
export const enum Instruction {
  /** For the executive: REX, HLT and every opcode that is not in the table. */
  Trap,
  Add,
  Subtract,
  Extract,
  Or,
  Xor,
  Load,
  Negate,
  Test,
  Compare,
  Store,
  AddInto,
  ExtractFrom,
  OrInto,
  Multiply,
  Divide,
  LoadFile,
  StoreFile,
  ByteRight,
  ByteLeft,
  SwapBytes,
  LeftOnly,
  RightOnly,
  Complement,
  Rotate,
  LoadByte,
  StoreByte,
  Shift,
  ShiftPair,
  BranchAndLink,
  Hop,
}

/** Where the right operand comes from. The first three need no register, and the last four are words of core. */
export const enum Mode {
  None,
  Bit,
  Mask,
  Register,
  Immediate,
  Direct,
  Displaced,
  Indexed,
}

export interface Opcode {
  mnemonic: string;
  code: number;
  instruction: Instruction;
  mode: Mode;
  /** The left operand is bit a, not Ra. */
  bitA: boolean;
  /** How many branch targets end the instruction. */
  targets: number;
  /** The fields written after the mnemonic. `service` is the whole right byte. */
  fields: readonly ('a' | 'b' | 'service')[];
  /** Bits of the right byte that must be 0. */
  zeros: number;
}

const EVEN_A = 0x10;
const EVEN_B = 0x01;
const NO_A = 0xf0;
const NO_B = 0x0f;

const table: Opcode[] = [];

function define(entry: string, instruction: Instruction, mode: Mode, more: Partial<Opcode> = {}): void {
  const [mnemonic, code] = entry.split(' ');
  const fields = mode === Mode.Immediate ? (['a'] as const) : (['a', 'b'] as const);
  const zeros = mode === Mode.Immediate ? NO_B : 0;
  table.push({
    mnemonic,
    code: parseInt(code, 16),
    instruction,
    mode,
    bitA: false,
    targets: 0,
    fields,
    zeros,
    ...more,
  });
}

/** One row of the table: an entry for each mode in turn, with - for a gap. */
function row(modes: Mode[], instruction: Instruction, entries: string, more: Partial<Opcode> = {}): void {
  entries.split(', ').forEach((entry, at) => entry !== '-' && define(entry, instruction, modes[at], more));
}

/** A register form, and beside it the one that branches if the result is not 0. */
function withBranch(entry: string, instruction: Instruction, mode: Mode): void {
  const [mnemonic, code] = entry.split(' ');
  define(entry, instruction, mode);
  define(`${mnemonic}B ${(parseInt(code, 16) + 0x10).toString(16)}`, instruction, mode, { targets: 1 });
}

const MEMORY = [Mode.Direct, Mode.Displaced, Mode.Indexed];
const ANY = [...MEMORY, Mode.Immediate];
const BRANCH = { targets: 1 };
const BIT = { bitA: true };

for (const [instruction, register, bit, memory] of [
  [Instruction.Add, 'ADR 68', 'ABR 60', 'ADM E0, ADS F0, ADX F8, ADI E8'],
  [Instruction.Subtract, 'SUR 69', 'SBR 61', 'SUM E1, SUS F1, SUX F9, SUI E9'],
  [Instruction.Extract, 'ETR 6A', 'ZBR 62', 'ETM E2, ETS F2, ETX FA, ETI EA'],
  [Instruction.Or, 'ORR 6B', 'OBR 63', 'ORM E3, ORS F3, ORX FB, ORI EB'],
  [Instruction.Xor, 'XOR 6C', 'XBR 64', 'XOM E4, XOS F4, XOX FC, XOI EC'],
  [Instruction.Load, 'TRR 6D', 'LBR 65', 'LDM E5, LDS F5, LDX FD, LDI ED'],
] as const) {
  withBranch(register, instruction, Mode.Register);
  withBranch(bit, instruction, Mode.Bit);
  row(ANY, instruction, memory);
}
withBranch('TTR 6F', Instruction.Negate, Mode.Register);
withBranch('GMR 67', Instruction.Load, Mode.Mask);
row([Mode.Bit, Mode.Register], Instruction.Test, 'TBRB 76, TERB 7E', BRANCH);

row(ANY, Instruction.Store, 'STM E6, STS F6, STX FE, STI EE');
row([...MEMORY, Mode.Register], Instruction.Multiply, 'MPM A0, MPS B0, MPX B8, MPR 20');
row([...MEMORY, Mode.Register], Instruction.Divide, 'DVM A1, DVS B1, DVX B9, DVR 21', { zeros: EVEN_A });
row(MEMORY, Instruction.LoadFile, 'LFM A4, LFS B4, LFX BC');
row(MEMORY, Instruction.StoreFile, 'SFM A5, SFS B5, SFX BD');

row(MEMORY, Instruction.AddInto, 'ABMM 80, ABSM 90, ABXM 98', BIT);
row(MEMORY, Instruction.ExtractFrom, 'ZBMM 81, ZBSM 91, ZBXM 99', BIT);
row(MEMORY, Instruction.OrInto, 'OBMM 82, OBSM 92, OBXM 9A', BIT);
row(MEMORY, Instruction.AddInto, 'ABMB 84, ABSB 94, ABXB 9C', { ...BIT, ...BRANCH });
row(MEMORY, Instruction.ExtractFrom, 'ZBMB 85, ZBSB 95, ZBXB 9D', { ...BIT, ...BRANCH });
row(MEMORY, Instruction.Test, 'TBMB 86, TBSB 96, TBXB 9E', { ...BIT, ...BRANCH });
row(MEMORY, Instruction.Compare, 'CBMB 87, CBSB 97, CBXB 9F', { ...BIT, targets: 2 });
row(MEMORY, Instruction.AddInto, 'ADMM C0, ADSM D0, ADXM D8');
row(MEMORY, Instruction.ExtractFrom, 'ETMM C1, ETSM D1, ETXM D9');
row(MEMORY, Instruction.OrInto, 'ORMM C2, ORSM D2, ORXM DA');
row(MEMORY, Instruction.AddInto, 'ADMB C4, ADSB D4, ADXB DC', BRANCH);
row(MEMORY, Instruction.ExtractFrom, 'ETMB C5, ETSB D5, ETXB DD', BRANCH);
row(MEMORY, Instruction.Test, 'TRMB C6, TRSB D6, TRXB DE', BRANCH);
row(MEMORY, Instruction.Compare, 'CRMB C7, CRSB D7, CRXB DF', { targets: 2 });

define('MBR 08', Instruction.ByteRight, Mode.Register);
define('MBL 09', Instruction.ByteLeft, Mode.Register);
define('IBR 0A', Instruction.SwapBytes, Mode.Register);
define('MUR 0B', Instruction.LeftOnly, Mode.Register);
define('MLR 0C', Instruction.RightOnly, Mode.Register);
define('TOR 0D', Instruction.Complement, Mode.Register);
define('LRS 0F', Instruction.Rotate, Mode.Register);
define('LBX AE', Instruction.LoadByte, Mode.Register, { zeros: EVEN_B });
define('SBX AF', Instruction.StoreByte, Mode.Register, { zeros: EVEN_B });

// In a shift's opcode, 4 means left and 2 arithmetic.
for (const entry of ['RLS 29', 'RAS 2B', 'LLS 2D', 'LAS 2F']) define(entry, Instruction.Shift, Mode.None);
for (const entry of ['RLD 28', 'RAD 2A', 'LLD 2C', 'LAD 2E'])
  define(entry, Instruction.ShiftPair, Mode.None, { zeros: EVEN_A });

// BRU and BRX link into R0, where the address is lost. Where two share a code, the general one comes last.
row([Mode.Direct, Mode.Indexed], Instruction.BranchAndLink, 'BRU E7, BRX FF', { fields: ['b'], zeros: NO_A });
row([Mode.Direct, Mode.Indexed], Instruction.BranchAndLink, 'BLM E7, BLX FF');
define('HOP F7', Instruction.Hop, Mode.None, { fields: [], zeros: 0x80 });
define('REX 23', Instruction.Trap, Mode.None, { fields: ['service'] });
define('HLT 00', Instruction.Trap, Mode.None, { fields: [] });

export const OPCODES: readonly Opcode[] = table;

/** In field b of a direct instruction. The other three bits are the index register. */
export const INDIRECT = 8;
export const HOP_REACH = 64;

/** The signed low seven bits. */
export function hopDistance(word: number): number {
  return (word << 25) >> 25;
}

/** By the left byte of a word, as each is first asked for. */
const opcodesByCode: Opcode[][] = [];

export function opcodeOf(word: number): Opcode | undefined {
  const candidates = (opcodesByCode[word >> 8] ??= OPCODES.filter(({ code }) => code === word >> 8));
  return candidates.find(({ zeros }) => (word & zeros) === 0);
}

/** How many words follow the first. */
export function operandWords({ mode, targets }: Opcode): number {
  return (mode === Mode.Direct || mode === Mode.Immediate ? 1 : 0) + targets;
}
