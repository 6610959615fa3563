// The log as `export log` writes it. Other people's scripts read this, so it keeps its wording whatever the screen says.
import { hex } from '../../base/hex.js';
import { plural } from '../../base/plural.js';
import { seconds } from '../../base/time.js';
import { fromCan } from '../../hardware/words.js';
import { OPERATION } from '../../link/tables.js';
import { serviceOf } from '../../max/services.js';
import { happening, serviceName, statusInWords } from '../narration/events.js';
import { bytesOf, dataOf, headerOf, metMasterClear, missedArray, REQUEST_WORDS, stepsOf } from './decode.js';
import type { Entry, Transaction } from './entry.js';
import { whoOf } from './summary.js';

/** Room for "CORBIN → BOSS" and its like. A longer pair only pushes its own line along. */
const WHO_WIDTH = 16;

const STATE_REMARKS = {
  open: ' (in progress)',
  done: '',
  postponed: ' (collided: the slave gave way)',
  broken: ' (cut off)',
};

function transactionInWords(transaction: Transaction): string {
  const { operation } = transaction;
  const header = headerOf(transaction);
  if (!header) return `request ${REQUEST_WORDS[operation]} (${operation})`;
  const { rex, node, status, file, options, position } = header;
  const service = serviceName(serviceOf(rex));
  const bytes = bytesOf(transaction);
  const size = bytes === undefined ? '' : `, ${plural(bytes, 'byte')}`;
  const block = dataOf(transaction);
  const data = block && ` ${block}`;
  switch (operation) {
    case OPERATION.sendAck:
      return `ack ${service} ${fromCan(file)}: ${statusInWords(status)}${size}, node ${hex(node)}${data}`;
    case OPERATION.sendCore:
      return `core ${service} ${fromCan(options)}+${position}${size}${missedArray(transaction, header) ? ': unknown array' : data}`;
    default:
      return `${service} ${fromCan(file)}${size}, node ${hex(node)}${data}`;
  }
}

function textOf(entry: Entry): string {
  if (entry.is === 'note') return happening(entry.events[0])?.[0] ?? '';
  return (
    transactionInWords(entry) +
    (metMasterClear(entry) ? ' (cut off by a master clear)' : STATE_REMARKS[entry.state])
  );
}

function line(t: number, who: string, text: string): string {
  return `${seconds(t).padStart(10)}  ${who.padEnd(WHO_WIDTH)}  ${text}`;
}

/** The whole log as text, in order of time, with every step. It says where repeats have been dropped. */
export function logLines({ entries }: { entries: readonly Entry[] }): string[] {
  return entries.flatMap((entry) => {
    const { fold } = entry;
    const dropped = fold?.members[0] === entry ? fold.dropped.at(-1)?.total : undefined;
    return [
      line(entry.events[0].t, whoOf(entry), textOf(entry)),
      ...stepsOf(entry).map(({ t, who, text }) => line(t, `  ${who}`, text)),
      ...(dropped
        ? [`${''.padEnd(WHO_WIDTH + 14)}and ${plural(dropped, 'repeat')} that the log no longer holds`]
        : []),
    ];
  });
}
