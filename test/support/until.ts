import { vi } from 'vitest';

/** It bounds only how long a failure takes to show, so it is far above what a loaded machine needs. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

/** Tries `check` until it does not throw, and gives what it returns. */
export const until = (check) => vi.waitFor(check, { timeout: PATIENCE_MS, interval: 10 });
