import { bytesToText } from '../../base/bytes.js';
import type { Problem } from '../../base/problem.js';
import { deckFromText, loadDeck } from '../../files/decks.js';
import { newState } from '../../site/state.js';
import type { Command } from '../language/command.js';
import { sayWarnings } from '../language/loading.js';

export const sysgen: Command = {
  names: ['sysgen', 'card'],
  namesFiles: true,
  group: 'Scripts',
  readsScript: true,
  usage: ['sysgen DECK', 'card "CARD"', 'sysgen [folder=FOLDER]'],
  summary: 'Replace the site with a fresh one',
  details:
    'With no DECK, the site is made from the "card" commands given since the last sysgen, so a script can carry its own site. folder= says where the programs on those cards are.',
  examples: ['card "CPU SOLO,MAX"', 'sysgen', 'sysgen scenarios/site.sysgen'],
  parse(args) {
    const { origin, seat, session } = args;
    if (args.verb === 'card') {
      const card = bytesToText(args.text());
      return () => void seat.cards.push(card);
    }
    let { folder } = origin;
    const path =
      args.has({ what: 'a deck', path: true }) && !args.peek()?.text.endsWith('=')
        ? args.path('a deck')
        : undefined;
    if (path === undefined) args.options({ 'folder=': () => (folder = args.path('a folder')) });
    if (path === undefined && seat.cards.length === 0)
      args.fail('expected a deck, or some card commands before this');
    const warn = (warnings: Problem[]): void => sayWarnings(args, warnings);
    return () => {
      const spec =
        path === undefined
          ? deckFromText({ file: 'cards', lines: seat.cards.splice(0) }, folder, origin.confinedTo, warn)
          : loadDeck(path, origin.confinedTo, warn);
      session.replaceSite(newState(spec));
      seat.say(`The site is now ${spec.cpus.map(({ name }) => name).join(', ')}, with scratch media.`);
    };
  },
};
