// Where a script's blocks begin and end. That is settled by the lines as they are written, before any name is put in.
import { LIMITS } from '../../base/limits.js';
import { InputError } from '../../base/problem.js';
import type { TextFile } from '../../formats/text.js';

/** The indexes of a block's `else` and `end` among the lines of its script. */
export interface Block {
  else?: number;
  end: number;
}

/**
 * Finds the word that opens, divides or ends a block, after any CPU prefix, and the first character of whatever follows
 * it. Such a word before a colon is the name of a CPU instead.
 */
const BLOCK_WORD = /^\s*(?:(?:[\w${}]|:-)+\s*:\s*)?(repeat|if|else|end)(?=[\s,;]|$)(?!\s*:)\s*([^\s;]?)/i;

export function opensBlock(line: string): boolean {
  // Most lines of a long script can be told by their first letter, unless that may begin the name of a CPU.
  const first = line.charAt(0);
  if (first >= 'a' && first !== 'r' && first !== 'i' && first <= 'z' && !line.includes(':')) return false;
  return /^[ri]/i.test(BLOCK_WORD.exec(line)?.[1] ?? '');
}

/** Whether these lines leave a block open. */
export function isUnfinished(lines: readonly string[]): boolean {
  const words = lines.map((line) => BLOCK_WORD.exec(line)?.[1].toLowerCase());
  return lines.filter(opensBlock).length > words.filter((word) => word === 'end').length;
}

/** Adds the block that opens at this index, and all those inside it. */
export function findBlocks(
  { file, lines, firstLine = 1 }: TextFile & { firstLine?: number },
  first: number,
  blocks: Map<number, Block>,
): void {
  const refuse = (index: number, message: string): never => {
    throw new InputError({ file, line: firstLine + index, message });
  };
  const open: { at: number; word: string; else?: number }[] = [];
  for (let index = first; index < lines.length; index++) {
    const [, word, extra] = BLOCK_WORD.exec(lines[index].toLowerCase()) ?? [];
    if (word === 'repeat' || word === 'if') {
      if (open.push({ at: index, word }) > LIMITS.blockNesting)
        refuse(index, `blocks are limited to a nesting of ${LIMITS.blockNesting}`);
    } else if (word) {
      const inner = open[open.length - 1];
      if (extra) refuse(index, `"${word}" stands alone on its line`);
      if (word === 'else' && (inner.word !== 'if' || inner.else !== undefined))
        refuse(index, 'this "else" has no "if" of its own');
      if (word === 'else') inner.else = index;
      else blocks.set(inner.at, { else: open.pop()?.else, end: index });
      if (open.length === 0) return;
    }
  }
  const { at, word } = open[open.length - 1];
  refuse(at, `this "${word}" is never closed by an "end"`);
}
