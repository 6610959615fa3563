import type { Command } from '../language/command.js';

export const mouse: Command = {
  names: ['mouse'],
  guests: 'any',
  group: 'Looking',
  usage: ['mouse on|off'],
  summary: 'Use the mouse in the console, or leave it to the terminal for selecting text',
  examples: ['mouse off'],
  parse(args) {
    const on = args.oneOf('on or off', ['on', 'off']) === 'on';
    return () => args.seat.screen?.setMouse(on);
  },
};
