// What a log entry's events mean: its eight words, its block and its steps.
import { wordsToBytes } from '../../base/bytes.js';
import { hex } from '../../base/hex.js';
import { plural } from '../../base/plural.js';
import { describeStatus, STATUS } from '../../hardware/devices/status.js';
import type { DmpEvent } from '../../hardware/events.js';
import { CAN_INITIAL, fromCan, WORD_MASK } from '../../hardware/words.js';
import type { HandlerEvent, HandshakeStep } from '../../link/events.js';
import { OPERATION } from '../../link/tables.js';
import { movesData, OPTION_BIT, serviceOf } from '../../max/services.js';
import type { SiteEvent } from '../../site/events.js';
import { happening, preview, serviceName } from '../narration/events.js';
import type { Entry, Transaction } from './entry.js';

/** What an originator asks to send, by its operation. */
export const REQUEST_WORDS: Record<number, string> = {
  [OPERATION.sendIo]: 'I/O',
  [OPERATION.sendAck]: 'ack',
  [OPERATION.sendCore]: 'core',
};

export interface Header {
  rex: number;
  count: number;
  node: number;
  status: number;
  file: number;
  options: number;
  position: number;
  length: number;
}

export function headerOf({ events }: Entry): Header | undefined {
  const words = events.find((event) => event.type === 'header')?.words;
  if (!words) return undefined;
  const [rex, count, node, status, file, options, position, length] = words;
  return { rex, count, node, status, file, options, position, length };
}

export function blockOf({ events }: Entry): DmpEvent | undefined {
  return events.find((event) => event.type === 'dmp');
}

/** The name before the handler moved its initial forward. */
export function unshifted(file: number): string {
  return fromCan((file - CAN_INITIAL) & WORD_MASK);
}

/** How many bytes it moves, if it is a read or a write whose eight words have crossed. */
export function bytesOf(entry: Entry): number | undefined {
  const header = headerOf(entry);
  if (entry.is === 'note' || !header || !movesData(header.rex)) return undefined;
  return entry.operation === OPERATION.sendAck ? header.length : header.count;
}

/** The start of its block, as text in quotes or as words in hex. It is empty if no block has crossed. */
export function dataOf(entry: Entry): string {
  const block = blockOf(entry);
  return block ? blockPreview(block, bytesOf(entry) ?? 0) : '';
}

export function metMasterClear({ events }: Transaction): boolean {
  return events.some((event) => 'step' in event && event.step === 'clear');
}

function blockPreview({ head, count }: DmpEvent, bytes: number): string {
  const text = preview(wordsToBytes(head).slice(0, bytes));
  return count > head.length && !text.endsWith('...') ? `${text} ...` : text;
}

/** Whether a core transfer named an unknown array, which shows in its having ended with no block. */
export function missedArray(transaction: Transaction, header: Header): boolean {
  return (
    transaction.operation === OPERATION.sendCore &&
    transaction.state === 'done' &&
    header.count > 0 &&
    !blockOf(transaction)
  );
}

export function isError(entry: Entry): boolean {
  if (entry.is === 'note') return ['warn', 'error'].includes(happening(entry.events[0])?.[1] ?? '');
  const header = headerOf(entry);
  if (entry.state === 'broken' || entry.lost) return true;
  if (!header) return false;
  return entry.operation === OPERATION.sendAck
    ? (header.status & STATUS.error) !== 0
    : missedArray(entry, header);
}

export function rexInWords(rex: number): string {
  return serviceName(serviceOf(rex)) + (rex & OPTION_BIT ? ', quick return' : '');
}

/** What one of the eight words is, and what this value of it means. `index` counts from 1. */
export function explainWord(operation: number, index: number, word: number): [name: string, meaning: string] {
  const core = operation === OPERATION.sendCore;
  const explanations: [string, string][] = [
    ['REX', rexInWords(word)],
    ['count', plural(word, 'byte')],
    ['node', `its address in the CPU that issued the REX`],
    ['UFT 1 status', describeStatus(word)],
    ['UFT 2 name', `CAN ${fromCan(word)}, which is ${unshifted(word)} moved one forward`],
    core
      ? ['UFT 3 array', `CAN ${fromCan(word)}`]
      : ['UFT 3 options', word ? 'passed to the device' : 'none'],
    core ? ['UFT 4 offset', plural(word, 'word')] : ['UFT 4 position', String(word)],
    ['UFT 5 length', plural(word, 'byte')],
  ];
  return explanations[index - 1] ?? ['extra', 'beyond the eight'];
}

export const STEP_WORDS: Record<HandshakeStep, string> = {
  request: 'requests',
  grant: 'grants',
  yield: 'is slave: postpones its own request, and grants',
  send: 'starts register I/O',
  receive: 'is ready for the eight words',
  ready: 'has the eight words, and drops line 12',
  terminate: 'terminates',
  clear: 'is master cleared',
};

function stepInWords({ step, word3, lines, sensed, pass }: HandlerEvent): string {
  const asSensed = sensed === undefined ? '' : `, sensed as ${sensed}`;
  return `${STEP_WORDS[step]}${step === 'request' ? ` ${REQUEST_WORDS[word3]}` : ''} (lines ${lines}${asSensed}, pass ${pass})`;
}

function eventInWords(transaction: Transaction, event: SiteEvent): string | undefined {
  if (event.type === 'select' || event.type === 'handler') return stepInWords(event);
  if (event.type === 'sense') return `senses lines ${event.lines}`;
  if (event.type === 'dmp') return `DMP of ${plural(event.count, 'word')}`;
  if (event.type !== 'word') return undefined;
  const [name, meaning] = explainWord(transaction.operation, event.index, event.word);
  return `word ${event.index} ${hex(event.word)} ${name}: ${meaning}`;
}

export interface Step {
  t: number;
  who: string;
  text: string;
}

/** A transaction's steps, one to a line. */
export function stepsOf(entry: Entry): Step[] {
  if (entry.is === 'note') return [];
  return entry.events.flatMap((event) => {
    const text = eventInWords(entry, event);
    return text && 'cpu' in event ? { t: event.t, who: event.cpu, text } : [];
  });
}
