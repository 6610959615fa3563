import { createHash } from 'node:crypto';
import { pendingActions } from '../../src/hardware/clock.js';

const BLANK_SECTOR = '\0'.repeat(256);
const hashOf = (data) => createHash('sha1').update(data).digest('hex');

/** Written out, the cores and the blank sectors of a scratch disk would come to several megabytes. */
function shortened(_, value) {
  if (value instanceof Uint16Array) return hashOf(value);
  return value === BLANK_SECTOR ? { blankSector: true } : value;
}

/** The whole state in a form that is quick to compare. */
export function fingerprint(state) {
  // Which of the clock's queues an action waits in means nothing, and a snapshot does not keep it.
  const meant = { ...state, clock: pendingActions(state.clock) };
  return `${hashOf(JSON.stringify(meant, shortened))} at ${state.clock.nowNs}, step ${state.steps}`;
}
