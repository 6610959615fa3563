// One frame: every pane, back to front.
import { mapHeights } from '../operator/views/map/map.js';
import { deviceCount, linksWithEnds, type Panel, panelOf } from '../operator/views/panel.js';
import type { App } from './app.js';
import { altKeys } from './keys/keymap.js';
import { layOut, MIN_HEIGHT, MIN_WIDTH } from './layout.js';
import { checklistPane } from './panes/checklist.js';
import { devicesPane } from './panes/devices.js';
import { footerPane } from './panes/footer.js';
import { goalsPane } from './panes/goals.js';
import { mapPane } from './panes/map.js';
import { outputPane } from './panes/output.js';
import { panelPane } from './panes/panel.js';
import { preparationPane } from './panes/preparation.js';
import { altPane, candidatesPane, promptPane } from './panes/question.js';
import { sheetPane } from './panes/sheet.js';
import { statusPane } from './panes/status.js';
import { ailingFirst, stripsPane } from './panes/strips.js';
import { trafficPane } from './panes/traffic.js';
import { introductionPane } from './panes/welcome.js';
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
  const { site, ui, trainer, checklist } = app;
  const middle = { x: 0, y: 1, width, height: height - 2 };
  if (trainer.preparing) return [backdrop, preparationPane(app, trainer.preparing, middle)];
  const attempt = trainer.playing;
  const ailing = ailingFirst(app);
  const layout = layOut(width, height, {
    cpus: app.cpus.length,
    selected: app.cpu.index,
    ailing,
    shown: app.lastPanels.ailing === ailing.join() ? app.lastPanels.shown : [],
    map: linksWithEnds(site).length > 0 ? mapHeights(site).least : undefined,
    devices: deviceCount(site),
    drilling: attempt !== undefined,
    following: checklist !== undefined,
    focus: ui.focus,
    zoomed: ui.zoomed,
    reading: ui.output.reading ?? false,
  });
  if (layout.panels.length > 0)
    app.lastPanels = { ailing: ailing.join(), shown: layout.panels.map(({ cpu }) => cpu) };
  const { strips, map, devices, goals, traffic, output } = layout;
  const withoutPanels = (): Panel[] =>
    app.cpus
      .filter(({ index }) => !layout.panels.some(({ cpu }) => cpu === index))
      .map(({ index }) => panelOf(app.seat, index));
  const isLogEmpty = app.traffic.entries.length === 0 && !ui.traffic.filter;
  const mainPanes = (): Pane[] =>
    [
      ...layout.panels.map(({ cpu, ...rect }) => panelPane(app, panelOf(app.seat, cpu), rect)),
      strips && stripsPane(app, withoutPanels(), strips),
      map && mapPane(app, map),
      devices && devicesPane(app, devices),
      goals && attempt && goalsPane(app, goals, attempt.results()),
      layout.checklist && checklist && checklistPane(app, layout.checklist, checklist),
      traffic && (isLogEmpty ? introductionPane : trafficPane)(app, traffic),
      output && outputPane(app, output),
    ].filter((pane) => pane !== undefined);
  const sheet = ui.sheets.length > 0 ? sheetPane(app, middle) : undefined;
  // Under a sheet as wide as the screen, a pane that is partly covered would show only as scraps.
  const coveredTo = sheet?.width === width ? sheet.y + sheet.height : 0;
  const behind = coveredTo < middle.y + middle.height ? mainPanes().filter(({ y }) => y >= coveredTo) : [];
  return [
    backdrop,
    statusPane(app, layout.status),
    ...behind.map((pane) => (sheet ? { ...pane, dimmed: true } : pane)),
    bottomPane(app, layout.footer),
    ...(sheet ? [sheet] : []),
  ];
}
