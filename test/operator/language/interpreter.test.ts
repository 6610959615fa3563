import { describe, expect, test } from 'vitest';
import { report } from '../../../src/base/problem.js';
import { Failure } from '../../../src/operator/language/command.js';
import { operate } from '../../support/operator.js';
import { fingerprint } from '../../support/state.js';

describe('the command language', () => {
  test.each([
    'rex write LP "HELLO"',
    'WRITE lp "HELLO"',
    'rex 1 LP "HELLO" ; a comment',
    'rex,#81 LP "HELLO"',
    'rex 0x81,LP,"HELLO"',
    'monty:write LP quick "HELLO"',
  ])('%s prints HELLO', (command) =>
    expect(operate().do('* one', '# two', '', command, 'wait').printed).toEqual(['HELLO']),
  );

  test('quoted text keeps its case, semicolons and doubled quotes', () => {
    expect(operate().do('write LP "a;b, ""c"""').printed).toEqual(['a;b, "c"']);
  });

  test('deposit takes numbers, CAN words, symbols and text, and examine prints eight words a line', () => {
    const op = operate().do('deposit #2000 1 -2 0x10 @COR BUF+4 "TEXT!" 9', 'examine #2000 9');
    expect(op.output.map((line) => line.split('  |')[0])).toEqual([
      '#2000  0001 FFFE 0010 152A A004 5445 5854 2120',
      '#2008  0009',
    ]);
  });

  test('quick requests take no time, and queue in order when the nodes run out', () => {
    const lines = Array.from({ length: 30 }, (_, n) => `L${n}`);
    for (const cpu of ['BOSS', 'MONTY', 'CORA']) {
      const op = operate().do(...lines.map((line) => `${cpu}: write LP "${line}" quick`));
      expect(op.nowNs).toBe(0);
      expect(op.free(cpu)).toBe(0);
      expect(op.do('wait').printed).toEqual(lines);
    }
  });

  test('requests queue in order when buffer space runs out', () => {
    const op = operate().do(
      ...[1, 2, 3, 4, 5].map((n) => `write MT1 "${n}" count=16384 quick`),
      'write MT1 "6" quick',
      'wait',
    );
    expect(op.results.map(({ position, length }) => [position, length])).toEqual(
      [1, 2, 3, 4, 5, 6].map((n) => [n, n < 6 ? 16384 : 1]),
    );
  });

  test('wait takes a time, and step a number of moments', () => {
    expect(operate().do('wait 1.5s', 'wait 250 ms', 'wait 3us').nowNs).toBe(1_750_003_000);
    expect(operate().do('MONTY: write LP "X" quick', 'step 4').of('select')).toHaveLength(4);
  });

  test('a failed expectation and a stuck REX are failures, but a bare wait on a stuck one is not', () => {
    const op = operate().do(
      'offline LP',
      'write LP "X" quick',
      'wait',
      'expect finding device-offline BOSS',
      'expect no idle',
    );
    for (const line of [
      'expect healthy',
      'expect core #2000 1',
      'expect finding link-hung',
      'write LP "Y"',
    ]) {
      expect(op.refuses(line)).toBeInstanceOf(Failure);
    }
  });

  test('do runs a script whose paths are its own, up to a limit of nesting', () => {
    const op = operate({ files: { 'a.mlk': 'write TY "A"', 'loop.mlk': 'do loop.mlk' } });
    expect(
      op
        .do('MONTY: do a.mlk', 'do a.mlk')
        .of('print')
        .map(({ cpu }) => cpu),
    ).toEqual(['MONTY', 'BOSS']);
    expect(op.refuses('do loop.mlk').message).toMatch(/loop.mlk:1: .*nesting of 16/);
  });

  test('quit ends a script', () => {
    expect(operate().do('quit', 'write LP "X"').printed).toEqual([]);
  });

  test('only examine prints lines that begin with #', () => {
    const op = operate().do(
      'write LP "#1"',
      'help',
      'help deposit',
      'show',
      'show LP',
      'show symbols',
      'MONTY: write LP "X" quick',
      'MONTY: show nodes',
    );
    expect(op.output.filter((line) => line.startsWith('#'))).toEqual([]);
  });
});

describe('a mistyped command points at the word, suggests the near miss, and changes nothing', () => {
  test.each([
    ['wrte LP "X"', 'wrte', 'did you mean write?'],
    ['MONTI: write LP "X"', 'MONTI', 'did you mean MONTY:?'],
    ['write PL "X"', 'PL', 'did you mean LP?'],
    ['write LP HELLO', 'HELLO', 'did you mean "HELLO"?'],
    ['write LP "X" quik', 'quik', 'did you mean quick?'],
    ['write LP "X" cuont=3', 'cuont=', 'did you mean count=?'],
    ['write LP "X', '"X', 'never closed'],
    ['write MT3 "X"', 'MT3', 'MONTY:'],
    ['read MT1 16385', '16385', 'needs a buffer='],
    ['rex 9 LP', '9', 'expected a service'],
    ['clear BOSS MONTI', 'MONTI', 'did you mean MONTY?'],
    ['abort LTK', 'LTK', 'did you mean LKT?'],
    ['deposit #2000 1 2 70000', '70000', 'to #FFFF'],
    ['examine PDT.LK9', 'PDT.LK9', 'did you mean PDT.LK1?'],
    ['unplug BOSS-MONTI', 'BOSS-MONTI', 'did you mean BOSS-MONTY?'],
    ['expect finding traped-node', 'traped-node', 'did you mean trapped-node?'],
    ['wait 250', '250', 'did you mean 250ms?'],
    ['type LP "X"', 'LP', 'expected a teletype'],
    ['show devises', 'devises', 'did you mean devices?'],
    ['pause now', 'now', 'expected the end of the line'],
  ])('%s', (line, word, advice) => {
    const op = operate();
    const before = fingerprint(op.state);
    const error = op.refuses(line);
    const [headline, source, pointer] = report(error.problems);
    expect(error).not.toBeInstanceOf(Failure);
    expect(headline).toMatch(/^test.mlk:1: /);
    expect(headline).toContain(advice);
    expect(source.slice(pointer.indexOf('^'), pointer.length)).toBe(word);
    expect(fingerprint(op.state), 'the state').toBe(before);
  });
});
