import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { compiledSource } from './test/support/compile.js';

/**
 * These start first, in this order. Vitest would go by size in a fresh clone, and some of the longest files are small.
 * While the first two are under way, one worker takes the files of drills in turn, so they share what
 * test/support/drills.ts has prepared.
 */
const FIRST = [
  'sharing/terminals',
  'docs/tasks-runbook',
  'rehearsal/mystery',
  'rehearsal/released-draws',
  'rehearsal/model-answers',
  'rehearsal/drills',
  'rehearsal/malfunctions',
  'rehearsal/kept-going',
  'rehearsal/soak',
  'recovery/output',
  'docs/learning',
  'sharing/host',
].map((name) => `test/${name}.slow.test.ts`);

for (const path of FIRST)
  if (!existsSync(path)) throw new Error(`vitest.config.js names ${path}, which does not exist`);

function rank({ moduleId }) {
  const place = FIRST.findIndex((path) => moduleId.endsWith(path));
  if (place >= 0) return place;
  return moduleId.endsWith('.slow.test.ts') ? FIRST.length : FIRST.length + 1;
}

/** Starts the slow files first, so that the quick ones fill the end of the run and no core waits for another. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [compiledSource],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/compile.js', 'test/support/scratch-state.js'],
    // Vitest does not see which test imports which source, so in watch mode any change there runs them all.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, '**/src/**'],
    // A worker loads the source once, and keeps its optimised code from one file to the next. So a test must put back
    // whatever it changes outside itself, and cannot use vi.mock.
    isolate: false,
    restoreMocks: true,
    // Where this names a file, each Node that a test starts spends longer reading it than starting. modlink has no use for it.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Some tests mostly wait, for a terminal or a timer, and one more worker takes up the time that they leave.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    // The planner makes many copies of a site that are soon dropped, so a roomy heap (in megabytes) saves collections.
    // Every core is busy already, so the collector gains nothing from threads of its own.
    execArgv: [
      '--min-semi-space-size=64',
      '--max-semi-space-size=64',
      '--initial-old-space-size=512',
      '--single-threaded-gc',
      // A run is too short to repay all that V8 would inline. A third of its usual limit saved about 8% of the processor
      // time of five of the longest files.
      '--max-inlined-bytecode-size-cumulative=300',
      // To wait longer before optimising saved another 3%. Later versions of Node refuse this flag.
      ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=400000'] : []),
    ],
    // These only end a test that has hung, so they are far above what a loaded machine needs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 5 } },
  },
});
