// Narrowing the traffic log. Every word of a filter must match.
import { InputError, nearMiss } from '../../base/problem.js';
import { parseNumber } from '../../formats/tokens.js';
import { fromCan, isCanName, withoutAt } from '../../hardware/words.js';
import { OPERATION } from '../../link/tables.js';
import type { Site } from '../../site/site.js';
import type { SiteParts } from '../../site/state.js';
import { headerOf, isError, unshifted } from './decode.js';
import type { Entry } from './entry.js';

/** `namesNode` is set on a filter that may tell the members of one fold apart, by their nodes. */
export type Filter = ((entry: Entry) => boolean) & { namesNode?: boolean };

const ofKind =
  (operation: number): Filter =>
  (entry) =>
    entry.is === 'transaction' && entry.operation === operation;

const KEYWORDS: Record<string, Filter> = {
  IO: ofKind(OPERATION.sendIo),
  ACK: ofKind(OPERATION.sendAck),
  CORE: ofKind(OPERATION.sendCore),
  NOTE: (entry) => entry.is === 'note',
  ERROR: isError,
};

export function involves(entry: Entry, cpu: string): boolean {
  const [first] = entry.events;
  return entry.is === 'transaction'
    ? entry.from === cpu || entry.to === cpu
    : 'cpu' in first && first.cpu === cpu;
}

function forDevice(name: string): Filter {
  return (entry) => {
    const [first] = entry.events;
    const file = headerOf(entry)?.file;
    return file === undefined
      ? first.type === 'device' && first.device === name
      : fromCan(file) === name || unshifted(file) === name;
  };
}

function termFor(word: string, { cpus, cables }: SiteParts): Filter {
  const link = cables.find(({ name }) => name === word || name.split('-').reverse().join('-') === word)?.name;
  if (link) return ({ events: [first] }) => 'link' in first && first.link === link;
  if (cpus.some(({ name }) => name === word)) return (entry) => involves(entry, word);
  if (Object.hasOwn(KEYWORDS, word)) return KEYWORDS[word];
  const node = /^(#|0X)/.test(word) ? parseNumber(word) : undefined;
  if (node !== undefined) return (entry) => headerOf(entry)?.node === node;
  if (isCanName(withoutAt(word))) return forDevice(withoutAt(word));
  const choices = [
    ...[...cables, ...cpus].map(({ name }) => name),
    ...Object.keys(KEYWORDS).map((each) => each.toLowerCase()),
  ];
  const near = nearMiss(word, choices);
  throw new InputError(
    near ? `did you mean ${near}?` : 'try a link, CPU, device, #node, io, ack, core, note or error',
  );
}

/** `!` before a word inverts it. */
export function parseFilter(text: string, site: Site): Filter {
  const terms = (
    text
      .toUpperCase()
      .replace(/\b(LINK|CPU|DEVICE|KIND|NODE)[=:]/g, '')
      .replace('I/O', 'IO')
      .match(/[^\s,]+/g) ?? []
  ).map((word): Filter => {
    const term = termFor(word.replace(/^!/, ''), site.quickState);
    return word.startsWith('!') ? (entry) => !term(entry) : term;
  });
  return Object.assign((entry: Entry) => terms.every((term) => term(entry)), {
    namesNode: /#|0x/i.test(text),
  });
}
