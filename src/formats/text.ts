// The one reader of text files, however they were saved.
import { isUtf8 } from 'node:buffer';
import { LIMITS } from '../base/limits.js';
import { InputError } from '../base/problem.js';

export interface TextFile {
  file: string;
  lines: string[];
}

/** The encoding is guessed from this much, which is several lines of any deck or script. */
const SAMPLE_BYTES = 512;

/** Without a mark, UTF-16 shows itself by the zero half of each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at & 1] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Windows-1252 that is also UTF-8 by chance: an accented letter and then punctuation, as at the end of “CAFÉ”. */
const LETTER_AND_PUNCTUATION = /^[\xc4-\xf4][\x85\x91-\x97\xa0\xab\xae\xbb]+$/;

function fromWindows1252(bytes: Uint8Array): string {
  // Unless it is streaming, Node 20 takes Windows-1252 for Latin-1 and loses the typographic quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Windows-1252, or UTF-8 into which some bytes of it have strayed. */
function decodeMixed(bytes: Buffer): string {
  const legacy = fromWindows1252(bytes);
  let [text, done, hasUtf8] = ['', 0, false];
  for (const { 0: found, index } of bytes.toString('latin1').matchAll(UTF8_SEQUENCE)) {
    const sequence = bytes.subarray(index, index + found.length);
    if (!isUtf8(sequence)) continue;
    hasUtf8 ||= !LETTER_AND_PUNCTUATION.test(found);
    text += legacy.slice(done, index) + sequence.toString();
    done = index + found.length;
  }
  return hasUtf8 ? text + legacy.slice(done) : legacy;
}

export function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return decodeMixed(buffer.subarray(marked ? 3 : 0));
}

/** The last line needs no newline. Byte-order marks and the Ctrl-Z that ends a DOS file are dropped. */
export function splitText(text: string, file: string): TextFile {
  const lines = text.replace(/^\uFEFF+/, '').split(text.includes('\r') ? /\r\n|\r|\n/ : '\n');
  if (lines.at(-1) === '') lines.pop();
  const last = lines.pop()?.replace(/(?<!\x1a)\x1a+$/, '');
  if (last !== undefined && (last !== '' || !text.slice(-3).includes('\x1a'))) lines.push(last);
  const long = lines.findIndex((line) => line.length > LIMITS.lineCharacters);
  if (long >= 0) {
    const message = `this line is over the limit of ${LIMITS.lineCharacters} characters`;
    throw new InputError({ file, line: long + 1, message });
  }
  if (text.includes('\0')) {
    const line = lines.findIndex((each) => each.includes('\0'));
    const message = 'a zero byte: this is not text in UTF-8, UTF-16 or Windows-1252';
    throw new InputError({ file, line: line + 1, column: lines[line].indexOf('\0') + 1, message });
  }
  return { file, lines };
}

export function readText(bytes: Uint8Array, file: string): TextFile {
  return splitText(decode(bytes), file);
}
