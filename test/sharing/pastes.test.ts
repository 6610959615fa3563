import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pastes } from '../../src/sharing/pastes.js';
import { MOST_PASTED_CHARACTERS } from '../../src/sharing/protocol.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** What is handed on, when the terminal gives these pieces and then falls quiet. */
function handedOn(...pieces) {
  const handed = [];
  const pastes = new Pastes({
    typed: (keys) => handed.push({ typed: keys }),
    pasted: (keys) => handed.push({ pasted: keys }),
    overlong: () => handed.push('overlong'),
  });
  for (const piece of pieces) pastes.feed(piece);
  vi.runAllTimers();
  return handed;
}

test('keys go on one by one', () => {
  expect(handedOn('a', '\x1b[A')).toEqual([{ typed: 'a' }, { typed: '\x1b[A' }]);
});

test('a marked paste goes on whole, wherever its end mark is cut, and keys follow it', () => {
  const paste = '\x1b[200~halt\rrun\x1b[201~';
  for (let cut = 6; cut < paste.length; cut++)
    expect(handedOn(paste.slice(0, cut), paste.slice(cut), '\r')).toEqual([
      { pasted: paste },
      { typed: '\r' },
    ]);
});

test('a paste with no marks, or no end, goes on whole when the terminal falls quiet', () => {
  const piece = 'halt\r'.repeat(200);
  expect(handedOn(piece, piece, 'run\r')).toEqual([{ pasted: `${piece}${piece}run\r` }]);
  expect(handedOn('\x1b[200~halt')).toEqual([{ pasted: '\x1b[200~halt' }]);
});

test('none of a paste goes on if it is one character too long', () => {
  const longest = 'x'.repeat(MOST_PASTED_CHARACTERS);
  expect(handedOn(longest)).toEqual([{ pasted: longest }]);
  expect(handedOn(longest, 'x')).toEqual(['overlong']);
  expect(handedOn('\x1b[200~', longest, 'halt\r', '\x1b[201~')).toEqual(['overlong']);
});
