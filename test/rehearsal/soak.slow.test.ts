import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { soak } from '../../src/rehearsal/soak/soak.js';
import { modlink, modlinkAlongside } from '../support/cli.js';
import { seeds } from '../support/drills.js';
import { operate, scratch } from '../support/operator.js';

const passed = (first, runs, events) => ({
  status: 0,
  stdout: `${runs} runs passed, seeds ${first} to ${first + runs - 1}; ${events} events checked.\n`,
});

// The command shares the seeds out among its threads in batches of 50. The function runs each part in one go.
test('a short soak passes, and comes to the same however it is split', async () => {
  const whole = modlinkAlongside(['soak', '--runs', '200']);
  const parts = [soak(1, 70), soak(71, 3), soak(74, 127)];
  expect(parts.flatMap(({ failure }) => failure?.message ?? [])).toEqual([]);
  const events = parts.reduce((sum, part) => sum + part.events, 0);
  expect(await whole).toMatchObject(passed(1, 200, events));
  expect(modlink(['soak', '--seed', '71', '--runs', '3', '--jobs', '1'])).toMatchObject(
    passed(71, 3, parts[1].events),
  );
});

// Each of these is a rule, the file and the code that keep it, what replaces that code, and the soak's complaint. In the
// replacement, `$&` is the code as it was, and BROKEN is true while that rule's test runs.
const HANDLER_RULES = [
  [
    'a handler that goes idle looks again',
    'src/link/handler.ts',
    /port\.interrupted = true;/,
    'if (!BROKEN) $&',
    /expected none of the operator's requests to be open/,
  ],
  [
    'an originator keeps within its credit',
    'src/link/queue.ts',
    /(?<=\.length < )cpu\.core\[link\.pdt \+ LINK_PDT\.credit\]/,
    '(BROKEN ? 99 : $&)',
    /more requests out/,
  ],
  [
    'acknowledgements pass requests that wait for credit',
    'src/link/queue.ts',
    /cpu\.max \? queued : /,
    '!BROKEN && $&',
    /expected none of the operator's requests to be open/,
  ],
  [
    'only the slave gives way',
    'src/link/passes.ts',
    /!isMaster\(cpu, link\)(?= && )/,
    '(BROKEN || $&)',
    /expected none of the operator's requests to be open/,
  ],
  [
    'a buffer is freed with its slot',
    'src/link/work-area.ts',
    /(?<=if \()buffer !== 0(?=\))/,
    '!BROKEN && $&',
    /buffers on .* do not match/,
  ],
  [
    'an acknowledged node leaves the away list',
    'src/link/receiver.ts',
    /unlink\(cpu, link\.pdt \+ LINK_PDT\.away, node\);/,
    'if (!BROKEN) $&',
    /at work, for requests on/,
  ],
  [
    'each slot has a buffer of its own',
    'src/link/work-area.ts',
    /link\.pool \+ buffer \* BUFFER_WORDS\)(?=;)/,
    '$& - (BROKEN ? buffer & 1 : 0)',
    /damaged data/,
  ],
];
const WATCHDOG_RULES = [
  [
    'silence is an alarm',
    'src/recovery/silence.ts',
    /(?<=\.\.\.)alarms\.values\(\)/,
    '(BROKEN ? [] : $&)',
    /the site is called working/,
  ],
  [
    'a cure is given time to show',
    'src/recovery/relief.ts',
    /\{ \.\.\.input, reliefs \}/,
    'BROKEN ? input : $&',
    /a sound site raises an alarm/,
  ],
];

function withSwitches(path) {
  let source = readFileSync(path, 'utf8');
  for (const [rule, file, code, instead] of [...HANDLER_RULES, ...WATCHDOG_RULES]) {
    if (resolve(file) !== path) continue;
    expect(source, rule).toMatch(code);
    source = source.replace(code, instead.replace('BROKEN', `(brokenRule === ${JSON.stringify(rule)})`));
  }
  return source;
}

/** The soak, built from a source in which any one of the rules can be broken. A build for each would start cold nine times. */
async function buildBreakable(folder) {
  for (const name of ['node_modules', 'scenarios'])
    symlinkSync(resolve(name), join(folder, name), 'junction');
  const setup = (builder) =>
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) => ({ contents: withSwitches(path), loader: 'ts' }));
  // Vitest leaves what is in a node_modules to Node. Anywhere else, it would transform the whole bundle first.
  const outfile = join(folder, 'built', 'node_modules', 'soak.mjs');
  await build({
    entryPoints: ['src/rehearsal/soak/soak.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    banner: { js: 'let brokenRule; export const breakRule = (rule) => (brokenRule = rule);' },
    plugins: [{ name: 'switches', setup }],
  });
  return import(outfile);
}

describe('the checker', () => {
  const folder = scratch({ 'package.json': '{"type":"module"}' }, afterAll);
  let breakable;
  beforeAll(async () => void (breakable = await buildBreakable(folder)));

  test.each(HANDLER_RULES)(
    'catches a handler that breaks the rule: %s',
    (rule, _file, _code, _instead, complaint) => {
      breakable.breakRule(rule);
      let failure;
      for (const seed of seeds(300)) failure ??= breakable.soakLink(seed).failure;
      expect(failure?.message).toMatch(complaint);
      // The script carries its own site, and the sound handler gets through it.
      expect(operate().do(...failure.script).state.cpus[0].name).toBe('C0');
    },
  );

  test.each(WATCHDOG_RULES)(
    'catches a watchdog that breaks the rule: %s',
    (rule, _file, _code, _instead, complaint) => {
      breakable.breakRule(rule);
      let failure;
      for (const seed of seeds(50)) failure ??= breakable.soakOutputOf(seed).failure;
      expect(failure?.message).toMatch(complaint);
    },
  );
});

test('recover does not call a site working on which a request will turn out to be starved', () => {
  expect(soak(79115, 1).failure?.message).toBeUndefined();
});
