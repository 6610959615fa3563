import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/base/problem.js';

const ODD = [
  '',
  '"',
  '“',
  "'",
  '#',
  '@',
  '$',
  ',',
  ';',
  '=',
  ':',
  '*',
  '+',
  '-',
  '-1',
  '0',
  '65536',
  '9'.repeat(400),
  '\t',
  '\n',
  '\x1b[2J',
  '漢',
  '😀',
  '__proto__',
  'constructor',
  '{',
  '[',
  '&a',
  '*a',
  '- ',
  '..',
];

/** The sample with a few words dropped, swapped for others of its own, or replaced by oddities. */
export function mutations(sample) {
  const parts = sample.split(/([\s,]+)/);
  const replacement = fc.oneof(
    fc.constantFrom(...ODD),
    fc.constantFrom(...parts),
    fc.string({ unit: 'binary', maxLength: 6 }),
  );
  return fc
    .array(fc.tuple(fc.noBias(fc.nat(parts.length - 1)), replacement, fc.boolean()), {
      minLength: 1,
      maxLength: 5,
    })
    .map((edits) =>
      edits.reduce((all, [at, text, keep]) => all.with(at, keep ? all[at] + text : text), parts).join(''),
    );
}

/** Any input gives a result, or an error with its file and line. */
export function fuzz(inputs, parse, numRuns = 1000) {
  let refused = 0;
  fc.assert(
    fc.property(inputs, (input) => {
      try {
        parse(input);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
        for (const { file, line } of error.problems) {
          expect(file, `the file of: ${error.message}`).toBeTypeOf('string');
          expect(line, `the line of: ${error.message}`).toBeGreaterThanOrEqual(1);
        }
      }
    }),
    { seed: 118, numRuns },
  );
  expect(refused).toBeGreaterThan(0);
}
