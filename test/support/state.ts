import { createHash } from 'node:crypto';

const BLANK_SECTOR = '\0'.repeat(256);
const hashOf = (data) => createHash('sha1').update(data).digest('hex');

/** Written out, the cores and the blank sectors of a scratch disk would come to several megabytes. */
function shortened(_, value) {
  if (value instanceof Uint16Array) return hashOf(value);
  return value === BLANK_SECTOR ? { blankSector: true } : value;
}

/** The whole state in a form that is quick to compare. */
export function fingerprint(state) {
  return `${hashOf(JSON.stringify(state, shortened))} at ${state.clock.nowNs}, step ${state.steps}`;
}
