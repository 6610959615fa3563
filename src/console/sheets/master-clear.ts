// The MASTER CLEAR button's dialog.
import { type CpuName, type Panel, panelOf } from '../../operator/views/panel.js';
import { costOfClear } from '../../recovery/costs.js';
import type { App } from '../app.js';
import { paragraph, span } from '../text.js';
import { adjust, closeButton, commandButton } from './sheet.js';

interface Scope {
  label: string;
  cpus: CpuName[];
  names: string;
}

function scopes(cpus: CpuName[], cpu: Panel): Scope[] {
  const ends = cpu.links.map(({ link, far }) => {
    const pair = cpus.filter(({ index }) => index === cpu.index || index === far.index);
    return { label: `Both ends of ${link}`, cpus: pair, names: pair.map(({ name }) => name).join(' ') };
  });
  return [
    { label: `This CPU: ${cpu.name}`, cpus: [cpu], names: cpu.name },
    ...ends,
    { label: 'All CPUs', cpus, names: 'all' },
  ];
}

export function openMasterClear(app: App, { index }: CpuName): void {
  // Where one of this CPU's links needs both its ends cleared, that is offered first, except in a drill.
  const ailing = panelOf(app.site, index).links.findIndex((port) =>
    app.findings.some(({ link, remedy }) => link === port.link && remedy.startsWith('clear')),
  );
  app.open(
    ({ choice, option: runs }, width) => {
      const cpu = panelOf(app.site, (app.cpus[index] ?? app.cpu).index);
      const choices = scopes(app.cpus, cpu);
      const { cpus, names } = choices[choice] ?? choices[0];

      const commands = [`clear ${names}`, ...(runs ? [`run ${names}`] : [])];
      const toggle = (): void => adjust(app, { option: 1 - runs });
      return {
        title: `Master clear from ${cpu.name}'s panel`,
        choices: choices.map(({ label }) => [span(label)]),
        body: [
          ...paragraph(
            'Queues, tasks, assignments and array names are lost, and rebuilt from the sysgen. Media and the rest of core are kept.',
            width,
          ),
          ...costOfClear(
            app.site,
            cpus.map((each) => each.index),
          ).flatMap((text) => paragraph(text, width, 'warn')),
          [span(`This issues: ${commands.join(', then ')}`, 'echo')],
        ],
        buttons: [
          closeButton(app, 'Cancel'),
          commandButton(app, 'Clear', 'y', ...commands),
          { label: `Run afterwards: ${runs ? 'yes' : 'no'}`, key: 'r', press: toggle },
        ],
      };
    },
    { choice: app.session.symptomsOnly ? 0 : ailing + 1, option: 1 },
  );
}
