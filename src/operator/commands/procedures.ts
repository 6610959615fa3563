import { columns } from '../../base/layout.js';
import { LIMITS } from '../../base/limits.js';
import { InputError } from '../../base/problem.js';
import { enquote } from '../../formats/tokens.js';
import type { Args } from '../language/args.js';
import type { Command } from '../language/command.js';
import { parseCondition } from '../language/conditions.js';
import { valueOfToken } from '../language/names.js';
import type { Origin } from '../seat/seat.js';

const MOST_TURNS = Number.MAX_SAFE_INTEGER;

function blockOf({ origin, verb }: Args): NonNullable<Origin['block']> {
  if (origin.block) return origin.block;
  throw new InputError(`"${verb}" opens a block, so it must be written out, with its "end"`);
}

export const set: Command = {
  names: ['set'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  namesFiles: true,
  steers: true,
  usage: ['set NAME VALUE', 'set NAME char=CODE', 'set'],
  summary: 'Make ${NAME} stand for a word or a piece of text',
  details:
    'The name lasts for the rest of the session. With char= it stands for the one character that has that code, such as 10 for a newline. "set" alone lists the names.',
  examples: ['set FAR MONTY', 'set LINE "A; B"', '${FAR}: write LP ${LINE}'],
  parse(args) {
    const { seat } = args;
    if (!args.has({ what: 'a name' }))
      return () =>
        seat.sayAll(
          seat.names.size > 0
            ? columns(
                [...seat.names].map(([name, { text, quoted }]) => [name, quoted ? enquote(text) : text]),
              )
            : ['No name is set.'],
        );
    const name = args.as({ what: 'a name: a letter or _, then letters, digits and _' }, (word) =>
      /^[A-Z_]\w*$/.test(word) ? word : undefined,
    );
    const value = args.keyword('char=')
      ? { text: String.fromCodePoint(args.number('a character code', 0, 0x10ffff)), quoted: true }
      : valueOfToken(args.take({ what: 'a word, or "TEXT" in quotes' }));
    if (value.text.length > LIMITS.lineCharacters)
      args.fail(`a value is limited to ${LIMITS.lineCharacters} characters`);
    return () => void seat.names.set(name, value);
  },
};

export const echo: Command = {
  names: ['echo'],
  guests: 'any',
  group: 'Scripts',
  steers: true,
  usage: ['echo TEXT'],
  summary: 'Print a line',
  examples: ['echo "The link is back."'],
  parse(args) {
    const line = args.restAsText();
    return () => args.seat.say(line);
  },
};

export const repeat: Command = {
  names: ['repeat'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  steers: true,
  usage: ['repeat [N]'],
  summary: 'Do the lines up to "end" N times',
  details: 'With no N, it repeats until a line fails, or until Esc or a signal stops it.',
  examples: ['repeat 3\nwrite LP "AGAIN"\nend'],
  parse(args) {
    const turns = args.has({ what: 'a number of times' })
      ? args.number('a number of times', 0, MOST_TURNS)
      : Infinity;
    return () => (turns > 0 || args.origin.block ? blockOf(args)('body', turns) : undefined);
  },
};

export const ifCommand: Command = {
  names: ['if', 'else', 'end'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  steers: true,
  usage: ['if CONDITION', 'else', 'end'],
  summary: 'Do the lines up to "else" or "end" only if something is so',
  details: 'A condition is whatever may follow "expect".',
  examples: ['if finding lkt-down BOSS\nstart LKT\nelse\necho LKT is up\nend'],
  parse(args) {
    if (args.verb !== 'if')
      args.fail(`this "${args.verb}" has no "if"${args.verb === 'end' ? ' or "repeat"' : ''} before it`);
    const condition = parseCondition(args);
    return () => blockOf(args)(condition.test(args.state).holds ? 'body' : 'otherwise');
  },
};
