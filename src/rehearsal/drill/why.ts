// Why each kind of trouble has the cure that it has. A drill that leaves its answer to the plan cannot say this for
// itself, since its seed decides what goes wrong.
import type { Trouble, TroubleKind } from '../../recovery/finding.js';

const WHY: Partial<Record<TroubleKind, string>> = {
  'hardware-fault':
    'A master clear rebuilds tables and mends no hardware, so the part had to be repaired before anything else could last.',
  'trapped-node':
    'A node comes home only in an acknowledgement, and nothing was left that knew to send this one. So its owner had to be cleared, and the memo clears the other end with it.',
  'orphan-slot':
    'The far end still held a request that its sender had forgotten, and would acknowledge it. Clearing both ends makes them agree.',
  'stale-acknowledgement':
    'An acknowledgement came for a request from before a clear. Only a clear puts that right, and clearing both ends stops any more from coming.',
  'link-hung':
    'A handshake never times out, so it waits until that is put right. It needs a clear only if the two ends are out of step.',
  'damaged-tables': 'The tables are in core, and a master clear builds them afresh.',
  'cpu-fault': 'A CPU that has stopped on a fault cannot run until it is cleared.',
  starved: 'The request gets its turn only when the program ahead of it pauses.',
  'lkt-down':
    'Starting LKT is a whole cure only until a request reaches it. After that it takes a master clear, which starts LKT too.',
  'device-offline':
    'An offline device holds its queue, so putting it online loses nothing, where a clear would.',
  'cpu-halted': 'A halted CPU keeps all that it had, and only needs to be run.',
  'program-stopped': 'A program that has stopped stays so until it is started.',
  'requests-failing': 'A program goes on failing until that is put right.',
  'output-stopped': 'A program that has fallen silent needs what it waits for, or else a fresh start.',
};

/** These come about in several ways. Their sentences name none of those, and follow the cause that was diagnosed. */
const TOLD_WITH_CAUSE: readonly TroubleKind[] = ['link-hung', 'program-stopped', 'requests-failing'];

/** A paragraph for each trouble of a kind in WHY: what was seen, and why the cure follows from it. */
export function whyTheCure(troubles: readonly Trouble[]): string[] {
  return troubles.flatMap(({ kind, symptom, cause }) => {
    const seen = TOLD_WITH_CAUSE.includes(kind) ? `${symptom}: ${cause}` : symptom;
    return WHY[kind] ? `${seen[0].toUpperCase()}${seen.slice(1)}. ${WHY[kind]}` : [];
  });
}
