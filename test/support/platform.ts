// What a test may assume of its host.
import { test } from 'vitest';

/** For one that needs bash, signals, named pipes, file modes or symbolic links. */
export const posixTest = test.skipIf(process.platform === 'win32');
