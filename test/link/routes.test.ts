import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDeck } from '../../src/files/decks.js';
import { warningsOf } from '../../src/formats/sysgen-wiring.js';
import { operate } from '../support/operator.js';

const deck = readFileSync('scenarios/full.sysgen', 'utf8');
const CORES = {
  BOSS: { MONTY: 'COR', CORA: 'COS', CORBIN: 'COT' },
  MONTY: { BOSS: 'COR', CORA: 'BOS', CORBIN: 'BOT' },
  CORA: { BOSS: 'COR', MONTY: 'BOR', CORBIN: 'BOT' },
  CORBIN: { BOSS: 'COR', MONTY: 'BOR', CORA: 'BOS' },
};
const CPUS = Object.keys(CORES);
const TELETYPES = {
  BOSS: { BOSS: 'TY', MONTY: 'SY' },
  MONTY: { BOSS: 'SY', MONTY: 'TY' },
  CORA: { BOSS: 'SY', MONTY: 'RY' },
  CORBIN: { BOSS: 'SY', MONTY: 'RY' },
};

describe('scenarios/full.sysgen', () => {
  test('earns no warning, and has the devices of the built-in site', () => {
    const full = loadDeck('scenarios/full.sysgen');
    const devices = ({ cpus }) => cpus.map((cpu) => cpu.devices.map(({ name }) => `${cpu.name}.${name}`));
    expect(warningsOf(full)).toEqual([]);
    expect(devices(full)).toEqual(devices(loadDeck()));
  });

  test.each(CPUS)('every device works from %s', (cpu) => {
    const op = operate({ deck, files: { cards: 'CARD\n' } }).do('attach CR cards', `cpu ${cpu}`);
    for (const device of ['BOSS.MT1', 'BOSS.MT2', 'MONTY.MT3', 'BOSS.DA']) {
      const name = device.split('.')[1];
      op.do(
        `write ${name} "ON ${name}"`,
        `expect record ${device} "ON ${name}" 1`,
        `rewind ${name}`,
        `read ${name}`,
      );
      expect(op.read).toMatch(new RegExp(`^ON ${name}`));
    }
    op.do('write LP "LINE"', 'expect record BOSS.LP "LINE" 1');
    for (const [owner, name] of Object.entries(TELETYPES[cpu]))
      op.do(`write ${name} "TO ${owner}"`, `expect record ${owner}.TY "TO ${owner}" 1`);
    expect(op.do('read CR 4').read).toBe('CARD');
  });

  test.each(CPUS.flatMap((from) => Object.entries(CORES[from]).map(([to, name]) => [from, to, name])))(
    '%s writes and reads the core of %s, as %s',
    (from, to, name) => {
      const op = operate({ deck }).do(
        `${from}: write ${name} "AB" array=BUF offset=3`,
        `${to}: deposit BUF+9 "CD"`,
      );
      expect(CPUS.filter((cpu) => op.words(cpu, 'BUF', 4)[3] === 0x4142)).toEqual([to]);
      expect(op.do(`${from}: read ${name} 2 array=BUF offset=9`, 'expect healthy').read).toBe('CD');
      expect(op.output.join()).not.toMatch(/warning/);
    },
  );

  test('a relayed core takes 256 bytes and no more', () => {
    const op = operate({ deck }).do(
      ...[256, 258].map((count) => `MONTY: write BOS "A" count=${count} array=BUF`),
    );
    expect(op.results.map(({ status }) => status)).toEqual([0, 0x8000]);
  });
});

describe('on the built-in site', () => {
  test('show routes lists the relayed cores, with their limit', () => {
    const relayed = operate()
      .do('CORA: show routes')
      .output.filter((line) => line.includes('at most 256 bytes'));
    expect(relayed).toEqual([
      expect.stringMatching(/BOR .*core of MONTY/),
      expect.stringMatching(/BOT .*core of CORBIN/),
    ]);
  });

  test.each(['write MT3 "A"', 'CORA: rewind MT3', 'copy MT3 LP', 'MONTY: read BOS', 'MONTY: read COT'])(
    '%s is pointed to the full deck',
    (line) => expect(operate().refuses(line).message).toMatch(/scenarios.full\.sysgen has every route/),
  );

  test.each(['write COT "AB" array=BUF', 'read COS 2 array=BUF', 'uft U COU array=BUF\nCORA: read uft=U 2'])(
    'a core name with no card says whose core it reaches: %j',
    (line) => {
      const op = operate().do(`CORA: ${line}`);
      expect(op.last.status).toBe(0);
      expect(op.output.join()).toMatch(/warning: CO. has no DEVICE card here, and reaches the core of BOSS/);
    },
  );
});
