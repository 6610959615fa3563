// The site's map, on the main screen and as a page.
import type { Thing } from '../../operator/views/map/canvas.js';
import type { Activity } from '../../operator/views/map/facts.js';
import { MAP_KEY, mapOf, type MapRoom, type SiteMap } from '../../operator/views/map/map.js';
import { SENT } from '../afterglow.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { openLink } from '../sheets/link.js';
import { closeButton } from '../sheets/sheet.js';
import { inner, type Line, type Pane, paragraph, span } from '../text.js';

function openThing(app: App, thing: Thing): void {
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

function clickable(app: App, { lines }: SiteMap, marked?: Thing): Line[] {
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
    click: () => openMap(app),
  };
}

export function openMap(app: App): void {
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
