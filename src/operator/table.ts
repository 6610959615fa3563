// The command table, and sessions that use it.
import type { SiteSpec } from '../link/spec.js';
import { Site } from '../site/site.js';
import { newState } from '../site/state.js';
import type { Command } from './command.js';
import * as commands from './commands/index.js';
import type { Output } from './output.js';
import { Session } from './session.js';
import { GROUPS } from './table-entry.js';

export const COMMANDS: readonly Command[] = Object.values(commands).sort(
  (a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || (a.names[0] < b.names[0] ? -1 : 1),
);

export function openSession(spec: SiteSpec, output?: Output, table = COMMANDS): Session {
  return new Session(new Site(newState(spec)), table, output);
}
