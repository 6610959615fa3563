import { loadTheme, themeNames } from '../../files/themes.js';
import type { Command } from '../language/command.js';

export const theme: Command = {
  names: ['theme'],
  guests: 'any',
  namesFiles: true,
  group: 'Looking',
  usage: ['theme [NAME|FILE]'],
  summary: "Change the console's colours, or list the themes",
  examples: ['theme amber'],
  parse(args) {
    const { seat } = args;
    if (!args.has({ what: 'a theme or a file', choices: themeNames, path: true }))
      return () => seat.say(`The themes are ${themeNames().join(', ')}.`);
    const path = seat.guest ? args.oneOf('a built-in theme', themeNames()) : args.path('a theme or a file');
    const { text } = args.last;
    const loaded = loadTheme(text, path, (message) => args.fail(message));
    return () => seat.screen?.setTheme(loaded);
  },
};
