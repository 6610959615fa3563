import { choice } from '../../formats/fields.js';
import { CORE_WORDS } from '../../hardware/core.js';
import type { Command } from '../language/command.js';
import { dumpCore, type Gloss, GLOSS_NAMES } from '../views/core.js';
import { registerLine } from '../views/processor.js';

const GLOSS = choice('how to gloss it', GLOSS_NAMES);

export const examine: Command = {
  names: ['examine', 'ex', 'e'],
  guests: 'any',
  group: 'Core',
  isAction: false,
  delayable: true,
  usage: ['examine ADDRESS [WORDS] [text|can|decimal]', 'examine LOW-HIGH', 'examine PC|R0...R15'],
  summary: 'Show words of core, eight to a line',
  details:
    '"e #2000-#2010" shows a range. When the second number is the smaller, as in BUF+9-4, it is subtracted.',
  examples: ['examine #2000 16', 'examine PDT.LK1 15', 'e #2000-#2010', 'e R2'],
  parse(args) {
    const register = args.register();
    if (register !== undefined) return () => args.seat.say(registerLine(args.cpu, register));
    const { address, count: ranged } = args.range() ?? { address: args.address(), count: 0 };
    const counted =
      !ranged && args.has({ what: 'a number of words' }) && !/^[a-z]/i.test(args.peek()?.text ?? '');
    const count = counted ? args.number('a number of words', 1, CORE_WORDS) : ranged || 1;
    const gloss: Gloss = args.has(GLOSS) ? args.oneOf(GLOSS.what, GLOSS_NAMES) : 'text';
    return () => {
      const { cpu, site, seat } = args;
      seat.examined = { cpu: cpu.index, address, t: site.nowNs, pc: cpu.tasks[cpu.shown].pc };
      seat.sayAll(dumpCore(cpu.core, address, count, gloss));
    };
  },
};

export const deposit: Command = {
  names: ['deposit', 'dep', 'd'],
  guests: 'any',
  group: 'Core',
  judged: true,
  mayPatch: true,
  delayable: true,
  partInCure: 'stores',
  usage: ['deposit ADDRESS WORD...', 'deposit PC|R1...R15 WORD'],
  summary: 'Store words, CAN names and text in core',
  details:
    'Text of odd length is padded with a blank. The CPU keeps its tables in core, so a deposit into one changes what the CPU does.',
  examples: ['deposit #2000 1 2 @ABC "TEXT"', 'deposit BUF+4 -1'],
  parse(args) {
    const register = args.register();
    if (register === 0) args.fail('R0 is the switches; set them with "switches"');
    if (register !== undefined) {
      const word = args.word();
      return () => args.apply({ do: 'register', cpu: args.cpu.index, register, word });
    }
    const address = args.address();
    const words = args.words();
    return () => args.apply({ do: 'deposit', cpu: args.cpu.index, address, words });
  },
};
