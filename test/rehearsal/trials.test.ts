import { expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { loadDeck } from '../../src/files/decks.js';
import { sweep } from '../../src/rehearsal/sweep/sweep.js';

function swept(...texts) {
  const [workload, fault, procedure] = texts.map((text) => splitText(text, 'script'));
  return sweep({ spec: loadDeck(), workload, fault, procedure });
}

test("a sweep's procedure starts with the first CPU selected, whichever the fault left", () => {
  expect(swept('write LP "X"', 'halt\ncpu MONTY', 'run')).toMatchObject({ tried: 1, failed: 0 });
});

test('a workload with no moments is still tried once', () => {
  expect(swept('deposit BUF 1', 'halt', 'wait')).toMatchObject({ tried: 1, failed: 1 });
});

test('a sweep that takes its plans from another finds just what it would alone', () => {
  const input = (procedure) => ({
    spec: loadDeck(),
    workload: splitText('MONTY: write LP "X"', 'workload'),
    fault: splitText('abort LKT', 'fault'),
    procedure: splitText(procedure, 'procedure'),
    strict: true,
  });
  const share = { index: 0, of: 5 };
  const plans = new Map();
  const { tried } = sweep({ ...input('start LKT'), plans }, share);
  expect(plans.size).toBe(tried);
  const clearing = input('clear all\nrun all');
  expect(sweep({ ...clearing, plans }, share)).toEqual(sweep(clearing, share));
});
