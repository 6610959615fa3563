import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readText } from '../../src/formats/text.js';
import { operate, refusal } from '../support/operator.js';

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const SAVED = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => utf16be(`\ufeff${text}`),
  'UTF-16LE with no mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE with no mark': utf16be,
  'Windows-1252': (text) => Buffer.from(text.replace('“', '\x93').replace('”', '\x94'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
};

describe.each(Object.entries(SAVED))('text saved as %s', (_, save) => {
  test('reads the same', () => {
    expect(readText(save('“café”\n\n\tend\n'), 'f').lines).toEqual(['“café”', '', '\tend']);
  });

  test('serves as a deck, a script, a program and cards', () => {
    const files = {
      'é s.mlk': save('* café\nWRITE\u00a0lp\t“Hi”\nattach CR cards\ncopy CR LP\nload p.asm\nwait 1s\n'),
      'p.asm': save(readFileSync('scenarios/programs/hello.asm', 'utf8')),
      cards: save('A CARD\n'),
    };
    const op = operate({ deck: save('cpu\u00a0a,max\ndevice\tlp,printer\nDevice CR Reader\n'), files });
    expect(op.do('do "é s.mlk"').printed).toEqual(['Hi', 'A CARD', 'HELLO, WORLD']);
  });
});

test('a binary file and an endless line are refused by line', () => {
  expect(refusal(() => readText(Buffer.from('some text\nmore\0'), 'f')).message).toMatch(/^f:2: .*not text/);
  expect(refusal(() => readText(Buffer.from(`\n${'x'.repeat(65_537)}`), 'f')).message).toMatch(
    /^f:2: .*limit of 65536 characters/,
  );
});

test.each([
  ['do big', 64],
  ['attach MT1 big', 256],
  ['attach DA big', 16],
])('%s is refused at once over %i MB', (command, limit) => {
  const op = operate({ files: { big: '' } });
  truncateSync(join(op.folder, 'big'), limit * 2 ** 20 + 1);
  expect(op.refuses(command).message).toContain(`over the limit of ${limit} MB`);
});
