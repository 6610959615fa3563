import { InputError } from '../../base/problem.js';
import { loadTheme, themeNames } from '../../host/themes.js';
import { writeLines } from '../../host/write.js';
import type { Command } from '../command.js';
import { logLines } from '../traffic/decode.js';

export const theme: Command = {
  names: ['theme'],
  group: 'Looking',
  usage: ['theme [NAME|FILE]'],
  summary: "Change the console's colours, or list the themes",
  examples: ['theme amber'],
  parse(args) {
    const { seat } = args;
    if (!args.has({ what: 'a theme or a file', choices: themeNames, path: true }))
      return () => seat.say(`The themes are ${themeNames().join(', ')}.`);
    const path = args.path('a theme or a file');
    const { text } = args.last;
    const loaded = loadTheme(text, path, (message) => args.fail(message));
    return () => seat.screen?.setTheme(loaded);
  },
};

export const exportCommand: Command = {
  names: ['export'],
  group: 'Scripts',
  usage: ['export log FILE [force]', 'export script FILE [force]'],
  summary: "Save the console's traffic log, or a script of the session",
  details:
    'The script replays to the same state, given the files as they were when attached or loaded. It writes none of them.',
  examples: ['export log traffic.txt', 'export script again.mlk'],
  parse(args) {
    const { seat, session } = args;
    const what = args.oneOf('log or script', ['log', 'script']);
    const path = args.newFile('a new file');
    return () => {
      const { traffic, transcript } = session;
      if (!traffic || !transcript)
        throw new InputError('export works only in the console; with no screen, use --trace');
      const lines =
        what === 'log' ? logLines(traffic.entries) : ['* Replays a modlink session.', ...transcript.script()];
      writeLines(path, lines);
      seat.say(`The ${what} is written to ${path}.`, 'good');
    };
  },
};
