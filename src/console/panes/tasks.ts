// A CPU's tasks in a row, and what is wrong with it in another.
import { plural } from '../../base/plural.js';
import { ailmentInks } from '../../operator/views/ailments.js';
import { type CpuName, type Panel, panelOf, type PanelTask } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { button, joined, type Line, span, widthOf } from '../text.js';

function startable({ tasks, lostPrograms }: Panel): PanelTask[] {
  return [...tasks, ...lostPrograms].filter((task) => task.startable);
}

export function startTasks(app: App, { index, name }: CpuName): void {
  const tasks = startable(panelOf(app.seat, index));
  if (tasks.length > 0) app.runAll(tasks.map((task) => `start ${task.name}`));
  else app.say(`${name} has no stopped task to start.`);
}

/** A task, its state, and its nodes that are not at home. */
export function taskInBrief(app: App, cpu: CpuName, task: PanelTask, terse = false): Line {
  const { name, state, out, backlog } = task;
  const trapped = app.troubles.filter(
    (each) => each.kind === 'trapped-node' && each.cpu === cpu.name && out.includes(each.node ?? -1),
  ).length;
  const count = (nodes: number): string => (terse ? `${nodes}` : plural(nodes, 'node'));
  const notes = [
    ...(trapped > 0 ? [[span(`${count(trapped)} trapped`, 'error')]] : []),
    ...(out.length > trapped ? [[span(`${count(out.length - trapped)} out`, 'dim')]] : []),
    ...(backlog > 0 ? [[span(`${backlog} to come`, 'dim')]] : []),
  ];
  return [
    span(name, 'title'),
    span(` ${state}`, task.startable || state === 'aborting' ? 'error' : 'text'),
    ...(notes.length > 0 ? [span(' (', 'dim'), ...joined(notes, span(', ', 'dim')), span(')', 'dim')] : []),
  ];
}

/** Where they will not all fit, those that have nothing to tell are left out first, and counted. */
export function tasksRow(app: App, cpu: Panel, width: number): Line {
  const start = (task: PanelTask): Line => [
    span(' '),
    button('START', () => {
      app.select(cpu.index);
      app.run(`start ${task.name}`);
    }),
  ];
  const all = [...cpu.tasks, ...cpu.lostPrograms];
  const weight = (task: PanelTask): number =>
    task.startable ? 3 : task.out.length > 0 ? 2 : task.state === 'idle' ? 0 : 1;
  const leastFirst = all.toSorted((a, b) => weight(a) - weight(b));
  const row = (terse: boolean, dropped: number): Line =>
    joined(
      [
        ...all
          .filter((task) => leastFirst.indexOf(task) >= dropped)
          .map((task) => [
            ...taskInBrief(app, cpu, task, terse),
            ...(task.startable && app.seat.mayActOn(cpu) ? start(task) : []),
          ]),
        ...(dropped > 0 ? [[span(`+${dropped} more`, 'dim')]] : []),
      ],
      span('  '),
    );
  let line = row(false, 0);
  for (let dropped = 0; widthOf(line) > width && dropped < all.length; dropped++) line = row(true, dropped);
  return line;
}

/** Empty for a CPU with nothing wrong. A click opens the alarm list. */
export function ailmentRow(app: App, { name }: CpuName, width: number): Line {
  const ailment = app.ailments.get(name);
  return ailment
    ? ailmentInks(ailment, width).map(({ text, role }) => span(text, role, () => app.openPage('alarms')))
    : [];
}
