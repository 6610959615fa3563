// Each instruction against a model written apart from the processor: by mnemonic and opcode, in BigInt arithmetic.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPCODES } from '../../src/hardware/opcodes.js';
import { Burst, runBurst } from '../../src/hardware/processor.js';

const u16 = (value) => Number(BigInt.asUintN(16, BigInt(value)));
const s16 = (value) => BigInt.asIntN(16, BigInt(value));
const bit = (n) => 2 ** (15 - n);
const without = (x, y) => x - (x & y);

class Model {
  constructor(core, r, pc) {
    Object.assign(this, { core, r, here: pc, pc, cycles: 0, stored: new Map() });
    const word = this.fetch();
    Object.assign(this, { word, a: Math.floor(word / 16) % 16, b: word % 16 });
  }
  fetch() {
    const word = this.read(this.pc);
    this.pc = u16(this.pc + 1);
    return word;
  }
  read(address) {
    this.cycles++;
    return this.stored.get(u16(address)) ?? this.core[u16(address)];
  }
  write(address, word) {
    this.stored.set(u16(address), u16(word));
    return u16(word);
  }
  set(register, word) {
    if (register !== 0) this.r[register] = u16(word);
    return u16(word);
  }
  setPair(value) {
    this.set(this.a, value >> 16n);
    this.set(this.a + 1, value);
  }
  get pair() {
    return BigInt(this.r[this.a]) * 65536n + BigInt(this.r[this.a + 1]);
  }
  branchIf(condition) {
    const target = this.fetch();
    if (condition) this.pc = target;
  }
  address(mode) {
    if (mode === 'S') return u16(this.r[1] + this.b);
    if (mode === 'X') return this.r[this.b];
    if (mode === 'I') return [this.pc, this.fetch(), this.cycles--][0];
    const address = u16(this.fetch() + (this.b % 8 ? this.r[this.b % 8] : 0));
    return this.b >= 8 ? this.read(address) : address;
  }
}

const SPEC = new Map();
const spec = (entries, effect) =>
  entries.split(', ').forEach((entry, at) => SPEC.set(entry, (m) => effect(m, 'MSXI'[at])));

const ARITHMETIC = [
  [(x, y) => x + y, 'ADR 68', 'ADRB 78', 'ABR 60', 'ABRB 70', 'ADM E0, ADS F0, ADX F8, ADI E8'],
  [(x, y) => x - y, 'SUR 69', 'SURB 79', 'SBR 61', 'SBRB 71', 'SUM E1, SUS F1, SUX F9, SUI E9'],
  [without, 'ETR 6A', 'ETRB 7A', 'ZBR 62', 'ZBRB 72', 'ETM E2, ETS F2, ETX FA, ETI EA'],
  [(x, y) => x + without(y, x), 'ORR 6B', 'ORRB 7B', 'OBR 63', 'OBRB 73', 'ORM E3, ORS F3, ORX FB, ORI EB'],
  [
    (x, y) => without(x, y) + without(y, x),
    'XOR 6C',
    'XORB 7C',
    'XBR 64',
    'XBRB 74',
    'XOM E4, XOS F4, XOX FC, XOI EC',
  ],
  [(_, y) => y, 'TRR 6D', 'TRRB 7D', 'LBR 65', 'LBRB 75', 'LDM E5, LDS F5, LDX FD, LDI ED'],
];
function withBranch(plain, branching, value) {
  spec(plain, (m) => m.set(m.a, value(m)));
  spec(branching, (m) => m.branchIf(m.set(m.a, value(m))));
}
for (const [f, register, registerB, bitwise, bitwiseB, memory] of ARITHMETIC) {
  withBranch(register, registerB, (m) => f(m.r[m.a], m.r[m.b]));
  withBranch(bitwise, bitwiseB, (m) => f(m.r[m.a], bit(m.b)));
  spec(memory, (m, mode) => m.set(m.a, f(m.r[m.a], m.read(m.address(mode)))));
}
withBranch('TTR 6F', 'TTRB 7F', (m) => -m.r[m.b]);
withBranch('GMR 67', 'GMRB 77', (m) => parseInt('1'.repeat(m.b + 1).padEnd(16, '0'), 2));
spec('TBRB 76', (m) => m.branchIf(m.r[m.a] & bit(m.b)));
spec('TERB 7E', (m) => m.branchIf(m.r[m.a] & m.r[m.b]));
spec('STM E6, STS F6, STX FE, STI EE', (m, mode) => [m.write(m.address(mode), m.r[m.a]), m.cycles++]);

function multiply(m, by) {
  if (m.a % 2) m.set(m.a, s16(m.r[m.a]) * s16(by));
  else m.setPair(s16(m.r[m.a + 1]) * s16(by));
}
function divide(m, by) {
  if (by === 0) return (m.trapped = true);
  const dividend = BigInt.asIntN(32, m.pair);
  return [m.set(m.a, dividend % s16(by)), m.set(m.a + 1, dividend / s16(by))];
}
spec('MPR 20', (m) => multiply(m, m.r[m.b]));
spec('MPM A0, MPS B0, MPX B8', (m, mode) => multiply(m, m.read(m.address(mode))));
spec('DVR 21', (m) => divide(m, m.r[m.b]));
spec('DVM A1, DVS B1, DVX B9', (m, mode) => divide(m, m.read(m.address(mode))));

const file = (m) => Array.from({ length: (m.a > 7 ? 16 : 8) - m.a }, (_, at) => at);
spec('LFM A4, LFS B4, LFX BC', (m, mode) => {
  const address = m.address(mode);
  for (const at of file(m)) m.set(m.a + at, m.read(address + at));
});
spec('SFM A5, SFS B5, SFX BD', (m, mode) => {
  const address = m.address(mode);
  for (const at of file(m)) m.write(address + at, m.r[m.a + at]);
  m.cycles += file(m).length;
});

for (const [left, add, addB, zero, zeroB, set, tests, compares] of [
  [
    (m) => bit(m.a),
    'ABMM 80, ABSM 90, ABXM 98',
    'ABMB 84, ABSB 94, ABXB 9C',
    'ZBMM 81, ZBSM 91, ZBXM 99',
    'ZBMB 85, ZBSB 95, ZBXB 9D',
    'OBMM 82, OBSM 92, OBXM 9A',
    'TBMB 86, TBSB 96, TBXB 9E',
    'CBMB 87, CBSB 97, CBXB 9F',
  ],
  [
    (m) => m.r[m.a],
    'ADMM C0, ADSM D0, ADXM D8',
    'ADMB C4, ADSB D4, ADXB DC',
    'ETMM C1, ETSM D1, ETXM D9',
    'ETMB C5, ETSB D5, ETXB DD',
    'ORMM C2, ORSM D2, ORXM DA',
    'TRMB C6, TRSB D6, TRXB DE',
    'CRMB C7, CRSB D7, CRXB DF',
  ],
]) {
  const modify = (f) => (m, mode) => {
    const address = m.address(mode);
    return m.write(address, f(m.read(address), left(m)));
  };
  const [adding, zeroing] = [modify((x, y) => x + y), modify(without)];
  spec(add, adding);
  spec(addB, (m, mode) => m.branchIf(adding(m, mode)));
  spec(zero, zeroing);
  spec(zeroB, (m, mode) => m.branchIf(zeroing(m, mode)));
  spec(
    set,
    modify((x, y) => x + without(y, x)),
  );
  spec(tests, (m, mode) => m.branchIf(m.read(m.address(mode)) & left(m)));
  spec(compares, (m, mode) => {
    const word = m.read(m.address(mode));
    const [equal, less] = [m.fetch(), m.fetch()];
    if (left(m) === word) m.pc = equal;
    else if (s16(left(m)) < s16(word)) m.pc = less;
  });
}

const binary = (value, width) => value.toString(2).padStart(width, '0');
const ZEROS = '00000000';
for (const [entry, f] of [
  ['MBR 08', (l) => ZEROS + l],
  ['MBL 09', (_, r) => r + ZEROS],
  ['IBR 0A', (l, r) => r + l],
  ['MUR 0B', (l) => l + ZEROS],
  ['MLR 0C', (_, r) => ZEROS + r],
  ['TOR 0D', (l, r) => (l + r).replace(/./g, (digit) => 1 - digit)],
  ['LRS 0F', (l, r) => l.slice(1) + r + l[0]],
]) {
  spec(entry, (m) => m.set(m.a, parseInt(f(...binary(m.r[m.b], 16).match(/.{8}/g)), 2)));
}
function byteAt(m) {
  const offset = Number(s16(m.r[m.b + 1]));
  const address = m.r[m.b] + Math.floor(offset / 2);
  return { address, side: Math.abs(offset % 2), bytes: binary(m.read(address), 16).match(/.{8}/g) };
}
spec('LBX AE', (m) => {
  const { side, bytes } = byteAt(m);
  m.set(m.a, parseInt(bytes[side], 2));
});
spec('SBX AF', (m) => {
  const { address, side, bytes } = byteAt(m);
  m.write(address, parseInt(bytes.with(side, binary(m.r[m.a] % 256, 8)).join(''), 2));
});
for (const [single, double, f] of [
  ['RLS 29', 'RLD 28', (bits, n) => ('0'.repeat(n) + bits).slice(0, bits.length)],
  ['RAS 2B', 'RAD 2A', (bits, n) => (bits[0].repeat(n) + bits).slice(0, bits.length)],
  ['LLS 2D', 'LLD 2C', (bits, n) => bits.slice(n) + '0'.repeat(n)],
  ['LAS 2F', 'LAD 2E', (bits, n) => bits[0] + bits.slice(1 + n) + '0'.repeat(n)],
]) {
  spec(single, (m) => m.set(m.a, parseInt(f(binary(m.r[m.a], 16), m.b), 2)));
  spec(double, (m) => m.setPair(BigInt(`0b${f(binary(m.pair, 32), m.b)}`)));
}
const branchAndLink = (m, mode) => {
  const target = m.address(mode);
  m.set(m.a, m.pc);
  m.pc = target;
};
for (const entry of ['BRU E7', 'BLM E7']) spec(entry, branchAndLink);
for (const entry of ['BRX FF', 'BLX FF']) spec(entry, (m) => branchAndLink(m, 'X'));
spec('HOP F7', (m) => (m.pc = u16(m.here + Number(BigInt.asIntN(7, BigInt(m.word))))));
for (const entry of ['REX 23', 'HLT 00']) spec(entry, (m) => (m.trapped = true));

const entryOf = ({ mnemonic, code }) => `${mnemonic} ${code.toString(16).toUpperCase().padStart(2, '0')}`;
const EDGES = [0, 1, 2, 0x7fff, 0x8000, 0x8001, 0xfffe, 0xffff, 0x00ff, 0xff00];
const word = fc.oneof(fc.constantFrom(...EDGES), fc.nat(0xffff));
const background = Uint16Array.from({ length: 0x10000 }, (_, at) => (at % 3 ? EDGES[at % 10] : at * 40503));

test('the opcode table has exactly the instructions of the model', () => {
  expect(OPCODES.map(entryOf).sort()).toEqual([...SPEC.keys()].sort());
});

// Every case uses the same two cores, since new ones for each would come to several gigabytes.
const [tested, wanted] = [background.slice(), background.slice()];

test.each(OPCODES.map((opcode) => [entryOf(opcode), opcode]))('%s', (entry, { code, zeros }) => {
  const words = (length) => fc.array(word, { minLength: length, maxLength: length });
  fc.assert(
    fc.property(
      fc.nat(255),
      words(16),
      words(3),
      fc.constantFrom(0x2000, 0xfffe, 0xffff),
      (low, registers, rest, pc) => {
        tested.set(background);
        [code * 256 + (low & ~zeros), ...rest].forEach((value, at) => (tested[u16(pc + at)] = value));
        wanted.set(tested);
        const model = new Model(wanted, [...registers], pc);
        SPEC.get(entry)(model);
        for (const [address, value] of model.stored) wanted[address] = value;

        const burst = Object.assign(new Burst(), { pc });
        const r = Uint16Array.from(registers);
        runBurst(burst, tested, r, registers[0], 1);
        const after = model.trapped
          ? { trapped: true, pc, cycles: 0 }
          : { trapped: false, pc: model.pc, cycles: model.cycles };
        expect({ trapped: burst.trapped, pc: burst.pc, cycles: burst.cycles, r: [...r.subarray(1)] }).toEqual(
          { ...after, r: model.r.slice(1) },
        );
        expect(Buffer.compare(Buffer.from(tested.buffer), Buffer.from(wanted.buffer))).toBe(0);
      },
    ),
    { seed: code, numRuns: 150 },
  );
});

test('every other word traps', () => {
  const [core, r, burst] = [new Uint16Array(0x10000).fill(1), new Uint16Array(16), new Burst()];
  const strays = [];
  for (let first = 0; first < 0x10000; first++) {
    if (OPCODES.some(({ code, zeros }) => code === first >> 8 && !(first & zeros))) continue;
    core[(burst.pc = 0x2000)] = first;
    runBurst(burst, core, r, 0, 1);
    if (!burst.trapped) strays.push(first);
  }
  expect(strays).toEqual([]);
});
