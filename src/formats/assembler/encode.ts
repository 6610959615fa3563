// From an instruction's statement to its first word.
import { HOP_REACH, INDIRECT, Mode, type Opcode, operandWords, Instruction } from '../../hardware/opcodes.js';
import { isInProgram } from '../../hardware/program.js';
import { errorAt, type Statement } from './statement.js';
import type { SymbolTable } from './symbol-table.js';

function form(opcode: Opcode): string {
  const { mnemonic, fields, mode, targets, instruction } = opcode;
  const written = fields
    .map((field) => (field === 'b' && mode === Mode.Direct ? '[,index]' : `,${field}`))
    .join('');
  const operands = [
    ...(mode === Mode.Direct ? ['address'] : mode === Mode.Immediate ? ['value'] : []),
    ...(targets === 2
      ? ['equal', 'less']
      : targets === 1 || instruction === Instruction.Hop
        ? ['target']
        : []),
  ];
  return `${mnemonic}${written} ${operands.join(',')}`.trim();
}

function hopField(statement: Statement, symbols: SymbolTable): number {
  const [target] = [...statement.fields, ...statement.operands];
  const value = symbols.evaluate(target, statement);
  if (!isInProgram(value))
    throw errorAt(target, 'a HOP goes to a label of this program, or to $ with an offset');
  const distance = value.offset - (symbols.addresses.get(statement) ?? 0);
  if (distance < -HOP_REACH || distance >= HOP_REACH) {
    throw errorAt(
      target,
      `a HOP reaches from -${HOP_REACH} to ${HOP_REACH - 1} words, and this is ${distance}; use BRU`,
    );
  }
  return distance & (2 * HOP_REACH - 1);
}

export function checkShape(statement: Statement, opcode: Opcode): void {
  const { fields, operands, indirect, at } = statement;
  if (indirect && opcode.mode !== Mode.Direct) throw errorAt(at, `${opcode.mnemonic} has no indirect form`);
  const most = opcode.fields.length;
  const fits =
    opcode.instruction === Instruction.Hop
      ? fields.length + operands.length === 1
      : fields.length <= most &&
        fields.length >= most - (opcode.mode === Mode.Direct ? 1 : 0) &&
        operands.length === operandWords(opcode);
  if (!fits)
    throw errorAt(
      fields[most] ?? operands[Math.max(1, operandWords(opcode))] ?? at,
      `expected the form ${form(opcode)}`,
    );
}

export function firstWord(statement: Statement, opcode: Opcode, symbols: SymbolTable): number {
  if (opcode.instruction === Instruction.Hop) return (opcode.code << 8) | hopField(statement, symbols);
  let word = (opcode.code << 8) | (statement.indirect ? INDIRECT : 0);
  statement.fields.forEach((expression, at) => {
    const field = opcode.fields[at];
    const isIndex = field === 'b' && opcode.mode === Mode.Direct;
    const [what, most] =
      field === 'service' ? ['a service', 0xff] : isIndex ? ['an index register', 7] : [`field ${field}`, 15];
    const bits = symbols.constant(expression, statement, what, 0, most) << (field === 'a' ? 4 : 0);
    if (bits & opcode.zeros) throw errorAt(expression, `${opcode.mnemonic} needs an even register here`);
    word |= bits;
  });
  return word;
}
