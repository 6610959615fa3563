import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modlink, modlinkHere } from '../support/cli.js';
import { CHAIN, scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';

test('run reads standard input, and writes the trace and the state', () => {
  const cwd = scratch();
  const { status, stdout } = modlink(['run', '-', '--trace', 't', '--state', 's'], {
    cwd,
    input: 'MONTY: write LP "HELLO"',
  });
  expect(status).toBe(0);
  expect(stdout).toBe('BOSS LP | HELLO\nMONTY: write LP: ok, 5 bytes\n');
  const trace = readFileSync(join(cwd, 't'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(trace.at(-1)).toMatchObject({
    type: 'complete',
    cpu: 'MONTY',
    task: 'OP',
    file: 'LP',
    service: 1,
    status: 0,
    length: 5,
  });
  expect(JSON.parse(readFileSync(join(cwd, 's'), 'utf8'))).toMatchObject({
    version: 1,
    t: trace.at(-1).t,
    findings: [],
    cpus: {
      MONTY: {
        state: 'running',
        pc: 0,
        registers: Array(16).fill(0),
        arrays: { BUF: 40960 },
        tasks: { OP: { nodes: { total: 8, free: 8 } } },
      },
    },
  });
});

test('a stuck REX exits 1 with its file and line, and the state is still written', () => {
  const cwd = scratch({ 'a.mlk': 'abort LKT\nMONTY: write LP "X"\n' });
  const { status, stderr } = modlink(['run', 'a.mlk', '--state', 's'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^a.mlk:2: .*stuck.*\n$/);
  expect(JSON.parse(readFileSync(join(cwd, 's'), 'utf8')).findings[0]).toMatchObject({
    kind: 'trapped-node',
    cpu: 'MONTY',
  });
});

test('error status in a UFT is a result, not a failure', () => {
  expect(modlink(['run', '-'], { input: 'read LP' }).status).toBe(0);
});

test.each([
  [['run', 'bad.mlk'], /^bad.mlk:2: /],
  [['run', 'none.mlk'], /cannot read none.mlk: no such file/],
  [['run', 'good.mlk', '--trace', 'no/t'], /cannot write no\/t/],
  [['run', 'good.mlk', '--sysgen', 'bad.mlk'], /^bad.mlk:1: /],
  [['run', 'good.mlk', '--tracee', 't'], /Did you mean --trace/],
  [['check', 'bad.mlk'], /^bad.mlk:1: [^]*^bad.mlk:2: /m],
  [['rnu', 'good.mlk'], /^modlink: .*did you mean run/],
  [[], /needs a terminal.*modlink run/],
])('bad input exits 2 with no stack trace: %j', (args, message) => {
  const { status, stderr } = modlink(args, {
    cwd: scratch({ 'bad.mlk': 'wait\nwiat\n', 'good.mlk': 'wait\n' }),
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('check accepts a good deck, and warns of a device that leads nowhere', async () => {
  expect((await modlinkHere(['check', 'scenarios/site.sysgen'])).stdout).toBe(
    'scenarios/site.sysgen: no errors; 4 CPUs, 3 links\n',
  );
  expect(await modlinkHere(['check', 'd'], { cwd: scratch({ d: CHAIN }) })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('d:5: warning: FOO reaches B as GOO'),
  });
});

test.each([[], ['run'], ['check']].map((form) => [form]))('%j takes --help', (form) => {
  expect(modlink([...form, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Usage: modlink'),
  });
});

test.each([
  ['--state', 'attach MT1 mine readonly'],
  ['--trace', 'attach LP mine'],
  ['--vcd', 'do mine'],
])('%s spares a file that the script uses: %s', async (option, input) => {
  const cwd = scratch({ mine: 'wait\n' });
  expect(await modlinkHere(['run', '-', option, 'mine'], { cwd, input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('left as it was'),
  });
  expect(readdirSync(cwd)).toEqual(['mine']);
  expect(readFileSync(join(cwd, 'mine'), 'utf8')).toBe('wait\n');
  expect((await modlinkHere(['run', '-', option, 'mine'], { cwd, input: 'write LP "X"' })).status).toBe(0);
  expect(readFileSync(join(cwd, 'mine'), 'utf8')).not.toBe('wait\n');
});

posixTest.each([
  'attach CR pipe',
  'attach MT1 pipe readonly',
  'do pipe',
  'restore pipe',
  'attach LP pipe',
  'save pipe',
])('%s is refused when nothing is at the other end', async (input) => {
  const cwd = scratch();
  execFileSync('mkfifo', [join(cwd, 'pipe')]);
  expect(await modlinkHere(['run', '-'], { cwd, input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing is'),
  });
});

posixTest('a file that is replaced keeps its permissions', () => {
  const cwd = scratch({ trace: 'old', paper: 'old' });
  for (const name of ['trace', 'paper']) chmodSync(join(cwd, name), 0o600);
  expect(modlink(['run', '-', '--trace', 'trace'], { cwd, input: 'dump LP paper force' }).status).toBe(0);
  expect(['trace', 'paper'].map((name) => statSync(join(cwd, name)).mode & 0o777)).toEqual([0o600, 0o600]);
});
