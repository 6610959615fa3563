// Words back into source. Assembling the text gives the same words again.
import { hex } from '../../base/hex.js';
import { hopDistance, INDIRECT, Instruction, Mode, opcodeOf, operandWords } from '../../hardware/opcodes.js';
import { WORD_MASK } from '../../hardware/words.js';

export interface Disassembled {
  words: number[];
  /** Without a label of its own. */
  text: string;
}

const MNEMONIC_WIDTH = 11;

/** `wordAt` gives undefined past the end of what there is. A word that is no instruction comes back as a DFC. */
export function disassemble(
  wordAt: (address: number) => number | undefined,
  address: number,
  labels: ReadonlyMap<number, string>,
): Disassembled {
  const word = wordAt(address) ?? 0;
  const line = (verb: string, operands: string[], words = [word]): Disassembled => ({
    words,
    text: `${verb.padEnd(MNEMONIC_WIDTH - 1)} ${operands.join(',')}`.trimEnd(),
  });
  const data = line('DFC', [hex(word)]);
  const opcode = opcodeOf(word);
  if (!opcode) return data;
  const { mnemonic, mode, instruction } = opcode;
  if (instruction === Instruction.Hop) {
    const distance = hopDistance(word);
    const relative = distance === 0 ? '$' : `$${distance > 0 ? '+' : ''}${distance}`;
    return line(mnemonic, [labels.get((address + distance) & WORD_MASK) ?? relative]);
  }
  if (opcode.fields.length === 0 && word & 0xff) return data;

  const operands = Array.from({ length: operandWords(opcode) }, (_, at) => wordAt(address + 1 + at));
  if (!operands.every((operand) => operand !== undefined)) return data;
  const direct = mode === Mode.Direct;
  const fields = opcode.fields.flatMap((field) => {
    if (field === 'service') return hex(word & 0xff, 2);
    if (field === 'a') return (word >> 4) & 15;
    return direct ? word & 7 || [] : word & 15;
  });
  const verb = [mnemonic + (direct && word & INDIRECT ? '*' : ''), ...fields].join(',');
  return line(
    verb,
    operands.map((operand) => labels.get(operand) ?? hex(operand)),
    [word, ...operands],
  );
}
