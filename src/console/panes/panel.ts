// A CPU's front panel, whole or as a one-line strip.
import {
  type CpuName,
  type Panel,
  type PanelLink,
  panelOf,
  processorOf,
} from '../../operator/views/panel.js';
import { operationInWords } from '../../operator/views/site.js';
import { nodesHeld } from '../../recovery/costs.js';
import { IO_LAMP } from '../afterglow.js';
import type { App } from '../app.js';
import { openAbort } from '../sheets/abort.js';
import { openMasterClear } from '../sheets/master-clear.js';
import { openRexForm } from '../sheets/rex-form.js';
import { button, fitted, inner, joined, type Line, type Pane, type Rect, span, widthOf } from '../text.js';
import { alarmLine } from './alarm.js';
import { entryLine } from './entry-line.js';
import { lamp, lamps, taskGauge } from './lamps.js';
import { depositSwitches, examineSwitches, instructionLine, lampRows, registersLine } from './processor.js';

const LAMP_ROWS = 3;
const LAMPS_WIDTH = 32;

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
      [lamp(running), running ? span(' RUN') : span(' HALTED', 'warn')],
      [io, span(' I/O')],
      [lamp(cpu.state === 'faulted'), span(' FAULT', cpu.state === 'faulted' ? 'error' : 'text')],
    ],
    span('  '),
  );
}

function linkRow(app: App, cpu: Panel, { controller, far, link, lines, word3, cable }: PanelLink): Line {
  const doing =
    cable === 'plugged'
      ? span(operationInWords(word3).padEnd(9), word3 ? 'lamp' : 'dim')
      : span(cable === 'pulled' ? 'UNPLUGGED' : 'no signal', 'error');
  return [
    span(`${controller.padEnd(3)} `, 'dim'),
    ...lamps(lines, 4, app.glow.glowing(cpu.name, link)),
    span(' '),
    doing,
    span(` ${far.name}`, 'dim'),
  ];
}

/** With more links than rows, those that are doing something come first. */
function linkRows(app: App, cpu: Panel): Line[] {
  if (cpu.links.length <= LAMP_ROWS) return cpu.links.map((link) => linkRow(app, cpu, link));
  const quiet = ({ lines, link, cable }: PanelLink): number =>
    lines || app.glow.glowing(cpu.name, link) || cable !== 'plugged' ? 0 : 1;
  const shown = cpu.links.toSorted((a, b) => quiet(a) - quiet(b)).slice(0, LAMP_ROWS - 1);
  return [
    ...shown.map((link) => linkRow(app, cpu, link)),
    [span(`and ${cpu.links.length - shown.length} more: show links`, 'dim')],
  ];
}

export function tasksRow(app: App, cpu: Panel, width: number): Line {
  const row = (brief: boolean): Line =>
    joined(
      cpu.tasks.map((task) => taskGauge(app, cpu, task, brief)),
      span('  '),
    );
  return widthOf(row(false)) <= width ? row(false) : row(true);
}

function holdings(app: App, cpu: Panel): Line {
  const held = nodesHeld(app.site, cpu.index);
  return held.length > 0 ? [span(`Holds ${held.join(', ')}`, 'dim')] : [];
}

/** Beside an alarm, the rest is shown only if it fits whole. */
function stateRow([alarm, ...rest]: Line[], width: number): Line {
  return rest.reduce((row, part) => {
    const longer = joined(
      [row, part].filter((each) => each.length > 0),
      span('  '),
    );
    return alarm.length > 0 && widthOf(longer) > width ? row : longer;
  }, alarm);
}

function buttons(app: App, cpu: Panel): Line {
  const press = (action: (app: App, cpu: Panel) => void) => () => {
    app.select(cpu.index);
    action(app, cpu);
  };
  return joined([
    [button('MASTER CLEAR', press(openMasterClear))],
    [button('ABORT', press(openAbort))],
    [button(cpu.state === 'running' ? 'HALT' : 'RUN', press(toggleRun))],
    [
      button(
        'STEP',
        press(() => app.run('single')),
      ),
    ],
    [button('EXAM', press(examineSwitches))],
    [button('DEP', press(depositSwitches))],
    [button('REX', press(openRexForm))],
  ]);
}

export function panelPane(app: App, cpu: Panel, rect: Rect): Pane {
  const { width } = inner(rect, 'box');
  const links = linkRows(app, cpu);
  const processor = processorOf(app.seat, cpu.index);
  const entry = entryLine(app, cpu, width);
  const lines = [
    ...lampRows(app, cpu, processor).map((row, at) => [...fitted(row, LAMPS_WIDTH), ...(links[at] ?? [])]),
    tasksRow(app, cpu, width),
    stateRow([alarmLine(app, cpu, width), instructionLine(processor), holdings(app, cpu)], width),
    buttons(app, cpu),
    entry.line,
  ];
  const focused = cpu.index === app.cpu.index;
  return {
    ...rect,
    edge: 'box',
    focused,
    title: [
      span(`${cpu.index + 1} ${cpu.name}`, focused ? 'selected' : 'title'),
      span(cpu.max ? ' · MAX' : ' · non-MAX', 'dim'),
    ],
    corner: stateLamps(app, cpu),
    foot: registersLine(app, processor),
    lines,
    cursor: entry.cursor === undefined ? undefined : { x: entry.cursor, y: lines.length - 1 },
    click: () => app.select(cpu.index),
  };
}
