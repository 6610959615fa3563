// The ABORT button's dialog.
import { type CpuName, panelOf } from '../../operator/views/panel.js';
import { costOfAbort } from '../../recovery/costs.js';
import type { App } from '../app.js';
import { taskInBrief } from '../panes/tasks.js';
import { paragraph } from '../text.js';
import { closeButton, commandButton } from './sheet.js';

export function openAbort(app: App, { index }: CpuName): void {
  const { tasks } = panelOf(app.seat, index);
  const lkt = tasks.findIndex(({ name, state }) => name === 'LKT' && state !== 'aborted');
  app.open(
    ({ choice }, width) => {
      const cpu = panelOf(app.seat, (app.cpus[index] ?? app.cpu).index);
      const task = cpu.tasks[choice] ?? cpu.tasks[0];
      return {
        title: `Abort a task of ${cpu.name}`,
        items: cpu.tasks.map(({ name }) => name),
        choices: cpu.tasks.map((each) => taskInBrief(app, cpu, each)),
        body: costOfAbort(app.site, cpu.index, cpu.tasks.indexOf(task)).flatMap((text) =>
          paragraph(text, width),
        ),
        buttons: [
          commandButton(app, `Abort ${task.name}`, 'y', `abort ${task.name}`),
          closeButton(app, 'Cancel'),
        ],
      };
    },
    {
      choice:
        lkt >= 0
          ? lkt
          : Math.max(
              0,
              tasks.findLastIndex(({ state }) => state !== 'aborted'),
            ),
    },
  );
}
