import { choice } from '../../formats/fields.js';
import { CORE_WORDS } from '../../hardware/core.js';
import type { Command } from '../command.js';
import { dumpCore, type Gloss, GLOSS_NAMES } from '../views/core.js';

const GLOSS = choice('how to gloss it', GLOSS_NAMES);

export const examine: Command = {
  names: ['examine', 'ex'],
  group: 'Core',
  usage: ['examine ADDRESS [WORDS] [text|can|decimal]'],
  summary: 'Show words of core, eight to a line',
  examples: ['examine #2000 16', 'examine PDT.LK1 15', 'examine L$BUSY'],
  parse(args) {
    const address = args.address();
    const counted = args.has({ what: 'a number of words' }) && !/^[a-z]/i.test(args.peek()?.text ?? '');
    const count = counted ? args.number('a number of words', 1, CORE_WORDS) : 1;
    const gloss: Gloss = args.has(GLOSS) ? args.oneOf(GLOSS.what, GLOSS_NAMES) : 'text';
    return () => {
      const { cpu, site, seat } = args;
      seat.examined = { cpu: cpu.index, address, t: site.nowNs, pc: cpu.tasks[cpu.shown].pc };
      seat.sayAll(dumpCore(cpu.core, address, count, gloss));
    };
  },
};

export const deposit: Command = {
  names: ['deposit', 'dep'],
  group: 'Core',
  usage: ['deposit ADDRESS WORD...'],
  summary: 'Store words, CAN names and text in core',
  details:
    'Text of odd length is filled with a blank. The tables are in core, so a deposit there changes what the CPU does.',
  examples: ['deposit #2000 1 2 @ABC "TEXT"', 'deposit BUF+4 -1'],
  parse(args) {
    const address = args.address();
    const words = args.words();
    return () => args.apply({ do: 'deposit', cpu: args.cpu.index, address, words });
  },
};
