// The map of the site, with room for all of it.
import { MAP_KEY } from '../../operator/views/map/map.js';
import type { App } from '../app.js';
import { clickable, liveMap, openThing } from '../panes/map.js';
import { closeButton } from '../sheets/sheet.js';
import { paragraph } from '../text.js';
import type { Page } from './page.js';

function openMap(app: App): void {
  app.update((ui) => (ui.sheets = []));
  app.open(({ choice }, width, height) => {
    const map = liveMap(app, { width, height: height - 2 });
    const { thing } = map.things[Math.min(choice, map.things.length - 1)];
    return {
      title: 'Map of the site',
      page: true,
      stops: map.things.map(({ row }) => row),
      body: [...clickable(app, map, thing), [], ...paragraph(MAP_KEY, width, 'dim')],
      buttons: [
        {
          label: `Open ${'link' in thing ? thing.link : app.cpus[thing.cpu].name}`,
          key: 'o',
          press: () => openThing(app, thing),
        },
        closeButton(app),
      ],
    };
  });
}

export const mapPage: Page = {
  name: 'map',
  keys: ['f12', 'C-o'],
  does: 'The map of the site',
  footer: 'map',
  dropOrder: 1,
  overSheets: true,
  open: openMap,
};
