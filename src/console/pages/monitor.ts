// The monitor page: the load of every link, charts of the chosen one, and what is in use. It is live.
import { monitorTable } from '../../operator/views/monitor.js';
import { linksWithEnds } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { adjust, closeButton } from '../sheets/sheet.js';
import { clamp, type Line, paragraph, span } from '../text.js';
import { inUse } from './monitor/in-use.js';
import { linkCharts, marksLegend } from './monitor/link-charts.js';
import { linkList } from './monitor/link-list.js';
import type { Page } from './page.js';

const TABS = ['Links', 'In use', 'Figures'];
/** The seconds that the charts can span. */
const SPANS = [60, 300, 15];
/**
 * The rows of one link's charts. The least has a title, three labelled rows with a clear one between each, and the
 * times. Nothing else is added to the page until the charts have their ample height.
 */
const CHART_ROWS = { least: 7, ample: 11, most: 19 };

/** It fits the height, so that the list of links never scrolls out of sight. */
function linksBody(
  app: App,
  links: string[],
  chosen: number,
  seconds: number,
  width: number,
  height: number,
): Line[] {
  if (links.length === 0) return [[span('This site has no links.')], [], ...inUse(app, width)];
  const legend = marksLegend(app, seconds, width);
  const list = linkList(app, links, chosen, seconds, width, height - CHART_ROWS.least - 1);
  let room = height - list.length - 1;
  const use = [[], ...inUse(app, width, { steady: true })];
  const below = room - use.length > CHART_ROWS.ample ? use : [];
  room -= below.length;

  // Where several links' charts fit, they are shown a group at a time, so that they stand still as the cursor moves.
  const group = clamp(Math.floor(room / (CHART_ROWS.ample + 1)), 1, links.length);
  const first = Math.min(chosen - (chosen % group), links.length - group);
  const share = Math.min(Math.floor(room / group), CHART_ROWS.most + 1);
  const gap: Line[] = share > CHART_ROWS.least ? [[]] : [];
  const charts = links
    .slice(first, first + group)
    .flatMap((link) => [...gap, ...linkCharts(app, link, seconds, width, share - gap.length)]);
  return [...list, ...charts, legend, ...below];
}

function openMonitor(app: App): void {
  app.open(({ tab, setting, choice }, width, height) => {
    const sheet = { title: 'Monitor', page: true, tabs: TABS, buttons: [closeButton(app)] };
    if (TABS[tab] === 'In use') return { ...sheet, body: inUse(app, width) };
    if (TABS[tab] === 'Figures')
      return {
        ...sheet,
        body: monitorTable(app.session, Infinity).flatMap((text) => paragraph(text, width, 'text', 2)),
      };
    const links = linksWithEnds(app.site).map(({ name }) => name);
    const next = (setting + 1) % SPANS.length;
    return {
      ...sheet,
      items: links,
      body: linksBody(app, links, Math.min(choice, links.length - 1), SPANS[setting], width, height),
      buttons: [
        ...sheet.buttons,
        { label: `Show the last ${SPANS[next]} s`, key: 's', press: () => adjust(app, { setting: next }) },
      ],
    };
  });
}

export const monitorPage: Page = {
  name: 'monitor',
  tab: 'Monitor',
  keys: ['M-m'],
  does: 'Monitor: charts of the load on each link, and of what is in use',
  footer: 'monitor',
  dropOrder: 3,
  open: openMonitor,
};
