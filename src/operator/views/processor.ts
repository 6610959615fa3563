// A CPU's registers and code.
import { hex, hexDigits } from '../../base/hex.js';
import { disassemble, type Disassembled } from '../../formats/assembler/disassemble.js';
import { listingLine } from '../../formats/assembler/listing.js';
import { peek } from '../../hardware/core.js';
import { WORD_MASK } from '../../hardware/words.js';
import { labelsOf } from '../../link/symbols.js';
import { contains } from '../../max/heap.js';
import { registersOf } from '../../site/report.js';
import type { SiteCpu } from '../../site/state.js';

function instructionAt(cpu: SiteCpu, address: number, labels: Map<number, string>): Disassembled {
  if (!cpu.max && address === cpu.tables.linkEntry)
    return { words: [cpu.core[address]], text: '(the handler queues the request)' };
  return disassemble((at) => peek(cpu.core, at), address, labels);
}

/** `count` instructions from an address. An arrow marks the program counter. */
export function codeLines(cpu: SiteCpu, from: number, count: number): string[] {
  const labels = labelsOf(cpu);
  const { pc, program } = cpu.tasks[cpu.shown];
  const lines: string[] = [];
  for (let address = from; lines.length < count;) {
    const { words, text } = instructionAt(cpu, address, labels);
    lines.push(
      `${program && address === pc ? '>' : ' '} ${listingLine(address, words, `${(labels.get(address) ?? '').padEnd(7)} ${text}`)}`,
    );
    address = (address + words.length) & WORD_MASK;
  }
  return lines;
}

/** The next instruction and where it is, as in "LOOP+2 ADM,3 SUM". */
export function nextInstruction(cpu: SiteCpu): string {
  const labels = labelsOf(cpu);
  const { pc, body } = cpu.tasks[cpu.shown];
  const inside = body !== null && contains(body, pc);
  const nearest = [...labels.keys()].reduce(
    (best, at) => (at === pc || (inside && at >= body.address && at < pc) ? Math.max(best, at) : best),
    -1,
  );
  const place = nearest < 0 ? hex(pc) : `${labels.get(nearest)}${pc > nearest ? `+${pc - nearest}` : ''}`;
  return `${place}  ${instructionAt(cpu, pc, labels).text.replace(/ +/g, ' ')}`;
}

export function registerRows(cpu: SiteCpu): [low: string, high: string] {
  const words = registersOf(cpu).map((word) => hexDigits(word));
  return [`R0-7  ${words.slice(0, 8).join(' ')}`, `R8-15 ${words.slice(8).join(' ')}`];
}

export function registersTable(cpu: SiteCpu): string[] {
  const { name, pc, program } = cpu.tasks[cpu.shown];
  return [
    program ? `${name} is at ${hex(pc)}: ${nextInstruction(cpu)}` : `${cpu.name} has no program.`,
    ...registerRows(cpu),
  ];
}

export function registerLine(cpu: SiteCpu, register: number | 'pc'): string {
  const { pc, program } = cpu.tasks[cpu.shown];
  if (register === 'pc') return `PC  ${hex(pc)}${program ? `  ${nextInstruction(cpu)}` : ''}`;
  const word = registersOf(cpu)[register];
  return `R${register}  ${hex(word)}  ${(word << 16) >> 16}`;
}
