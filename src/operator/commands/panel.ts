import { NOBODY } from '../../max/cpu.js';
import type { Command } from '../language/command.js';
import { codeLines, nextInstruction } from '../views/processor.js';

/** As many as core could hold. */
const MOST_INSTRUCTIONS = 65_536;
const REGISTERS = ['PC', ...Array.from({ length: 15 }, (_, at) => `R${at + 1}`)];

export const disassemble: Command = {
  names: ['disassemble', 'dis'],
  guests: 'any',
  group: 'Core',
  isAction: false,
  delayable: true,
  usage: ['disassemble [ADDRESS [INSTRUCTIONS]]'],
  summary: 'Show core as code, with labels',
  details: 'It starts at the program counter unless given an address.',
  examples: ['disassemble', 'disassemble #2000 4'],
  parse(args) {
    const { cpu } = args;
    const from = args.has({ what: 'an address' }) ? args.address() : cpu.tasks[cpu.shown].pc;
    const count = args.has({ what: 'a number of instructions' })
      ? args.number('a number of instructions', 1, MOST_INSTRUCTIONS)
      : 8;
    return () => args.seat.sayAll(codeLines(cpu, from, count));
  },
};

export const switches: Command = {
  names: ['switches'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  usage: ['switches WORD'],
  summary: "Set the panel's 16 switches, which a program reads as R0",
  examples: ['switches #8001'],
  parse(args) {
    const word = args.word();
    return () => args.apply({ do: 'switches', cpu: args.cpu.index, word });
  },
};

export const register: Command = {
  names: ['register'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  usage: ['register R1...R15|PC WORD'],
  summary: 'Set a register of the task that the panel shows',
  examples: ['register R3 #2000'],
  parse(args) {
    const index = REGISTERS.indexOf(args.oneOf('R1 to R15, or PC', REGISTERS));
    const word = args.word();
    return () =>
      args.apply({ do: 'register', cpu: args.cpu.index, register: index === 0 ? 'pc' : index, word });
  },
};

export const single: Command = {
  names: ['single'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  usage: ['single [N]'],
  summary: 'Halt, and execute one instruction or N',
  details: 'No virtual time passes, so I/O that the program starts goes on only when the CPU runs again.',
  examples: ['single', 'single 10'],
  parse(args) {
    const { cpu, seat } = args;
    const count = args.has({ what: 'a number of instructions' })
      ? args.number('a number of instructions', 1, MOST_INSTRUCTIONS)
      : 1;
    if (cpu.current === NOBODY || cpu.state === 'faulted')
      return () => seat.say(`${cpu.name}: no program is ready to run`, 'warn');
    return () => {
      args.apply({ do: 'single', cpu: cpu.index, count });
      seat.say(`${cpu.name}: ${cpu.tasks[cpu.shown].name} is at ${nextInstruction(cpu)}`);
    };
  },
};
