// Records travel as strings with one character, 0-255, to a byte. Strings are immutable and compact, so
// checkpoints can share them.
import { isUtf8 } from 'node:buffer';

export type Bytes = string;

export function textToBytes(text: string): Bytes {
  return Buffer.from(text, 'utf8').toString('latin1');
}

/** What the bytes say, with a full stop for everything that would control a terminal or break a line. */
export function bytesToText(bytes: Bytes): string {
  if (/^[ -~]*$/.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  if (!isUtf8(buffer)) return bytes.replace(/[^ -~]/g, '.');
  return buffer.toString('utf8').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '.');
}

/** The record without the blanks and zeros that fill out a card or a sector. */
export function withoutFill(record: Bytes): Bytes {
  let end = record.length;
  while (end > 0 && (record[end - 1] === ' ' || record[end - 1] === '\0')) end--;
  return record.slice(0, end);
}

export function bytesToHex(bytes: Bytes): string {
  return Buffer.from(bytes, 'latin1').toString('hex');
}

export function hexToBytes(digits: string): Bytes {
  return Buffer.from(digits, 'hex').toString('latin1');
}

/** Left byte first. An odd last word is filled with a blank. */
export function bytesToWords(bytes: Bytes): number[] {
  const even = bytes.length % 2 ? `${bytes} ` : bytes;
  const words: number[] = [];
  for (let at = 0; at < even.length; at += 2)
    words.push((even.charCodeAt(at) << 8) | even.charCodeAt(at + 1));
  return words;
}

export function wordsToBytes(words: readonly number[]): Bytes {
  return words.map((word) => String.fromCharCode(word >> 8, word & 0xff)).join('');
}
