// Keeps the tests away from the drill progress and the drills of whoever runs them.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A global set-up for Vitest. The workers, and the commands that they start, inherit the variable. */
export function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'modlink-state-'));
  process.env.XDG_STATE_HOME = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
