// What may go into one cell of the screen. Anything that is not exactly one cell wide would shift the borders.

import { ASCII } from '../../base/ascii.js';
import { cellsWide } from './blessed-private.js';

const UNSAFE =
  /[\p{C}\p{M}\p{Zl}\p{Zp}\p{Extended_Pictographic}\p{Script=Arabic}\p{Script=Hebrew}\u1160-\u11ff\u2e80-\ud7ff]/u;

/** The charts draw in Braille: two columns of four dots. 0x1b masks the upper four dots, and 0xe4 the lower. */
function dotsInAscii(character: string): string {
  const dots = character.charCodeAt(0);
  return dots & 0x1b ? (dots & 0xe4 ? ':' : "'") : '.';
}

export function cellFor(character: string, asciiOnly: boolean): string {
  if (character >= ' ' && character <= '~') return character;
  if (!asciiOnly && character in ASCII) return character;
  if (character === '\t' || character === '\u00a0') return ' ';
  if (character >= '\u2800' && character <= '\u28ff') return asciiOnly ? dotsInAscii(character) : character;
  if (asciiOnly) return ASCII[character] ?? '?';
  return !UNSAFE.test(character) && cellsWide(character) === 1 ? character : '?';
}

/** Whether the locale promises UTF-8. The first of these variables that is set decides. */
export function hasUnicode(env: NodeJS.ProcessEnv): boolean {
  return /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '') || process.platform === 'win32';
}
