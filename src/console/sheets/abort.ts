// The ABORT button's dialog.
import { plural } from '../../base/plural.js';
import type { Task } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import { nodesHeld } from '../../recovery/clearing.js';
import { unfinishedRequests } from '../../site/requests.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import type { App } from '../app.js';
import { taskGauge } from '../panes/lamps.js';
import { paragraph } from '../text.js';
import { closeButton, commandButton } from './sheet.js';

function consequences(state: SiteState, cpu: SiteCpu, task: Task): string[] {
  if (task.state === 'aborted') return [`${task.name} is already aborted.`];
  if (task.index === cpu.lkt) {
    const held = nodesHeld(state, cpu).map(
      (nodes) => `LKT holds ${nodes}, which will be lost: trapped until both CPUs are cleared.`,
    );
    return [
      ...(held.length > 0 ? held : ['LKT holds no node now, so none is lost yet.']),
      'Every request that arrives while it is down will be trapped.',
    ];
  }
  const away = nodesOf(cpu, task).filter(({ at }) => at === 'away').length;
  const queued = unfinishedRequests(cpu, task) - away;
  return [
    queued > 0
      ? `${plural(queued, 'queued request')} will be lost.`
      : 'It has no queued requests, so none will be lost.',
    ...(task.program ? ['Its program stops.'] : []),
    ...(away > 0 ? [`It stays aborting while it has ${plural(away, 'node')} away.`] : []),
  ];
}

export function openAbort(app: App, { index, lkt, tasks }: SiteCpu): void {
  app.open(
    ({ choice }, width) => {
      const cpu = app.state.cpus[index] ?? app.cpu;
      const task = cpu.tasks[choice] ?? cpu.tasks[0];
      return {
        title: `Abort a task of ${cpu.name}`,
        choices: cpu.tasks.map((each) => taskGauge(app, cpu, each, false)),
        body: consequences(app.state, cpu, task).flatMap((text) => paragraph(text, width, 'warn')),
        buttons: [
          closeButton(app, 'Cancel'),
          commandButton(app, `Abort ${task.name}`, 'y', `abort ${task.name}`),
        ],
      };
    },
    { choice: lkt >= 0 ? lkt : tasks.length - 1 },
  );
}
