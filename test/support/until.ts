import { expect, vi } from 'vitest';

/** It bounds only how long a failure takes to show, so it is far above what a loaded machine needs. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

const WAITING = { timeout: PATIENCE_MS, interval: 10 };

/** Tries `check` until it does not throw, and gives what it returns. */
export const until = (check) => vi.waitFor(check, WAITING);

/** Waits for `text()` to match. A failed `expect` is costly to describe, so there is only one, at the end. */
export async function untilMatches(text, wanted) {
  const matches = () => (typeof wanted === 'string' ? text().includes(wanted) : wanted.test(text()));
  await vi.waitUntil(matches, WAITING).catch(() => expect(text()).toMatch(wanted));
}
