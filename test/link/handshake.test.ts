import { describe, expect, test } from 'vitest';
import { CHAIN, operate } from '../support/operator.js';

const lines = (op) => op.of('select').map(({ cpu, lines }) => `${cpu} ${lines}`);
const MP = 13 * 1600 + 16 * 40;

describe('the handshake', () => {
  test('an I/O request puts 3 in PDT word 3 and on the select lines, and sets pass 2', () => {
    const op = operate().do('MONTY: write LP "HI" quick').stepTo('select');
    expect(op.of('select')).toMatchObject([
      { cpu: 'MONTY', link: 'BOSS-MONTY', lines: 3, word3: 3, pass: 2, t: 50_000 },
    ]);
    expect(op.pdt('MONTY', 3)).toBe(3);
  });

  test.each([
    ['an I/O request', 'write LP "HI"', 3, 2],
    ['an acknowledgement', 'write LP "HI"', 5, 4],
    ['a core request', 'write COR "HI" array=BUF', 7, 6],
  ])('%s is granted with the same word, bit 15 complemented', (_, command, request, grant) => {
    const selects = operate().do(`MONTY: ${command}`).of('select');
    const at = selects.findIndex(({ lines }) => lines === request);
    expect(selects[at + 1]).toMatchObject({ lines: grant, word3: grant, pass: 2 });
    expect(selects[at + 1].cpu).not.toBe(selects[at].cpu);
  });

  test('line 12 replaces the request, and the receiver drops it after the eighth word', () => {
    expect(lines(operate().do('MONTY: write LP "HI"'))).toEqual([
      ...['MONTY 3', 'BOSS 2', 'MONTY 8', 'BOSS 8', 'BOSS 0', 'MONTY 0'],
      ...['BOSS 5', 'MONTY 4', 'BOSS 8', 'MONTY 8', 'MONTY 0', 'BOSS 0'],
    ]);
  });

  test('bit 14 of PDT word 15 marks pass three, and bit 15 the master', () => {
    const op = operate();
    expect(op.pdt('BOSS', 15)).toBe(1);
    expect(op.pdt('MONTY', 15)).toBe(0);
    op.do('MONTY: write LP "HI" quick').stepTo('word');
    expect(op.pdt('BOSS', 15)).toBe(3);
    expect(op.pdt('MONTY', 15)).toBe(2);
    op.do('wait');
    expect(op.pdt('BOSS', 15)).toBe(1);
    expect(op.pdt('MONTY', 15)).toBe(0);
    expect(op.pdt('BOSS', 3)).toBe(0);
    expect(op.pdt('MONTY', 3)).toBe(0);
  });

  test('PDT word 8 counts the eight words, and once more for the block', () => {
    const op = operate().do('MONTY: write LP "HI" quick');
    const counts = [...Array(8).fill('word'), 'dmp'].map((type) => [
      op.stepTo(type).pdt('MONTY', 8),
      op.pdt('BOSS', 8),
    ]);
    expect(counts).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9].map((count) => [count, count]));
  });

  test('PDT word 11 points to the temporary storage area, and word 9 to the parameters in it', () => {
    const op = operate().do('MONTY: write LP "A" quick', 'MONTY: write LP "B" position=77 quick', 'wait 5ms');
    expect(op.pdt('BOSS', 11)).toBe(op.address('BOSS', 'WORK.LK1'));
    expect(op.pdt('BOSS', 9)).toBeGreaterThan(op.pdt('BOSS', 11));
    expect(op.words('BOSS', op.pdt('BOSS', 9), 4)).toEqual([1, MP, 0, 77]);
  });

  test('the eight words are the right byte of the REX, the count, the node and five words of the UFT', () => {
    const op = operate().do('MONTY: write LP "HELLO" options=#1234 position=7 quick', 'wait');
    const { node } = op.of('rex')[0];
    expect(op.of('header')[0].words).toEqual([0x81, 5, node, 1, MP, 0x1234, 7, 0]);
    expect(op.of('word', { cpu: 'MONTY' }).map(({ word }) => word)).toEqual(op.of('header')[0].words);
    expect(op.words('MONTY', node + 1)).toEqual([0x81]);
  });

  test('the file name is replaced by the logical device name, its initial moved one forward', () => {
    const op = operate().do('cpu MONTY', 'assign OP OUT LP', 'write OUT "X"');
    expect(op.of('header')[0].words[4]).toBe(MP);
    expect(op.last.file).toBe('OUT');
  });

  test('a write sends its block with the request, and a read with the acknowledgement', () => {
    const op = operate().do('cpu MONTY', 'write MT1 "ABCDE"', 'rewind MT1', 'read MT1 200');
    expect(op.of('dmp').map(({ cpu, count }) => [cpu, count])).toEqual([
      ['MONTY', 3],
      ['BOSS', 3],
    ]);
    expect(op.read).toBe('ABCDE');
  });

  test('a read that returns nothing is acknowledged with no block', () => {
    const op = operate().do('MONTY: read CR 80');
    expect(op.of('dmp')).toEqual([]);
    expect(op.last.status).toBe(0x60);
  });

  test('a pass takes 50 microseconds, a register word 20 and a DMP word 4', () => {
    const op = operate().do('MONTY: write LP "HELLO"');
    expect(op.of('header')[0].t).toBe(360_000);
    expect(op.of('dmp')[0].t).toBe(422_000);
  });

  test('an odd byte count changes only the left byte of the last word', () => {
    const op = operate().do('deposit BUF #1111 #2222', 'MONTY: write COR "ABC" array=BUF');
    expect(op.words('BOSS', 'BUF', 2)).toEqual([0x4142, 0x4322]);
    op.do('cpu MONTY', 'write MT1 "XYZ"', 'rewind MT1', 'deposit #2000 #7777 #7777', 'read MT1 buffer=#2000');
    expect(op.words('MONTY', 0x2000, 2)).toEqual([0x5859, 0x5a77]);
    expect(op.do('BOSS: deposit BUF 1', 'read COR 3 array=BUF').output.at(-1)).toMatch(/3 bytes 0001 43$/);
  });
});

describe('conflicting requests', () => {
  const collide = ['MONTY: write COR "M" array=BUF quick', 'BOSS: write SY "B" quick', 'wait'];

  test('the master waits, and the slave grants and postpones its own request', () => {
    const op = operate().do(...collide);
    expect(lines(op).slice(0, 4)).toEqual(['MONTY 7', 'BOSS 3', 'MONTY 2', 'BOSS 8']);
    expect(
      op
        .of('header')
        .slice(0, 2)
        .map(({ cpu }) => cpu),
    ).toEqual(['BOSS', 'MONTY']);
    expect(op.results.map(({ status }) => status)).toEqual([0, 0]);
  });

  test('mastery is read from core', () => {
    const op = operate().do('BOSS: deposit PDT.LK1+14 0', 'MONTY: deposit PDT.LK1+14 1', ...collide);
    expect(op.of('header')[0].cpu).toBe('MONTY');
  });

  test('a handler that starts up reads the select lines before its own queue', () => {
    const op = operate().do(
      'clear BOSS',
      'MONTY: write LP "M" quick',
      'wait 1ms',
      'BOSS: write SY "B" quick',
      'run BOSS',
      'wait',
    );
    expect(op.of('header')[0].cpu).toBe('MONTY');
    expect(op.printed.sort()).toEqual(['B', 'M']);
  });
});

describe("a link's queue", () => {
  test('the node leaves the queue at the end of the request, and is unused again after the acknowledgement', () => {
    const op = operate().do('MONTY: write LP "HI" quick', 'wait 10ms');
    expect(op.pdt('MONTY', 4)).toBe(0);
    expect(op.free('MONTY')).toBe(7);
    expect(op.do('wait').free('MONTY')).toBe(8);
  });

  test('no more requests are away than the far end has slots', () => {
    const op = operate().do(...[1, 2, 3, 4, 5, 6].map((n) => `MONTY: write LP "${n}" quick`), 'wait 50ms');
    expect(op.of('header')).toHaveLength(4);
    expect(op.do('wait').printed).toEqual(['1', '2', '3', '4', '5', '6']);
  });

  const starved = (cpu) =>
    operate().do(
      'offline LP',
      ...Array(5).fill(`${cpu}: write LP "X" quick`),
      `${cpu}: write COR "HI" array=BUF quick`,
      'wait',
    );

  test('under MAX, core requests and acknowledgements pass a request that waits for credit', () => {
    const op = starved('MONTY').do('BOSS: write SY "THROUGH"');
    expect(op.results.map(({ file }) => file)).toEqual(['COR', 'SY']);
  });

  test('the non-MAX queue is strictly first in, first out', () => {
    const op = starved('CORA');
    expect(op.results).toEqual([]);
    expect(
      op
        .do('online LP', 'wait')
        .of('header', { cpu: 'CORA' })
        .map(({ words }) => words[1]),
    ).toEqual([1, 1, 1, 1, 1, 2]);
  });

  test('under MAX the order is by task priority, then arrival', () => {
    const op = operate({ deck: CHAIN }).do(
      ...['LO', 'LO', 'HI', 'HI'].map((task, n) => `write JP "${task}${n}" task=${task} quick`),
      'wait',
    );
    expect(op.printed).toEqual(['HI2', 'HI3', 'LO0', 'LO1']);
  });

  test.each([
    ['a record over 256 bytes', 'write MT1 buffer=#2000 count=257'],
    ['a read of over 256 bytes', 'read MT1 258'],
    ['a buffer address below 100', 'write LP buffer=99 count=2'],
    ['a rewind of core', 'rewind COR'],
  ])('%s ends at once with error status and no traffic', (_, command) => {
    for (const cpu of ['MONTY', 'CORA']) {
      const op = operate().do(`${cpu}: ${command}`);
      expect(op.last.status).toBe(0x8000);
      expect(op.last.t).toBe(0);
      expect(op.of('select')).toEqual([]);
      expect(op.free(cpu)).toBe(8);
    }
  });

  test('256 bytes, and a buffer at 100, are allowed', () => {
    expect(operate().do('MONTY: write MT1 buffer=100 count=256').last).toMatchObject({
      status: 0,
      length: 256,
    });
  });
});
