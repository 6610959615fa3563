// The CPUs that have no whole panel. Each has a strip if there is room, and otherwise those in trouble come first.
import type { Panel } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { fitted, type Line, type Span, span, widthOf } from '../text.js';
import { alarmLine, troublesOfCpu } from './alarm.js';
import { lamp } from './lamps.js';
import { tasksRow } from './panel.js';

const STRIP_WIDTH = 60;

function nameOf(app: App, { index, name }: Panel, width = 0): Span {
  return span(
    `${String(index + 1).padStart(width && app.cpus.length > 9 ? 2 : 1)} ${name.padEnd(width)}`,
    'title',
  );
}

function selecting(app: App, cpu: Panel, line: Line): Line {
  return line.map((part) => ({ ...part, click: () => app.select(cpu.index) }));
}

function strip(app: App, cpu: Panel, width: number): Line {
  const lead = [
    nameOf(app, cpu, Math.max(...app.cpus.map(({ name }) => name.length))),
    span('  '),
    lamp(cpu.state === 'running'),
    span(` ${{ running: 'RUN', halted: 'HALTED', faulted: 'FAULT' }[cpu.state]}  `),
  ];
  const room = width - widthOf(lead) - 1;
  const alarm = alarmLine(app, cpu, room);
  return selecting(
    app,
    cpu,
    fitted([...lead, ...(alarm.length > 0 ? alarm : tasksRow(app, cpu, room))], width),
  );
}

function chip(app: App, cpu: Panel): Line {
  const alarm = alarmLine(app, cpu, 0);
  return selecting(app, cpu, [
    nameOf(app, cpu),
    span(' '),
    ...(alarm.length > 0 ? alarm : [lamp(cpu.state === 'running')]),
  ]);
}

function flowed(chips: Line[], width: number): Line[] {
  const rows: Line[] = [];
  for (const each of chips) {
    const last = rows.at(-1);
    if (last && widthOf([...last, ...each]) + 2 <= width) last.push(span('  '), ...each);
    else rows.push([...each]);
  }
  return rows;
}

export function stripRows(app: App, cpus: Panel[], width: number, mostRows: number): Line[] {
  const across = Math.max(1, Math.floor((width + 1) / STRIP_WIDTH));
  const inColumns = (some: Panel[]): Line[] =>
    Array.from({ length: Math.ceil(some.length / across) }, (_, row) =>
      some
        .slice(row * across, (row + 1) * across)
        .flatMap((cpu) => strip(app, cpu, Math.floor(width / across))),
    );
  if (Math.ceil(cpus.length / across) <= mostRows) return inColumns(cpus);
  const ailing = cpus.filter((cpu) => troublesOfCpu(app, cpu).length > 0);
  const quiet = cpus.filter((cpu) => !ailing.includes(cpu));
  const mixed = [
    ...inColumns(ailing),
    ...flowed(
      quiet.map((cpu) => chip(app, cpu)),
      width,
    ),
  ];
  if (mixed.length <= mostRows) return mixed;
  const chips = [...ailing, ...quiet].map((cpu) => chip(app, cpu));
  for (let shown = chips.length; ; shown--) {
    const more =
      shown < chips.length
        ? [[span(`and ${chips.length - shown} more: F12`, 'dim', () => app.openPage('map'))]]
        : [];
    const rows = flowed([...chips.slice(0, shown), ...more], width);
    if (rows.length <= mostRows || shown === 0) return rows;
  }
}
