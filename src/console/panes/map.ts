// The site's map, on the main screen.
import { plural } from '../../base/plural.js';
import type { Role } from '../../formats/theme.js';
import type { Thing } from '../../operator/views/map/canvas.js';
import { mapOf, type MapRoom, type SiteMap } from '../../operator/views/map/map.js';
import { SENT } from '../afterglow.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { openLink } from '../sheets/link.js';
import { inner, type Line, type Pane, span, windowAround } from '../text.js';

export function openThing(app: App, thing: Thing): void {
  if ('link' in thing) return openLink(app, thing.link);
  app.closeAll();
  app.select(thing.cpu);
}

export function liveMap(app: App, room: MapRoom): SiteMap {
  return mapOf(app.seat, app.troubles, room, (cpu, link) => (app.glow.glowing(cpu, link) & SENT) !== 0);
}

/** What must be on view where the whole map is not: the cause of the gravest alarm, or else the selected CPU. */
export function mostTelling(app: App, things: SiteMap['things']): SiteMap['things'][number] {
  const { cpu = app.cpu.name, link } = app.troubles[0]?.root ?? {};
  const { cpus } = app;
  return (
    things.find(({ thing }) =>
      'link' in thing ? thing.link === link : !link && cpus[thing.cpu].name === cpu,
    ) ?? things[0]
  );
}

/** A CPU is marked by its name alone, and a link along its cable, so that a mark never hides an alarm. */
export function mapLines(app: App, { lines }: SiteMap, marked: Thing | undefined, markRole: Role): Line[] {
  return lines.map((line) =>
    line.map(({ text, role, thing }) => {
      const isMarked = thing && thing === marked && ('link' in thing ? role !== 'alarm' : role === 'title');
      return span(text, isMarked ? markRole : role, thing && (() => openThing(app, thing)));
    }),
  );
}

export function mapPane(app: App, place: Place): Pane {
  const room = inner(place, place.edge);
  const map = liveMap(app, room);
  const selected = map.things.find(({ thing }) => 'cpu' in thing && thing.cpu === app.cpu.index)?.thing;
  const { rows } = windowAround(
    mapLines(app, map, selected, 'focus'),
    mostTelling(app, map.things).row,
    room.height,
  );
  const hidden = map.lines.length - rows.length;
  return {
    ...place,
    title: [span('Map', 'title')],
    corner: [span(hidden > 0 ? `${plural(hidden, 'more row')}: F12` : 'F12', 'dim')],
    lines: rows,
    click: () => app.openPage('map'),
  };
}
