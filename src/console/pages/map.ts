// The map of the site, with room for all of it.
import { plural } from '../../base/plural.js';
import type { Thing } from '../../operator/views/map/canvas.js';
import { mapLegend } from '../../operator/views/map/map.js';
import type { App } from '../app.js';
import { liveMap, mapLines, mostTelling, openThing } from '../panes/map.js';
import { closeButton } from '../sheets/sheet.js';
import { paragraph, windowAround } from '../text.js';
import type { Page } from './page.js';

function nameOf(app: App, thing: Thing): string {
  return 'link' in thing ? thing.link : app.cpus[thing.cpu].name;
}

function openMap(app: App): void {
  const { things } = liveMap(app, { width: app.sheetWidth, height: app.sheetHeight });
  const first = mostTelling(app, things);
  app.open(
    ({ choice, button }, width, height) => {
      const legend = paragraph(mapLegend(app.seat), width, 'dim');
      const room = height - legend.length;
      const map = liveMap(app, { width, height: room });
      const { thing, row } = map.things[Math.min(choice, map.things.length - 1)];
      const { rows } = windowAround(
        mapLines(app, map, thing, button === undefined ? 'selected' : 'focus'),
        row,
        room,
      );
      const hidden = map.lines.length - rows.length;
      return {
        title: hidden > 0 ? `Map of the site (↑↓ shows ${plural(hidden, 'more row')})` : 'Map of the site',
        page: true,
        items: map.things.map((each) => nameOf(app, each.thing)),
        body: [...rows, ...Array.from({ length: room - rows.length }, () => []), ...legend],
        buttons: [
          {
            label: 'link' in thing ? `Open ${thing.link}` : `Go to ${nameOf(app, thing)}`,
            key: 'o',
            press: () => openThing(app, thing),
          },
          closeButton(app),
        ],
      };
    },
    { item: nameOf(app, first.thing) },
  );
}

export const mapPage: Page = {
  name: 'map',
  tab: 'Map',
  keys: ['f12', 'C-o'],
  does: 'Map: the CPUs and their cables, and where a trouble began',
  footer: 'map',
  dropOrder: 2,
  open: openMap,
};
