// One transaction in depth: its words, its ladder diagram, and the journey of its node.
import { hex, hexDigits } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { firstFrom } from '../../base/sorted.js';
import { duration, seconds } from '../../base/time.js';
import { OPERATION } from '../../link/tables.js';
import { nodesInUse } from '../../max/whereabouts.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { SeenTrouble, Sight } from '../secrecy/sight.js';
import { asSent, FIRST_OF_BLOCK, nodeAsSent, senderStillHolds } from '../traffic/as-sent.js';
import { blockOf, explainWord, headerOf, REQUEST_WORDS } from '../traffic/decode.js';
import type { Entry, Transaction } from '../traffic/entry.js';
import { involves } from '../traffic/filter.js';
import type { TrafficLog } from '../traffic/log.js';
import { inFull, summarise } from '../traffic/summary.js';
import { dumpCore } from './core.js';
import { nodeLines } from './cpu.js';

function blockLines(words: number[]): string[] {
  return dumpCore(Uint16Array.from(words), 0, words.length).map((line) => `  +${line.slice(3)}`);
}

function blockDetail(transaction: Transaction, knowsSent: boolean): string[] {
  const block = blockOf(transaction);
  if (!block) return ['No block of data has crossed.'];
  const { count, cpu, head } = block;
  const sent = head.map((word, at) => asSent(transaction, FIRST_OF_BLOCK + at, word));
  return [
    `The block of data: ${plural(count, 'word')} from ${cpu}${count > head.length ? `, of which the log keeps ${head.length}` : ''}`,
    ...blockLines(head),
    ...(knowsSent && sent.some((word, at) => word !== head[at])
      ? ['', `That is how it arrived. In ${cpu}'s core it was:`, ...blockLines(sent)]
      : []),
  ];
}

/**
 * The words as they arrived. Someone who is to work out the cause is shown what was sent only while they could examine
 * it in the sender's core, and is left to compare the two.
 */
export function wordsDetail(transaction: Transaction, { seesCauses }: Sight): string[] {
  const { events, operation, link, state, from } = transaction;
  const knowsSent = seesCauses || senderStillHolds(transaction);
  const words = events.flatMap((event) => {
    if (event.type !== 'word') return [];
    return { ...event, sent: asSent(transaction, event.index, event.word) };
  });
  const rows = words.map(({ index, word, sent }) => [
    ` ${index}`,
    ...(knowsSent ? [hex(sent)] : []),
    hex(word),
    ...explainWord(operation, index, word),
  ]);
  const garbles = words
    .filter(({ word, sent }) => seesCauses && word !== sent)
    .map(({ index }) => ` Word ${index} was garbled on the way.`);
  const table = [
    'The eight words that describe it',
    ...columns([['', ...(knowsSent ? ['SENT'] : []), 'CAME'], ...rows]),
    ...(knowsSent ? garbles : [` ${from} has finished with them, so only what came is known.`]),
  ];
  return [
    `It began on the link ${link} at ${seconds(events[0].t)} s, and ${state === 'open' ? 'has so far taken' : 'took'} ${duration(events[events.length - 1].t - events[0].t)}.`,
    '',
    ...(words.length > 0 ? table : ['No word has crossed.']),
    '',
    ...blockDetail(transaction, knowsSent),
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

function lamps(lines: number): string {
  return lines.toString(2).padStart(4, '0').replaceAll('0', '○').replaceAll('1', '●');
}

/** What stands beside the rail of the end that the event is about, and beside the other. */
function besideRails(event: SiteEvent, isUnsensed: boolean): [own: string, far: string] {
  if (event.type === 'sense') return [`${lamps(event.lines)} sensed`, ''];
  if (event.type !== 'select' && event.type !== 'handler') return ['', ''];
  const own = `${lamps(event.lines)}    ${event.word3}    ${event.pass}`;
  if (event.type === 'handler') return [own, ''];
  return [own, isUnsensed ? 'no signal' : `${lamps(event.sensed ?? event.lines)} sensed`];
}

function label(event: SiteEvent): string {
  if (event.type === 'word') return `word ${event.index}: ${hexDigits(event.word)}`;
  if (event.type === 'sense') return 'the lines change';
  if (event.type === 'dmp') return `DMP, ${plural(event.count, 'word')}`;
  if (event.type !== 'select' && event.type !== 'handler') return '';
  return event.step === 'request' ? `request ${REQUEST_WORDS[event.word3]}` : event.step;
}

/**
 * Each end's lines, PDT word 3 and pass stand beside its rail, on the rungs where they change. Beside the other is what
 * that senses.
 */
export function ladder({ events, serials, unsensedAt = [], from, to }: Transaction): string[] {
  const row = (time: string, left: string, middle: string, right: string): string =>
    ` ${time.padStart(8)}  ${left.padEnd(END_WIDTH)}${middle.padEnd(RUNG + 2)} ${right}`;
  const rungs = events.flatMap((event, at) => {
    if (!label(event) || !('cpu' in event)) return [];
    const [own, far] = besideRails(event, unsensedAt.includes(serials[at]));
    const left = event.cpu === from;
    return row(
      `+${(event.t - events[0].t) / 1000}`,
      left ? own : far,
      rung(label(event), event.type === 'handler' || event.type === 'sense' ? undefined : left),
      left ? far : own,
    );
  });
  const heads = 'LINES OPER PASS';
  return [
    row('us', heads, from + to.padStart(RUNG + 2 - from.length), heads),
    ...rungs,
    '',
    'Time runs down, in microseconds, and an arrow is a signal on the cable.',
    "LINES are that end's select lines 12 to 15, with ● for one that is raised.",
    'Across from them, "sensed" is how the other end received them.',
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
  const node = senderStillHolds(request) ? nodeAsSent(request) : headerOf(request)?.node;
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
    const place = cpu && nodesInUse(cpu).find((each) => each.node === nodeAsSent(hop) && each.at === 'away');
    return cpu && place ? nodeLines(state, cpu, place) : [];
  });
  return [...lines, 'It has not been acknowledged.', ...places.map((text) => `  ${text}`)];
}
