import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Progress } from '../../src/rehearsal/drill/progress.js';
import { lockAsAnother, skipNaps } from '../support/locks.js';
import { scratch } from '../support/operator.js';

const THEIRS = 'test/fixtures/progress-v2.json';
const attemptsIn = (path) => JSON.parse(readFileSync(path, 'utf8')).attempts;

test('an attempt that ends while another is being recorded waits, and both are kept', () => {
  const folder = scratch();
  const path = join(folder, 'progress.json');
  const letGo = lockAsAnother(join(folder, '.lock'));
  skipNaps(() => {
    copyFileSync(THEIRS, path);
    letGo();
  });
  const ours = { ...attemptsIn(THEIRS)[0], trainee: 'second' };
  new Progress(path, expect.unreachable).record(ours);
  expect(attemptsIn(path)).toEqual([...attemptsIn(THEIRS), ours]);
});
