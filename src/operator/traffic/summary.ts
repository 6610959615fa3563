// A line of the log in words. It comes in parts, so that a narrow screen can give up the least telling first.
import { hex } from '../../base/hex.js';
import { plural } from '../../base/plural.js';
import { describeStatus } from '../../hardware/devices/status.js';
import { fromCan } from '../../hardware/words.js';
import { OPERATION } from '../../link/tables.js';
import { serviceOf } from '../../max/services.js';
import { happening, serviceName, whoseEvent } from '../narration/events.js';
import type { SeenTrouble } from '../secrecy/sight.js';
import { nodeAsSent } from './as-sent.js';
import { bytesOf, dataOf, headerOf, isError, metMasterClear, missedArray, unshifted } from './decode.js';
import type { Entry, Fold, Transaction } from './entry.js';
import { lastOf } from './folds.js';

/** A part that does not apply is empty. */
export interface Summary {
  who: string;
  /** "write LP" */
  what: string;
  /** " (sent as MP)" */
  sentAs: string;
  /** ", 18 bytes" */
  size: string;
  /** ", node #04CC" */
  node: string;
  data: string;
  /** How it ended, or why it has not. A request that went well has none, since its acknowledgement gives it. */
  outcome: string;
  isTrouble: boolean;
}

/** All that is known of a transaction until its eight words have crossed. */
const ASKING: Record<number, string> = {
  [OPERATION.sendIo]: 'I/O request',
  [OPERATION.sendAck]: 'ack',
  [OPERATION.sendCore]: 'core transfer',
};

export function whoOf(entry: Entry): string {
  return entry.is === 'note' ? whoseEvent(entry.events[0]) : `${entry.from} → ${entry.to}`;
}

/** The word for a transaction that these troubles show can never finish. */
export function neverEndsAs(transaction: Transaction, troubles: readonly SeenTrouble[]): string | undefined {
  const { link, from, state, homeAt } = transaction;
  const trapsIt = ({ kind, cpu, node }: SeenTrouble): boolean =>
    kind === 'trapped-node' && cpu === from && node === nodeAsSent(transaction);
  if (homeAt === Infinity && troubles.some(trapsIt)) return 'trapped';
  if (state === 'open' && troubles.some((each) => each.kind === 'link-hung' && each.link === link))
    return 'hung';
  return undefined;
}

function outcomeOf(transaction: Transaction): string {
  const { state, operation, homeAt, lost, to } = transaction;
  if (state === 'broken') return metMasterClear(transaction) ? 'cut off by a clear' : 'cut off';
  if (lost) return 'lost in a clear';
  if (state === 'open') return 'in progress';
  if (state === 'postponed') return `gave way to ${to}`;
  if (homeAt === Infinity) return 'waiting';
  const header = headerOf(transaction);
  if (header && missedArray(transaction, header)) return 'unknown array';
  if (!header || operation !== OPERATION.sendAck) return '';
  return header.status === 0 ? 'ok' : describeStatus(header.status);
}

/** `troubles` are those that the reader may see. */
export function summarise(entry: Entry, troubles: readonly SeenTrouble[] = []): Summary {
  const bare = { who: whoOf(entry), sentAs: '', size: '', node: '', data: '', outcome: '' };
  if (entry.is === 'note')
    return { ...bare, what: happening(entry.events[0])?.[0] ?? '', isTrouble: isError(entry) };
  const neverEnds = neverEndsAs(entry, troubles);
  const known = {
    ...bare,
    outcome: neverEnds ?? outcomeOf(entry),
    isTrouble: neverEnds !== undefined || isError(entry),
  };
  const header = headerOf(entry);
  if (!header) return { ...known, what: ASKING[entry.operation] };
  const { rex, file, options, position, node } = header;
  const service = serviceName(serviceOf(rex));
  const bytes = bytesOf(entry);
  const moved = {
    ...known,
    size: bytes === undefined ? '' : `, ${plural(bytes, 'byte')}`,
    data: dataOf(entry),
  };
  if (entry.operation === OPERATION.sendCore)
    return { ...moved, what: `core ${service} ${fromCan(options)}${position ? `+${position}` : ''}` };
  // Each hop shifts the name that its own sender used, and an acknowledgement brings back the name that arrived.
  return {
    ...moved,
    what: `${entry.operation === OPERATION.sendAck ? 'ack of ' : ''}${service} ${unshifted(file)}`,
    sentAs: ` (sent as ${fromCan(file)})`,
    node: `, node ${hex(node)}`,
  };
}

/** Only what is true of every member. Notes may differ in their numbers, so theirs says that it quotes the last. */
export function summariseFold(fold: Fold): Summary {
  const last = lastOf(fold);
  const summary = summarise(last);
  if (last.is === 'note') return { ...summary, what: `last: ${summary.what}` };
  return {
    ...summary,
    what: summary.what.replace(/\+\d+$/, ''),
    size: fold.sizeVariesFrom === undefined ? summary.size : '',
    node: '',
    data: '',
  };
}

/** Every part but who. */
export function inFull({ what, sentAs, size, node, data, outcome }: Summary): string {
  return [what + sentAs + size + node, data, outcome].filter((part) => part !== '').join('  ');
}
