import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { modlink, modlinkHere } from '../support/cli.js';
import { CHAIN, OBSERVE, operate, scratch } from '../support/operator.js';

const WORK = 'cpu MONTY\nwrite LP "ONE"\nwrite MT1 "TWO" quick';
const sweepLine = (fault) => ['sweep', 'work', '--fault', fault, '--procedure', 'cure', '--repro', 'repro'];
const sweepInThreads = (cwd, fault, ...more) => modlink([...sweepLine(fault), ...more], { cwd });
/** Each process or thread has to load and warm up the emulator again, which costs more than these short sweeps do. */
const sweep = (cwd, fault, ...more) => modlinkHere([...sweepLine(fault), ...more, '--jobs', '1'], { cwd });

test('a sound procedure passes at every moment, those of requests left open included', () => {
  const cwd = scratch({ work: WORK, cure: 'clear BOSS MONTY\nrun BOSS MONTY' });
  const { moments } = operate().do(WORK, 'wait').state;
  expect(sweepInThreads(cwd, 'abort LKT')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${moments} moments tried: ${moments} recovered, 0 did not.\n`),
  });
  expect(existsSync(join(cwd, 'repro'))).toBe(false);
});

test('failures are grouped by finding, and the first is a script that fails at its last line', async () => {
  const cwd = scratch({ work: WORK, cure: 'clear BOSS\nrun BOSS' });
  const { status, stdout } = sweepInThreads(cwd, 'BOSS: abort LKT');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^link-hung at \d+ moments: 3-[^]*^trapped-node at \d+ moments: /m);
  const lines = readFileSync(join(cwd, 'repro'), 'utf8').trimEnd().split('\n');
  expect(lines.at(-1)).toBe('expect healthy');
  expect(await modlinkHere(['run', 'repro'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(`^repro:${lines.length}: .*link-hung`),
  });
});

test('the script carries its own site and nested scripts, and neither it nor the sweep writes media', async () => {
  const files = {
    deck: CHAIN,
    work: 'C: attach LP paper\ndo inner',
    inner: 'write JP "X"',
    cure: 'do more',
    more: 'C: start LKT\nwait 1s',
  };
  const cwd = scratch(files);
  expect(sweepInThreads(cwd, 'wait 2ms', '--fault', 'C: abort LKT', '--sysgen', 'deck').status).toBe(1);
  for (const name of Object.keys(files)) rmSync(join(cwd, name));
  expect(await modlinkHere(['run', 'repro'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('trapped-node'),
  });
  expect(existsSync(join(cwd, 'paper'))).toBe(false);
});

test('a procedure that gets stuck fails, and a mistyped fault is bad input', async () => {
  const cwd = scratch({ work: WORK, cure: 'MONTY: write LP "PROBE"\nonline LP' });
  expect(await sweep(cwd, 'offline LP')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/procedure-failed.*\n.*cure:1: .*stuck/),
  });
  expect(sweepInThreads(cwd, 'abort LTK')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--fault:1: .*did you mean LKT.*\n.*\n.*\n$/),
  });
});

test("a program's requests are swept if it ends, and otherwise the sweep says that it was cut short", async () => {
  const load = (name) =>
    scratch({ work: `MONTY: load "${resolve(`scenarios/programs/${name}.asm`)}"`, cure: 'start LKT' });
  expect(await sweep(load('hello'), 'abort LKT')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('trapped-node'),
  });
  expect((await sweep(load('log'), 'abort LKT')).stdout).toContain('Programs were still running');
});

test('it sets what the procedure loses beside what the plan would, and with --strict that must be no more', async () => {
  const cwd = scratch({ work: WORK, cure: 'clear all\nrun all\nonline LP' });
  expect(await sweep(cwd, 'offline LP')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/procedure +[1-9]\d* +0\n +the plan +0 +0/),
  });
  const strict = sweepInThreads(cwd, 'offline LP', '--strict');
  expect(strict).toMatchObject({ status: 1, stdout: expect.stringContaining('lost-more-than-the-plan') });
  expect((await sweep(cwd, 'offline LP', '--strict')).stdout).toBe(strict.stdout);
  expect((await modlinkHere(['run', 'repro'], { cwd })).stderr).toContain(
    'at most 0 requests to have been lost',
  );
});

test('with --strict, a moment that ends with an outage fails', async () => {
  const cwd = scratch({ work: `${OBSERVE}\nwait 11ms`, cure: '' });
  expect((await sweep(cwd, 'abort SUM')).stdout).toContain('its work has not resumed');
  expect(await sweep(cwd, 'abort SUM', '--strict')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('program-stopped at'),
  });
});
