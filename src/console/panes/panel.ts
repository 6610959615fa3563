// A CPU's front panel.
import type { Role } from '../../formats/theme.js';
import {
  type CpuName,
  linkRate,
  type Panel,
  type PanelLink,
  panelOf,
  processorOf,
} from '../../operator/views/panel.js';
import { CABLE_WORDS, operationInWords } from '../../operator/views/site.js';
import { nodesHeld } from '../../recovery/costs.js';
import type { TroubleKind } from '../../recovery/finding.js';
import { IO_LAMP } from '../afterglow.js';
import type { App } from '../app.js';
import { TALL_PANEL_HEIGHT } from '../layout.js';
import { openAbort } from '../sheets/abort.js';
import { openLink } from '../sheets/link.js';
import { openMasterClear } from '../sheets/master-clear.js';
import { openRexForm } from '../sheets/rex-form.js';
import {
  button,
  fitted,
  inner,
  joined,
  type Line,
  type Pane,
  type Rect,
  span,
  type Span,
  widthOf,
} from '../text.js';
import { entryLine } from './entry-line.js';
import { lamp, lamps } from './lamps.js';
import { depositSwitches, examineSwitches, instructionLine, lampRows, registersLine } from './processor.js';
import { ailmentRow, tasksRow } from './tasks.js';

const LAMP_ROWS = 3;
/** A label, sixteen lamps in fours, their word in hexadecimal, and a gap. */
const LAMPS_WIDTH = 32;
/** Four lamps and the longest word for what a link is doing, each after a blank. */
const LINK_STATE_WIDTH = 15;

export function toggleRun(app: App, cpu: CpuName): void {
  app.run(`${panelOf(app.seat, cpu.index).state === 'running' ? 'halt' : 'run'} ${cpu.name}`);
}

function stateLamps(app: App, cpu: Panel): Line {
  const io = lamp(
    cpu.tasks.some(({ out }) => out.length > 0),
    app.glow.glowing(cpu.name, IO_LAMP) !== 0,
  );
  const running = cpu.state === 'running';
  return joined(
    [
      [lamp(running), running ? span(' RUN') : span(' HALTED', 'error')],
      [io, span(' I/O')],
      [lamp(cpu.state === 'faulted'), span(' FAULT', cpu.state === 'faulted' ? 'error' : 'text')],
    ],
    span('  '),
  );
}

/**
 * A handshake is too quick to see in real time, so a busy link shows its rate. In slow motion it shows the operation.
 */
function linkState(app: App, cpu: Panel, { link, cable, word3 }: PanelLink): Span {
  if (cable !== 'plugged') return span(CABLE_WORDS[cable], 'error');
  const has = (kind: TroubleKind): boolean =>
    app.troubles.some((each) => each.kind === kind && each.link === link);
  if (has('link-hung')) return span('HUNG', 'error');
  const rate = linkRate(app.session, link);
  const { isWatchedClosely } = app.pacer;
  if (word3 && (isWatchedClosely || rate === 0 || cpu.state !== 'running'))
    return span(operationInWords(word3));
  if (rate > 0) return span(`${rate}/s`);
  if (app.glow.glowing(cpu.name, link)) return span('active');
  return has('trapped-node') ? span('trapped', 'error') : span('idle', 'dim');
}

/** With more links than rows, those in trouble come first, and then those at work. */
function linkRows(app: App, cpu: Panel, width: number): Line[] {
  const links = cpu.links.map((link) => ({ link, state: linkState(app, cpu, link) }));
  const rank = ({ role }: Span): number => ['error', 'text', 'dim'].indexOf(role);
  const shown =
    links.length <= LAMP_ROWS
      ? links
      : links.toSorted((a, b) => rank(a.state) - rank(b.state)).slice(0, LAMP_ROWS - 1);
  const label = ({ controller, far }: PanelLink): string => `${controller}→${far.name}`;
  const labelWidth = Math.min(
    width - LINK_STATE_WIDTH,
    Math.max(...cpu.links.map((link) => label(link).length)),
  );
  const rows = shown.map(({ link, state }): Line => [
    ...fitted([span(label(link), 'dim', () => openLink(app, link.link))], labelWidth),
    span(' '),
    ...lamps(link.lines, 4, app.glow.glowing(cpu.name, link.link)),
    span(' '),
    state,
  ]);
  const more = [span(`${links.length - shown.length} more links: F12`, 'dim', () => app.openPage('map'))];
  return shown.length < links.length ? [...rows, more] : rows;
}

function holdings(app: App, cpu: Panel): Line {
  const held = nodesHeld(app.site, cpu.index);
  return held.length > 0 ? [span(`Holds ${held.join(', ')}`, 'dim')] : [];
}

/** The buttons that a recovery needs are filled. Those of the processor are plain, and stand apart from them. */
function buttons(app: App, cpu: Panel): { recovery: Line; processor: Line } {
  const of = (label: string, action: (app: App, cpu: Panel) => void, role?: Role): Span =>
    button(
      label,
      () => {
        app.select(cpu.index);
        action(app, cpu);
      },
      role,
    );
  return {
    recovery: joined([
      [of('MASTER CLEAR', openMasterClear)],
      [of('ABORT', openAbort)],
      [of(cpu.state === 'running' ? 'HALT' : 'RUN', toggleRun)],
      [of('REX', openRexForm)],
    ]),
    processor: [
      of('STEP', () => app.run('single'), 'dim'),
      of('EXAM', examineSwitches, 'dim'),
      of('DEP', depositSwitches, 'dim'),
    ],
  };
}

/**
 * A tall panel has a row for everything. On a short one an alarm takes the instruction's row, and the registers a
 * border.
 */
export function panelPane(app: App, cpu: Panel, rect: Rect): Pane {
  const { width } = inner(rect, 'box');
  const isTall = rect.height >= TALL_PANEL_HEIGHT;
  const links = linkRows(app, cpu, width - LAMPS_WIDTH);
  const processor = processorOf(app.seat, cpu.index);
  const entry = entryLine(app, cpu, width);
  const { recovery, processor: processorButtons } = buttons(app, cpu);
  const tasks = tasksRow(app, cpu, width);
  const firstOf = (...rows: Line[]): Line => rows.find((row) => row.length > 0) ?? [];
  const ailment = ailmentRow(app, cpu, width);
  // A CPU is halted in order to be stepped, so its next instruction shares the row with that alarm.
  const withInstruction = joined([ailment, instructionLine(processor)], span('  '));
  const isStepped = cpu.state === 'halted' && ailment.length > 0 && widthOf(withInstruction) <= width;
  const middle: Line[] = isTall
    ? [
        [...processorButtons, span('  '), ...instructionLine(processor)],
        ...[0, 1].map((half) => [span(processor.program?.registers[half] ?? '', 'dim')]),
        tasks,
        firstOf(ailment, holdings(app, cpu)),
        recovery,
      ]
    : [
        tasks,
        isStepped ? withInstruction : firstOf(ailment, instructionLine(processor), holdings(app, cpu)),
        [...fitted(recovery, width - 1 - widthOf(processorButtons)), ...processorButtons],
      ];
  const lines = [
    ...lampRows(app, cpu, processor).map((row, at) => [...fitted(row, LAMPS_WIDTH), ...(links[at] ?? [])]),
    ...middle,
    entry.line,
  ];
  const selected = cpu.index === app.cpu.index;
  const focused = selected && app.ui.focus === 'entry';
  return {
    ...rect,
    edge: 'box',
    focused,
    title: [
      span(`${cpu.index + 1} ${cpu.name}`, focused ? 'selected' : selected ? 'focus' : 'title'),
      span(cpu.max ? ' · MAX' : ' · non-MAX', 'dim'),
    ],
    corner: stateLamps(app, cpu),
    foot: isTall ? undefined : registersLine(app, processor),
    lines,
    cursor: entry.cursor === undefined ? undefined : { x: entry.cursor, y: lines.length - 1 },
    click: () => app.select(cpu.index),
  };
}
