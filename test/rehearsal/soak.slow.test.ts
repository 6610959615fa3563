import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { soak } from '../../src/rehearsal/soak/soak.js';
import { modlink } from '../support/cli.js';
import { seeds } from '../support/drills.js';
import { operate, scratch } from '../support/operator.js';

// The command shares the seeds out among its threads in batches of 50. The function runs them in one go.
test.each([
  [1, 70, ['--jobs', '1']],
  [71, 130, ['--seed', '71']],
])(
  'a soak from seed %i of %i runs passes, and comes to the same however it is split',
  (first, runs, flags) => {
    const { events, failure } = soak(first, runs);
    expect(failure?.message).toBeUndefined();
    expect(modlink(['soak', '--runs', String(runs), ...flags])).toMatchObject({
      status: 0,
      stdout: `${runs} runs passed, seeds ${first} to ${first + runs - 1}; ${events} events checked.\n`,
    });
  },
);

/** The soak, built from a source in which one rule has been broken. */
async function sabotaged(file, rule, instead) {
  const source = readFileSync(file, 'utf8');
  expect(source).toMatch(rule);
  const folder = scratch({ 'package.json': '{"type":"module"}' });
  for (const name of ['node_modules', 'scenarios'])
    symlinkSync(resolve(name), join(folder, name), 'junction');
  const setup = (builder) =>
    builder.onLoad({ filter: new RegExp(`${file}$`) }, () => ({
      contents: source.replace(rule, instead),
      loader: 'ts',
    }));
  // Vitest leaves what is in a node_modules to Node. Anywhere else, it would transform the whole bundle first.
  const outfile = join(folder, 'built', 'node_modules', 'soak.mjs');
  await build({
    entryPoints: ['src/rehearsal/soak/soak.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    plugins: [{ name: 'sabotage', setup }],
  });
  return import(outfile);
}

test.each([
  [
    'a handler that goes idle looks again',
    'src/link/handler.ts',
    /port\.interrupted = true;/,
    '',
    /expected none of the operator's requests to be open/,
  ],
  [
    'an originator keeps within its credit',
    'src/link/queue.ts',
    /\.length < cpu\.core\[link\.pdt \+ LINK_PDT\.credit\]/,
    '.length < 99',
    /more requests out/,
  ],
  [
    'acknowledgements pass requests that wait for credit',
    'src/link/queue.ts',
    /cpu\.max \? queued : /,
    '',
    /expected none of the operator's requests to be open/,
  ],
  [
    'only the slave gives way',
    'src/link/passes.ts',
    /!isMaster\(cpu, link\) && /,
    '',
    /expected none of the operator's requests to be open/,
  ],
  [
    'a buffer is freed with its slot',
    'src/link/work-area.ts',
    /if \(buffer !== 0\)/,
    'if (false)',
    /buffers on .* do not match/,
  ],
  [
    'an acknowledged node leaves the away list',
    'src/link/receiver.ts',
    /unlink\(cpu, link\.pdt \+ LINK_PDT\.away, node\);/,
    '',
    /at work, for requests on/,
  ],
  [
    'each slot has a buffer of its own',
    'src/link/work-area.ts',
    /link\.pool \+ buffer \* BUFFER_WORDS\);/,
    'link.pool + buffer * BUFFER_WORDS) - (buffer & 1);',
    /damaged data/,
  ],
])('the checker catches a handler that breaks the rule: %s', async (_, file, rule, instead, complaint) => {
  const { soakLink } = await sabotaged(file, rule, instead);
  let failure;
  for (const seed of seeds(300)) failure ??= soakLink(seed).failure;
  expect(failure?.message).toMatch(complaint);
  // The script carries its own site, and the sound handler gets through it.
  expect(operate().do(...failure.script).state.cpus[0].name).toBe('C0');
});

test.each([
  [
    'silence is an alarm',
    'src/recovery/silence.ts',
    /\.\.\.alarms\.values\(\)/,
    '',
    /the site is called working/,
  ],
  [
    'a cure is given time to show',
    'src/recovery/relief.ts',
    /\{ \.\.\.input, reliefs \}/,
    'input',
    /a sound site raises an alarm/,
  ],
])('the checker catches a watchdog that breaks the rule: %s', async (_, file, rule, instead, complaint) => {
  const { soakOutputOf } = await sabotaged(file, rule, instead);
  let failure;
  for (const seed of seeds(50)) failure ??= soakOutputOf(seed).failure;
  expect(failure?.message).toMatch(complaint);
});

test('recover does not call a site working on which a request will turn out to be starved', () => {
  expect(soak(79115, 1).failure?.message).toBeUndefined();
});
