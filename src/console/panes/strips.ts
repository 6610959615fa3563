// The CPUs that have no whole panel, on a screen that has no room for the map either.
import type { CpuName, Panel } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { stripsAcross } from '../layout.js';
import { fitted, inner, type Line, type Pane, type Rect, span, type Span, widthOf } from '../text.js';
import { lamp } from './lamps.js';
import { ailmentRow, tasksRow } from './tasks.js';

function selecting(app: App, cpu: CpuName, line: Line): Line {
  return line.map((part) => ({ ...part, click: part.click ?? (() => app.select(cpu.index)) }));
}

function strip(app: App, cpu: Panel, width: number): Line {
  const { cpus } = app;
  const name = `${String(cpu.index + 1).padStart(String(cpus.length).length)} ${cpu.name.padEnd(Math.max(...cpus.map(({ name }) => name.length)))}`;
  const state = { running: 'RUN', halted: 'HALTED', faulted: 'FAULT' }[cpu.state];
  const lead = [span(`${name}  `, 'title'), lamp(cpu.state === 'running'), span(` ${state.padEnd(6)} `)];
  const room = width - widthOf(lead) - 1;
  const ailment = ailmentRow(app, cpu, room);
  return selecting(
    app,
    cpu,
    fitted([...lead, ...(ailment.length > 0 ? ailment : tasksRow(app, cpu, room))], width),
  );
}

/** Names after a heading, in so many rows. The last row ends by counting those that did not fit. */
function namesAfter(app: App, heading: Span, cpus: Panel[], width: number, mostRows: number): Line[] {
  const more = (count: number): Span => span(` and ${count} more: F12`, 'dim', () => app.openPage('map'));
  const rows: Line[] = [[heading]];
  for (const [at, cpu] of cpus.entries()) {
    const name = selecting(app, cpu, [span(` ${cpu.name}`)]);
    const row = rows[rows.length - 1];
    const isLastRow = rows.length === mostRows;
    if (
      widthOf([...row, ...name, ...(isLastRow && at < cpus.length - 1 ? [more(cpus.length)] : [])]) <= width
    )
      row.push(...name);
    else if (!isLastRow) rows.push([span(' '.repeat(heading.text.length)), ...name]);
    else return [...rows.slice(0, -1), [...row, more(cpus.length - at)]];
  }
  return cpus.length > 0 ? rows : [];
}

/**
 * Each CPU has a strip if there is room. Otherwise those in trouble have what strips there are, the causes first, and
 * the rest are only named.
 */
export function stripsPane(app: App, cpus: Panel[], rect: Rect): Pane {
  const { width, height } = inner(rect, 'none');
  const across = stripsAcross(rect.width);
  const inColumns = (some: Panel[]): Line[] =>
    Array.from({ length: Math.ceil(some.length / across) }, (_, row) =>
      some
        .slice(row * across, (row + 1) * across)
        .flatMap((cpu) => strip(app, cpu, Math.floor(width / across))),
    );
  if (cpus.length <= height * across) return { ...rect, edge: 'none', lines: inColumns(cpus) };
  const ailing = ailingFirst(app).flatMap((index) => cpus.filter((cpu) => cpu.index === index));
  const quiet = cpus.filter((cpu) => !ailing.includes(cpu));
  const rowsForAiling = Math.max(1, height - Number(quiet.length > 0));
  const withStrips = ailing.slice(
    0,
    across * (ailing.length <= rowsForAiling * across ? rowsForAiling : Math.max(1, rowsForAiling - 1)),
  );
  const lines = [
    ...inColumns(withStrips),
    ...namesAfter(app, span('Also in trouble:', 'error'), ailing.slice(withStrips.length), width, 1),
  ];
  lines.push(...namesAfter(app, span('No alarm:', 'dim'), quiet, width, Math.max(1, height - lines.length)));
  return { ...rect, edge: 'none', lines };
}

/** The indexes of the CPUs that are in trouble: the causes, and then those that suffer from them. */
export function ailingFirst({ cpus, ailments }: App): number[] {
  const isCause = ({ name }: CpuName): number => Number(ailments.get(name)?.isCause);
  return cpus
    .filter(({ name }) => ailments.has(name))
    .sort((a, b) => isCause(b) - isCause(a))
    .map(({ index }) => index);
}
