// One transaction in depth: its words, its ladder diagram, and the journey of its node.
import { hex, hexDigits } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { firstFrom } from '../../base/sorted.js';
import { duration, seconds } from '../../base/time.js';
import type { HandlerEvent } from '../../link/events.js';
import { OPERATION } from '../../link/tables.js';
import { nodesInUse } from '../../max/whereabouts.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { SeenTrouble } from '../secrecy/sight.js';
import { blockOf, explainWord, headerOf, KINDS } from '../traffic/decode.js';
import type { Entry, Transaction } from '../traffic/entry.js';
import { involves } from '../traffic/filter.js';
import type { TrafficLog } from '../traffic/log.js';
import { inFull, summarise } from '../traffic/summary.js';
import { dumpCore } from './core.js';
import { nodeLines } from './cpu.js';

export function wordsDetail(transaction: Transaction): string[] {
  const { events, operation, link, state } = transaction;
  const words = events.flatMap((event) =>
    event.type === 'word'
      ? [['', `${event.index}`, hex(event.word), ...explainWord(operation, event.index, event.word)]]
      : [],
  );
  const block = blockOf(transaction);
  const data = block && [
    `The block of data: ${plural(block.count, 'word')} from ${block.cpu}${block.count > block.head.length ? `, of which the log keeps ${block.head.length}` : ''}`,
    ...dumpCore(Uint16Array.from(block.head), 0, block.head.length).map((line) => `  +${line.slice(3)}`),
  ];
  return [
    `It began on the link ${link} at ${seconds(events[0].t)} s, and ${state === 'open' ? 'has so far taken' : 'took'} ${duration(events[events.length - 1].t - events[0].t)}.`,
    '',
    words.length > 0 ? 'The eight words that describe it' : 'No word has crossed.',
    ...columns(words),
    '',
    ...(data ?? ['No block of data has crossed.']),
  ];
}

/** With the time and both ends' columns, a rung of this width fits in 80 columns. */
const RUNG = 30;
const END_WIDTH = 16;

function rung(label: string, rightwards: boolean | undefined): string {
  const shaft = ` ${label} `
    .padStart((RUNG + label.length) >> 1, rightwards === undefined ? ' ' : '─')
    .padEnd(RUNG - 2, rightwards === undefined ? ' ' : '─');
  return rightwards === undefined ? `│ ${shaft} │` : rightwards ? `│─${shaft}→│` : `│←${shaft}─│`;
}

function levels({ lines, word3, pass }: HandlerEvent): string {
  const lamps = lines.toString(2).padStart(4, '0').replaceAll('0', '○').replaceAll('1', '●');
  return `${lamps}    ${word3}    ${pass}`;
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
  const heads = 'LINES OPER PASS';
  return [
    row('us', heads, from + to.padStart(RUNG + 2 - from.length), heads),
    ...rungs,
    '',
    'Time runs down, in microseconds, and an arrow is a signal on the cable.',
    "LINES are that end's select lines 12 to 15, with ● for one that is raised.",
    'OPER is its operation (PDT word 3), and PASS is the pass its handler is in.',
  ];
}

/** The request that began it all, as far back as the log knows. */
function origin(log: TrafficLog, transaction: Transaction): Transaction {
  const cause = transaction.cause === undefined ? undefined : log.find(transaction.cause);
  return cause?.is === 'transaction' ? origin(log, cause) : transaction;
}

/** Every hop of this transaction's request and of its acknowledgement, and what befell the CPUs on the way. */
export function journey(
  { quickState: state }: Site,
  log: TrafficLog,
  transaction: Transaction,
  troubles: readonly SeenTrouble[] = [],
): string[] {
  const request = origin(log, transaction);
  const node = headerOf(request)?.node;
  if (node === undefined) return ['The word that names its node has not crossed.'];
  const isAck = ({ operation }: Transaction): boolean => operation === OPERATION.sendAck;
  const heading = `Node ${hex(node)} of ${isAck(request) ? request.to : request.from} stands for this request. This is its journey.`;
  const hops = [request];
  const story: Entry[] = [request];
  const { entries } = log;
  for (
    let at = firstFrom(entries, ({ id }) => id, request.id + 1);
    entries[at]?.id < (request.homeAt ?? 0);
    at++
  ) {
    const entry = entries[at];
    if (entry.is === 'note') {
      const { 0: event } = entry.events;
      const befell = ({ from, to, link }: Transaction): boolean =>
        involves(entry, from) || involves(entry, to) || (event.type === 'cable' && event.link === link);
      if (hops.some(befell) && entry.fold?.members[0] === entry) story.push(entry);
    } else if (headerOf(entry) && hops.some(({ id }) => id === entry.cause)) {
      hops.push(entry);
      story.push(entry);
    }
  }
  const rows = story.map((entry) => {
    const summary = summarise(entry, troubles);
    return ['', seconds(entry.events[0].t), summary.who, inFull({ ...summary, size: '', node: '' })];
  });
  const lines = [heading, ...columns(rows), ''];
  if (request.operation === OPERATION.sendCore)
    return [...lines, 'A core transfer is one transaction, so its node never leaves its own CPU.'];
  if (isAck(request)) return [...lines, 'The log does not hold its request.'];
  const ack = hops.find((hop) => isAck(hop) && hop.cause === request.id);
  if (ack) return [...lines, `It was acknowledged after ${duration(ack.events[0].t - request.events[0].t)}.`];
  if (request.lost) return [...lines, `It was lost when ${request.from} was cleared.`];
  if (request.homeAt !== Infinity)
    return [...lines, 'It is no longer away, and the log holds no acknowledgement.'];
  const places = hops.flatMap((hop) => {
    const cpu = hop.homeAt === Infinity ? state.cpus.find(({ name }) => name === hop.from) : undefined;
    const place =
      cpu && nodesInUse(cpu).find((each) => each.node === headerOf(hop)?.node && each.at === 'away');
    return cpu && place ? nodeLines(state, cpu, place) : [];
  });
  return [...lines, 'It has not been acknowledged.', ...places.map((text) => `  ${text}`)];
}
