import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { statePath } from '../../src/files/state-folder.js';

test('the tests have a state folder of their own, and leave that of whoever runs them alone', () => {
  expect(statePath('progress.json')).toMatch(/modlink-state-\w+[\\/]modlink[\\/]progress\.json$/);
  expect(statePath('progress.json', {})).toBe(join(homedir(), '.local', 'state', 'modlink', 'progress.json'));
});
