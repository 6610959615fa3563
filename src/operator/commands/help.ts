import { listOf } from '../../base/problem.js';
import type { Command } from '../language/command.js';
import type { Seat } from '../seat/seat.js';
import { allTerms, glossaryPage, termLines, termsFor, wordsOfTerm } from '../views/glossary.js';
import { briefCommandList, commandHelp, commandList } from '../views/help.js';
import { findingsPage, protocolPage } from '../views/reference.js';

const PAGES: Record<string, (seat: Seat) => string[]> = {
  commands: ({ session }) => commandList(session.commands),
  keys: ({ screen }) => screen?.keyHelp() ?? ['The keys belong to the console; press F1 there.'],
  protocol: protocolPage,
  glossary: glossaryPage,
  findings: findingsPage,
};

/** A word may be both a command and a term of the glossary, as REX is. Then both are given. */
function explanationOf(topic: string, seat: Seat): string[] {
  if (Object.hasOwn(PAGES, topic)) return PAGES[topic](seat);
  const command = seat.session.byName.get(topic);
  return [...(command ? commandHelp(command) : []), ...termsFor(topic).flatMap(termLines)];
}

export const help: Command = {
  names: ['help', '?'],
  guests: 'any',
  group: 'Looking',
  usage: ['help [COMMAND|WORD|TOPIC]'],
  summary: 'List the commands, or explain a command or a word',
  details: `A word is any of the glossary's, or a kind of alarm or fault. The topics are ${listOf(Object.keys(PAGES), 'and')}.`,
  examples: ['help', 'help write', 'help node', 'help trapped-node'],
  parse(args) {
    const { seat, session } = args;
    const expected = {
      what: 'a command, a word or a topic',
      choices: () => [
        ...new Set([
          ...Object.keys(PAGES),
          ...session.byName.keys(),
          ...allTerms()
            .flatMap(wordsOfTerm)
            .map((word) => word.toLowerCase()),
        ]),
      ],
    };
    if (!args.has(expected))
      return () => seat.sayAll((args.origin.scripted ? commandList : briefCommandList)(session.commands));
    const first = args.peek();
    const lines = explanationOf(args.restAsText().toLowerCase(), seat);
    if (lines.length === 0) args.reject(expected, first);
    return () => seat.sayAll(lines);
  },
};
