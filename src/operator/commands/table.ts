// The command table, and sessions that use it.
import * as commands from './index.js';
import type { SiteSpec } from '../../link/spec.js';
import { Site } from '../../site/site.js';
import { newState } from '../../site/state.js';
import type { Command } from '../language/command.js';
import type { Output } from '../narration/output.js';
import { Seat } from '../seat/seat.js';
import { Session } from '../session/session.js';
import { GROUPS } from '../session/table-entry.js';

export const COMMANDS: readonly Command[] = Object.values(commands).sort(
  (a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || (a.names[0] < b.names[0] ? -1 : 1),
);

/** A fresh site, and the first seat at it. */
export function openSeat(spec: SiteSpec, output?: Output, table = COMMANDS): Seat {
  return new Seat(new Session(new Site(newState(spec)), table), output);
}
