import { describe, expect, test } from 'vitest';
import { toCan } from '../../src/hardware/words.js';
import { CHAIN, operate } from '../support/operator.js';

describe('core-to-core', () => {
  test('CAN code packs COR as #152A', () => {
    expect(toCan('COR')).toBe(0x152a);
    expect(toCan('A')).toBe(1600);
    expect(toCan('$$$')).toBe(63999);
  });

  test.each([
    ['COR', 'MONTY'],
    ['COS', 'CORA'],
    ['COT', 'CORBIN'],
  ])('%s is the core that its DEVICE card points to', (device, cpu) => {
    const op = operate().do(`write ${device} "ABCD" array=BUF offset=3`);
    expect(op.words(cpu, 'BUF', 5)).toEqual([0, 0, 0, 0x4142, 0x4344]);
    expect(op.do(`read ${device} 2 array=BUF offset=4`).read).toBe('CD');
  });

  test('COU is a core device too', () => {
    expect(operate({ deck: CHAIN }).do('write COU "AB" array=TAB').words('B', 'TAB')).toEqual([0x4142]);
  });

  test('the end of DMP ends the transaction, with no acknowledgement and no LKT', () => {
    const op = operate().do('abort LKT', 'MONTY: write COR "HI" array=BUF', 'wait 1s');
    expect(op.of('header')).toHaveLength(1);
    expect(op.last.status).toBe(0);
    expect(op.free('MONTY')).toBe(8);
  });

  test('UFT word 3 names the array, word 4 is the offset, word 5 the count and word 6 the assign list', () => {
    const op = operate().do('MONTY: read COR array=BUF offset=16 buffer=#2000 count=512');
    expect(op.of('header')[0].words.slice(4)).toEqual([toCan('DOR'), toCan('BUF'), 16, 512]);
    expect(op.of('dmp')).toMatchObject([{ cpu: 'BOSS', count: 256 }]);
    expect(op.words('MONTY', op.last.uft + 4, 2)).toEqual([512, op.words('MONTY', 'TCB.OP', 3)[2]]);
  });

  test('is not limited to 256 bytes', () => {
    const op = operate().do(
      'name BIG #3000',
      'cpu MONTY',
      'deposit #6E1F 7',
      'write COR array=BIG buffer=#2000 count=40000',
    );
    expect(op.words('BOSS', 0x3000 + 19_999)).toEqual([7]);
  });

  test('an unknown array ends with error status and no DMP', () => {
    for (const command of ['write COR "HI" array=NO', 'read COR 2 array=NO']) {
      const op = operate().do(`MONTY: ${command}`);
      expect(op.last.status).toBe(0x8000);
      expect(op.last.length).toBe(2);
      expect(op.of('dmp')).toEqual([]);
      expect(op.kinds).toEqual([]);
    }
  });

  test('an overrun goes ahead, with a warning, and addresses wrap', () => {
    const op = operate().do(
      'MONTY: write COR "ABCD" array=BUF offset=511',
      'name TOP #FFFF',
      'MONTY: write COR "EFGH" array=TOP',
    );
    expect(op.of('warning').map(({ message }) => message)).toEqual([
      'a transfer overruns array BUF (512 words) by 1 word',
    ]);
    expect(op.words('BOSS', 0xffff)).toEqual([0x4546]);
    expect(op.words('BOSS', 0)).toEqual([0x4748]);
  });
});

describe('REX #44', () => {
  test('identifies an array to the handler', () => {
    expect(
      operate().do('rex #44 TAB #2000', 'MONTY: write COR "OK" array=TAB').words('BOSS', 0x2000),
    ).toEqual([0x4f4b]);
  });

  test('with the option bit, removes the array', () => {
    const op = operate().do('name TAB #2000', 'rex #C4 BUF', 'MONTY: write COR "NO" array=BUF');
    expect(op.cpuReports.BOSS.arrays).toEqual({ TAB: 0x2000 });
    expect(op.last.status).toBe(0x8000);
  });

  test("with a blank name, leaves arrays that are outside the task's body", () => {
    const op = operate({ files: { 'p.asm': 'FIRST REX,#12\nLAST DFC 0' } }).do('load p.asm');
    op.do('name LO FIRST-1', 'name IN1 FIRST', 'name IN2 LAST', 'name HI LAST+1', 'rex #C4 task=P');
    expect(Object.keys(op.cpuReports.BOSS.arrays)).toEqual(['BUF', 'LO', 'HI']);
  });

  test('is an unimplemented service without the ADREX card', () => {
    expect(operate({ deck: CHAIN }).refuses('name TAB #2000').message).toContain('unimplemented service');
  });
});

describe('the non-MAX handler', () => {
  test("takes the logical device name from the user's UFT, and the node right after it", () => {
    const op = operate().do('CORA: write LP "HI"');
    expect(op.of('header')[0].words[2]).toBe(op.last.uft + 6);
    expect(op.words('CORA', op.last.uft + 1)).toEqual([toCan('LP')]);
  });

  test('has no logical device table, so a name needs no DEVICE card', () => {
    expect(operate().do('CORA: write KP "HI"').of('print')).toMatchObject([{ cpu: 'BOSS', device: 'LP' }]);
  });

  test('has no LKT, no slots and no peripherals', () => {
    const { tasks, links, devices } = operate().cpuReports.CORA;
    expect(Object.keys(tasks)).toEqual(['OP']);
    expect(links.LK1.slots.total).toBe(0);
    expect(devices).toEqual({});
  });
});

test('an unknown array is an error even with a count of 0, and a known one is not', () => {
  const op = operate().do(
    'cpu CORA',
    'write COR "" array=XYZ',
    'read COR 0 array=BUF',
    'read COR 0 array=XYZ',
  );
  expect(op.results.map(({ status }) => status)).toEqual([0x8000, 0, 0x8000]);
});
