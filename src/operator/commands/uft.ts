import { hex } from '../../base/hex.js';
import { toCan, withoutAt } from '../../hardware/words.js';
import { symbolsOf } from '../../link/symbols.js';
import { OP } from '../../max/cpu.js';
import { largest } from '../../max/heap.js';
import { isUftWanted } from '../../site/requests.js';
import { namedUft, uftWords } from '../../site/ufts.js';
import type { Command } from '../language/command.js';
import { checkFile, fileName, uftOptions } from '../language/request.js';

const NAME = /^[A-Z][A-Z0-9$]{0,11}$/;

export const uft: Command = {
  names: ['uft'],
  guests: 'any',
  group: 'I/O',
  ordinaryIo: true,
  delayable: true,
  usage: ['uft NAME FILE [options=|array=] [position=|offset=]'],
  summary: 'Build a UFT that lasts, for requests that say uft=NAME',
  details:
    'The UFT lies in core, and NAME becomes a symbol for its address. On a CPU without MAX, its node follows it. It keeps its place on a disk from one request to the next.',
  examples: ['uft D DA position=100', 'uft C COR array=BUF offset=16'],
  parse(args) {
    const { cpu, seat } = args;
    const name = args.as({ what: 'a name of up to 12 letters and digits, the first a letter' }, (word) =>
      NAME.test(withoutAt(word)) ? withoutAt(word) : undefined,
    );
    const known = namedUft(cpu, name);
    if (known === undefined && symbolsOf(cpu).has(name))
      args.fail(`${name} is already a symbol of ${cpu.name}`);
    if (known === undefined && largest(cpu.free) < uftWords(cpu))
      args.fail(`${cpu.name} has too little free core for a UFT`);
    if (known !== undefined && isUftWanted(cpu, known))
      args.fail(`UFT ${name} is busy; "wait" for its requests to end before you build it again`);
    const token = fileName(args);
    const file = checkFile(args, cpu.tasks[OP], token);
    const settings = { file: toCan(file), options: 0, position: 0 };
    args.options(uftOptions(args, () => file, settings));
    return () => {
      args.apply({ do: 'uft', cpu: cpu.index, name, settings });
      seat.say(`${cpu.name}: UFT ${name} for ${file} is at ${hex(namedUft(cpu, name) ?? 0)}`);
    };
  },
};
