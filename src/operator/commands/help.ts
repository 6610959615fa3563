import type { Command } from '../command.js';
import { commandHelp, commandList } from '../views/help.js';

export const help: Command = {
  names: ['help', '?'],
  group: 'Looking',
  usage: ['help [TOPIC]'],
  summary: 'List the commands, or explain one',
  examples: ['help', 'help write'],
  parse(args) {
    const { session } = args;
    const topics = new Map<string, () => string[]>();
    for (const command of session.commands)
      for (const name of command.names) topics.set(name, () => commandHelp(command));
    if (!args.has({ what: 'a topic', choices: () => [...topics.keys()] }))
      return () => session.sayAll(commandList(session.commands));
    const topic = args.oneOf('a help topic', [...topics.keys()]);
    return () => session.sayAll(topics.get(topic)?.() ?? []);
  },
};
