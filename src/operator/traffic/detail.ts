// One transaction in depth: its words, its ladder diagram, and the journey of its node.
import { hex, hexDigits } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { duration, seconds } from '../../base/time.js';
import type { HandlerEvent } from '../../link/events.js';
import { OPERATION } from '../../link/tables.js';
import { nodesInUse } from '../../max/whereabouts.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import { dumpCore } from '../views/core.js';
import { nodeLines } from '../views/cpu.js';
import { blockOf, explainWord, headerOf, KINDS, summarise, summaryLine } from './decode.js';
import { involves } from './filter.js';
import type { Entry, Transaction } from './log.js';

export function wordsDetail(transaction: Transaction): string[] {
  const { events, operation, link } = transaction;
  const words = events.flatMap((event) =>
    event.type === 'word'
      ? [['', `${event.index}`, hex(event.word), ...explainWord(operation, event.index, event.word)]]
      : [],
  );
  const block = blockOf(transaction);
  const data = block && [
    `The block: ${plural(block.count, 'word')} from ${block.cpu}${block.count > block.head.length ? `, of which the log keeps ${block.head.length}` : ''}`,
    ...dumpCore(Uint16Array.from(block.head), 0, block.head.length).map((line) => `  +${line.slice(3)}`),
  ];
  return [
    `On ${link}, from ${seconds(events[0].t)} s, for ${duration(events[events.length - 1].t - events[0].t)}`,
    '',
    words.length > 0 ? 'The eight words' : 'No word has crossed.',
    ...columns(words),
    '',
    ...(data ?? ['No block has crossed.']),
  ];
}

const RUNG = 30;
const END_WIDTH = 15;

function rung(label: string, rightwards: boolean | undefined): string {
  const shaft = ` ${label} `
    .padStart((RUNG + label.length) >> 1, rightwards === undefined ? ' ' : '─')
    .padEnd(RUNG - 2, rightwards === undefined ? ' ' : '─');
  return rightwards === undefined ? `│ ${shaft} │` : rightwards ? `│─${shaft}→│` : `│←${shaft}─│`;
}

function levels({ lines, word3, pass }: HandlerEvent): string {
  const lamps = lines.toString(2).padStart(4, '0').replaceAll('0', '○').replaceAll('1', '●');
  return `${lamps}   ${word3}    ${pass}`;
}

function label(event: SiteEvent): string {
  if (event.type === 'word') return `word ${event.index}: ${hexDigits(event.word)}`;
  if (event.type === 'dmp') return `DMP, ${plural(event.count, 'word')}`;
  if (event.type !== 'select' && event.type !== 'handler') return '';
  return event.step === 'request' ? `request ${KINDS[event.word3]}` : event.step;
}

/** Each end's lines, PDT word 3 and pass stand beside its rail, on the rungs where they change. */
export function ladder({ events, from, to }: Transaction): string[] {
  const row = (time: string, left: string, middle: string, right: string): string =>
    ` ${time.padStart(8)}  ${left.padEnd(END_WIDTH)}${middle.padEnd(RUNG + 2)} ${right}`;
  const rungs = events.flatMap((event) => {
    if (!label(event) || !('cpu' in event)) return [];
    const state = event.type === 'select' || event.type === 'handler' ? levels(event) : '';
    const left = event.cpu === from;
    return row(
      `+${(event.t - events[0].t) / 1000}`,
      left ? state : '',
      rung(label(event), event.type === 'handler' ? undefined : left),
      left ? '' : state,
    );
  });
  return [
    row('us', 'LINES  W3 PASS', from + to.padStart(RUNG + 2 - from.length), 'LINES  W3 PASS'),
    ...rungs,
  ];
}

/** The request and the acknowledgement that carry this transaction's node, and what befell either CPU between. */
export function journey(
  { quickState: state }: Site,
  entries: readonly Entry[],
  transaction: Transaction,
): string[] {
  const node = headerOf(transaction)?.node;
  if (node === undefined) return ['Its node has not crossed yet.'];
  const { operation, from, to, link } = transaction;
  const [owner, holder] = operation === OPERATION.sendAck ? [to, from] : [from, to];
  const carries = (wanted: number, sender: string) => (entry: Entry) =>
    entry.is === 'transaction' &&
    entry.link === link &&
    entry.operation === wanted &&
    entry.from === sender &&
    headerOf(entry)?.node === node;
  const heading = `Node ${hex(node)} of ${owner}`;
  const line = (entry: Entry): string => summaryLine(summarise(entry), owner.length + holder.length + 3);
  if (operation === OPERATION.sendCore)
    return [heading, line(transaction), '', '  Core-to-core is one transaction: the node never leaves home.'];

  const isRequest = carries(OPERATION.sendIo, owner);
  const request = entries.findLast((entry) => entry.id <= transaction.id && isRequest(entry)) ?? transaction;
  const later = entries.filter(({ id }) => id > request.id);
  const ack = operation === OPERATION.sendAck ? transaction : later.find(carries(OPERATION.sendAck, holder));
  const notes = later.filter(
    (entry) =>
      entry.is === 'note' &&
      entry.id < (ack?.id ?? Infinity) &&
      (involves(entry, owner) || involves(entry, holder)),
  );
  const lines = [...new Set([request, ...notes, ...(ack ? [ack] : [])])].map(line);
  if (ack)
    return [
      heading,
      ...lines,
      '',
      `  It was acknowledged after ${duration(ack.events[0].t - request.events[0].t)}.`,
    ];
  const cpu = state.cpus.find(({ name }) => name === owner);
  const place = later.some(isRequest)
    ? undefined
    : cpu && nodesInUse(cpu).find((each) => each.node === node && each.at === 'away');
  return [
    heading,
    ...lines,
    '',
    'It has not been acknowledged.',
    ...(cpu && place ? nodeLines(state, cpu, place).map((text) => `  ${text}`) : []),
  ];
}
