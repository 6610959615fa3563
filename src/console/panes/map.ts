// The site's map, on the main screen.
import type { Thing } from '../../operator/views/map/canvas.js';
import type { Activity } from '../../operator/views/map/facts.js';
import { mapOf, type MapRoom, type SiteMap } from '../../operator/views/map/map.js';
import { SENT } from '../afterglow.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { openLink } from '../sheets/link.js';
import { inner, type Line, type Pane, span } from '../text.js';

export function openThing(app: App, thing: Thing): void {
  if ('link' in thing) return openLink(app, thing.link);
  app.update((ui) => (ui.sheets = []));
  app.select(thing.cpu);
}

export function liveMap(app: App, room: MapRoom): SiteMap {
  const activity: Activity = {
    counts: app.session.counts,
    hasSent: (cpu, link) => (app.glow.glowing(cpu, link) & SENT) !== 0,
  };
  return mapOf(app.seat, app.troubles, activity, room);
}

export function clickable(app: App, { lines }: SiteMap, marked?: Thing): Line[] {
  return lines.map((line) =>
    line.map(({ text, role, thing }) =>
      span(
        text,
        thing && thing === marked && /\w/.test(text) ? 'selected' : role,
        thing && (() => openThing(app, thing)),
      ),
    ),
  );
}

export function mapPane(app: App, place: Place): Pane {
  const map = liveMap(app, inner(place, place.edge));
  const selected = map.things.find(({ thing }) => 'cpu' in thing && thing.cpu === app.cpu.index)?.thing;
  return {
    ...place,
    title: [span('Map', 'title')],
    corner: [span('F12', 'dim')],
    lines: clickable(app, map).map((line, row) =>
      line.map((part, at) =>
        map.lines[row][at].thing === selected && part.text.trim() === app.cpu.name
          ? { ...part, role: 'selected' }
          : part,
      ),
    ),
    click: () => app.openPage('map'),
  };
}
