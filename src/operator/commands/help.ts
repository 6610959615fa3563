import type { Command } from '../language/command.js';
import { briefCommandList, commandHelp, commandList } from '../views/help.js';
import { findingsPage, glossaryPage, protocolPage } from '../views/reference.js';

export const help: Command = {
  names: ['help', '?'],
  guests: 'any',
  group: 'Looking',
  usage: ['help [TOPIC]'],
  summary: 'List the commands, or explain one',
  details: 'The other topics are commands, keys, protocol, glossary and findings.',
  examples: ['help', 'help write'],
  parse(args) {
    const { seat, session } = args;
    const topics = new Map<string, () => string[]>([
      ['commands', () => commandList(session.commands)],
      ['keys', () => seat.screen?.keyHelp() ?? ['The keys belong to the console; press F1 there.']],
      ['protocol', protocolPage],
      ['glossary', glossaryPage],
      ['findings', findingsPage],
    ]);
    for (const command of session.commands)
      for (const name of command.names) topics.set(name, () => commandHelp(command));
    if (!args.has({ what: 'a topic', choices: () => [...topics.keys()] }))
      return () => seat.sayAll((args.origin.scripted ? commandList : briefCommandList)(session.commands));
    const topic = args.oneOf('a help topic', [...topics.keys()]);
    return () => seat.sayAll(topics.get(topic)?.() ?? []);
  },
};
