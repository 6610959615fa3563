import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { modlink } from '../support/cli.js';
import { scratch } from '../support/operator.js';

const SCRIPT = [
  `do "${resolve('scenarios/observing.mlk')}"`,
  'MONTY: write LP "ONE" quick',
  'BOSS: write SY "TWO" quick',
  'CORA: read DA quick',
  'wait 1s',
  'back 20',
  'abort LKT',
  'MONTY: write MT2 "LOST" quick',
  'wait 100ms',
  'show',
].join('\n');

test('two runs of the command give the same output, trace, state and waveform, byte for byte', () => {
  const [first, second] = [
    { TZ: 'UTC', LC_ALL: 'C' },
    { TZ: 'Asia/Tokyo', LC_ALL: 'de_DE.UTF-8' },
  ].map((env) => {
    const cwd = scratch();
    const ran = modlink(['run', '-', '--trace', 't', '--state', 's', '--vcd', 'v'], {
      cwd,
      env,
      input: SCRIPT,
    });
    const [trace, state, vcd] = ['t', 's', 'v'].map((name) => readFileSync(join(cwd, name), 'utf8'));
    return { ...ran, trace, state, vcd };
  });
  expect(first.status).toBe(0);
  expect(first.trace).toContain('"type":"print"');
  expect(second).toEqual(first);
});
