// One frame: every pane, back to front.
import { leastMapRoom } from '../operator/views/map/map.js';
import { deviceRows, linkNames, panelOf } from '../operator/views/panel.js';
import type { App } from './app.js';
import { altKeys } from './keys/keymap.js';
import { layOut, MIN_HEIGHT, MIN_WIDTH } from './layout.js';
import { troublesOfCpu } from './panes/alarm.js';
import { devicesPane } from './panes/devices.js';
import { footerPane } from './panes/footer.js';
import { goalsPane } from './panes/goals.js';
import { loadPane } from './panes/load.js';
import { mapPane } from './panes/map.js';
import { outputPane } from './panes/output.js';
import { panelPane } from './panes/panel.js';
import { altPane, candidatesPane, promptPane } from './panes/question.js';
import { statusPane } from './panes/status.js';
import { stripRows } from './panes/strips.js';
import { trafficPane } from './panes/traffic.js';
import { sheetPane } from './sheets/sheet.js';
import { type Pane, paragraph, type Rect } from './text.js';

function bottomPane(app: App, rect: Rect): Pane {
  const { prompt, completion } = app.ui;
  if (app.ui.alt) return altPane(altKeys(app), rect);
  return prompt
    ? promptPane(prompt, rect)
    : completion
      ? candidatesPane(completion, rect)
      : footerPane(app, rect);
}

export function composeFrame(app: App, width: number, height: number): Pane[] {
  const backdrop: Pane = { x: 0, y: 0, width, height, edge: 'none', lines: [] };
  if (width < MIN_WIDTH || height < MIN_HEIGHT) {
    const plea = `Needs ${MIN_WIDTH}x${MIN_HEIGHT}; this is ${width}x${height}. Nothing is lost: make the window larger.`;
    return [{ ...backdrop, lines: paragraph(plea, Math.max(2, width - 1), 'warn') }];
  }
  const { site, ui } = app;
  const attempt = app.trainer.playing;
  const panels = app.cpus.map(({ index }) => panelOf(app.seat, index));

  const layout = layOut(width, height, {
    ailing: app.troubles.flatMap((trouble) =>
      panels.filter((cpu) => troublesOfCpu(app, cpu).includes(trouble)).map(({ index }) => index),
    ),
    strips: (cpus, ...room) =>
      stripRows(
        app,
        cpus.map((cpu) => panels[cpu]),
        ...room,
      ),
    map: leastMapRoom(site),
    cpus: app.cpus.length,
    selected: app.cpu.index,
    devices: deviceRows(app.session).length,
    links: linkNames(site).length,
    drilling: attempt !== undefined,
    focus: ui.focus,
    zoomed: ui.zoomed,
    outputRows: ui.output.wanted,
  });
  const { strips, map, devices, load, goals, traffic, output } = layout;
  return [
    backdrop,
    statusPane(app, layout.status),
    ...layout.panels.map(({ cpu, ...rect }) => panelPane(app, panels[cpu], rect)),
    strips && { ...strips, edge: 'none' as const },
    map && mapPane(app, map),
    devices && devicesPane(app, devices),
    load && loadPane(app, load),
    goals && attempt && goalsPane(app, goals, attempt.results()),
    traffic && trafficPane(app, traffic),
    output && outputPane(app, output),
    bottomPane(app, layout.footer),
    ui.sheets.length > 0 ? sheetPane(app, { x: 0, y: 1, width, height: height - 2 }) : undefined,
  ].filter((pane) => pane !== undefined);
}
