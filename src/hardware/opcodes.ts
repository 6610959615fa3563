// The one opcode table, which serves the processor, the assembler and the disassembler. An instruction is an
// eight-bit opcode and two four-bit fields, a and b. The encodings are those of the MODCOMP Classic, as recorded
// in jsimpso81/ModcompUtilities.

/** What is done with the left operand, which is Ra or bit a, and the right one. */
export const enum Operation {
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
  operation: Operation;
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

function define(entry: string, operation: Operation, mode: Mode, more: Partial<Opcode> = {}): void {
  const [mnemonic, code] = entry.split(' ');
  const fields = mode === Mode.Immediate ? (['a'] as const) : (['a', 'b'] as const);
  const zeros = mode === Mode.Immediate ? NO_B : 0;
  table.push({
    mnemonic,
    code: parseInt(code, 16),
    operation,
    mode,
    bitA: false,
    targets: 0,
    fields,
    zeros,
    ...more,
  });
}

/** One row of the table: an entry for each mode in turn, with - for a gap. */
function row(modes: Mode[], operation: Operation, entries: string, more: Partial<Opcode> = {}): void {
  entries.split(', ').forEach((entry, at) => entry !== '-' && define(entry, operation, modes[at], more));
}

/** A register form, and beside it the one that branches if the result is not 0. */
function withBranch(entry: string, operation: Operation, mode: Mode): void {
  const [mnemonic, code] = entry.split(' ');
  define(entry, operation, mode);
  define(`${mnemonic}B ${(parseInt(code, 16) + 0x10).toString(16)}`, operation, mode, { targets: 1 });
}

const MEMORY = [Mode.Direct, Mode.Displaced, Mode.Indexed];
const ANY = [...MEMORY, Mode.Immediate];
const BRANCH = { targets: 1 };
const BIT = { bitA: true };

for (const [operation, register, bit, memory] of [
  [Operation.Add, 'ADR 68', 'ABR 60', 'ADM E0, ADS F0, ADX F8, ADI E8'],
  [Operation.Subtract, 'SUR 69', 'SBR 61', 'SUM E1, SUS F1, SUX F9, SUI E9'],
  [Operation.Extract, 'ETR 6A', 'ZBR 62', 'ETM E2, ETS F2, ETX FA, ETI EA'],
  [Operation.Or, 'ORR 6B', 'OBR 63', 'ORM E3, ORS F3, ORX FB, ORI EB'],
  [Operation.Xor, 'XOR 6C', 'XBR 64', 'XOM E4, XOS F4, XOX FC, XOI EC'],
  [Operation.Load, 'TRR 6D', 'LBR 65', 'LDM E5, LDS F5, LDX FD, LDI ED'],
] as const) {
  withBranch(register, operation, Mode.Register);
  withBranch(bit, operation, Mode.Bit);
  row(ANY, operation, memory);
}
withBranch('TTR 6F', Operation.Negate, Mode.Register);
withBranch('GMR 67', Operation.Load, Mode.Mask);
row([Mode.Bit, Mode.Register], Operation.Test, 'TBRB 76, TERB 7E', BRANCH);

row(ANY, Operation.Store, 'STM E6, STS F6, STX FE, STI EE');
row([...MEMORY, Mode.Register], Operation.Multiply, 'MPM A0, MPS B0, MPX B8, MPR 20');
row([...MEMORY, Mode.Register], Operation.Divide, 'DVM A1, DVS B1, DVX B9, DVR 21', { zeros: EVEN_A });
row(MEMORY, Operation.LoadFile, 'LFM A4, LFS B4, LFX BC');
row(MEMORY, Operation.StoreFile, 'SFM A5, SFS B5, SFX BD');

row(MEMORY, Operation.AddInto, 'ABMM 80, ABSM 90, ABXM 98', BIT);
row(MEMORY, Operation.ExtractFrom, 'ZBMM 81, ZBSM 91, ZBXM 99', BIT);
row(MEMORY, Operation.OrInto, 'OBMM 82, OBSM 92, OBXM 9A', BIT);
row(MEMORY, Operation.AddInto, 'ABMB 84, ABSB 94, ABXB 9C', { ...BIT, ...BRANCH });
row(MEMORY, Operation.ExtractFrom, 'ZBMB 85, ZBSB 95, ZBXB 9D', { ...BIT, ...BRANCH });
row(MEMORY, Operation.Test, 'TBMB 86, TBSB 96, TBXB 9E', { ...BIT, ...BRANCH });
row(MEMORY, Operation.Compare, 'CBMB 87, CBSB 97, CBXB 9F', { ...BIT, targets: 2 });
row(MEMORY, Operation.AddInto, 'ADMM C0, ADSM D0, ADXM D8');
row(MEMORY, Operation.ExtractFrom, 'ETMM C1, ETSM D1, ETXM D9');
row(MEMORY, Operation.OrInto, 'ORMM C2, ORSM D2, ORXM DA');
row(MEMORY, Operation.AddInto, 'ADMB C4, ADSB D4, ADXB DC', BRANCH);
row(MEMORY, Operation.ExtractFrom, 'ETMB C5, ETSB D5, ETXB DD', BRANCH);
row(MEMORY, Operation.Test, 'TRMB C6, TRSB D6, TRXB DE', BRANCH);
row(MEMORY, Operation.Compare, 'CRMB C7, CRSB D7, CRXB DF', { targets: 2 });

define('MBR 08', Operation.ByteRight, Mode.Register);
define('MBL 09', Operation.ByteLeft, Mode.Register);
define('IBR 0A', Operation.SwapBytes, Mode.Register);
define('MUR 0B', Operation.LeftOnly, Mode.Register);
define('MLR 0C', Operation.RightOnly, Mode.Register);
define('TOR 0D', Operation.Complement, Mode.Register);
define('LRS 0F', Operation.Rotate, Mode.Register);
define('LBX AE', Operation.LoadByte, Mode.Register, { zeros: EVEN_B });
define('SBX AF', Operation.StoreByte, Mode.Register, { zeros: EVEN_B });

// In a shift's opcode, 4 means left and 2 arithmetic.
for (const entry of ['RLS 29', 'RAS 2B', 'LLS 2D', 'LAS 2F']) define(entry, Operation.Shift, Mode.None);
for (const entry of ['RLD 28', 'RAD 2A', 'LLD 2C', 'LAD 2E'])
  define(entry, Operation.ShiftPair, Mode.None, { zeros: EVEN_A });

// BRU and BRX link into R0, where the address is lost. Where two share a code, the general one comes last.
row([Mode.Direct, Mode.Indexed], Operation.BranchAndLink, 'BRU E7, BRX FF', { fields: ['b'], zeros: NO_A });
row([Mode.Direct, Mode.Indexed], Operation.BranchAndLink, 'BLM E7, BLX FF');
define('HOP F7', Operation.Hop, Mode.None, { fields: [] });
define('REX 23', Operation.Trap, Mode.None, { fields: ['service'] });
define('HLT 00', Operation.Trap, Mode.None, { fields: [] });

export const OPCODES: readonly Opcode[] = table;

/** In field b of a direct instruction. The other three bits are the index register. */
export const INDIRECT = 8;
export const HOP_REACH = 64;

/** The signed low seven bits. */
export function hopDistance(word: number): number {
  return (word << 25) >> 25;
}

export function opcodeOf(word: number): Opcode | undefined {
  return OPCODES.find(({ code, zeros }) => code === word >> 8 && (word & zeros) === 0);
}

/** How many words follow the first. */
export function operandWords({ mode, targets }: Opcode): number {
  return (mode === Mode.Direct || mode === Mode.Immediate ? 1 : 0) + targets;
}
