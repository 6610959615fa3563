import { createHash } from 'node:crypto';

/** The whole state in a form that is quick to compare: each core is reduced to its hash. */
export function fingerprint(state) {
  const hashed = (_, value) =>
    value instanceof Uint16Array ? createHash('md5').update(value).digest('hex') : value;
  return (
    createHash('md5').update(JSON.stringify(state, hashed)).digest('hex') +
    ` at ${state.clock.nowNs}, step ${state.steps}`
  );
}
