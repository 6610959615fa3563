// The MASTER CLEAR button's dialog.
import { listOf } from '../../base/problem.js';
import { harmToOthers, lostInClear } from '../../recovery/clearing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import type { App } from '../app.js';
import { paragraph, span } from '../text.js';
import { adjust, closeButton, commandButton } from './sheet.js';

interface Scope {
  label: string;
  cpus: SiteCpu[];
  names: string;
}

function scopes({ cpus }: SiteState, cpu: SiteCpu): Scope[] {
  const ends = cpu.ports.map(({ link, farCpu }) => {
    const pair = cpus.filter(({ index }) => index === cpu.index || index === farCpu);
    return { label: `Both ends of ${link}`, cpus: pair, names: pair.map(({ name }) => name).join(' ') };
  });
  return [
    { label: `This CPU: ${cpu.name}`, cpus: [cpu], names: cpu.name },
    ...ends,
    { label: 'All CPUs', cpus, names: 'all' },
  ];
}

export function openMasterClear(app: App, { index, ports }: SiteCpu): void {
  // Where one of this CPU's links needs both its ends cleared, that is offered first, except in a drill.
  const ailing = ports.findIndex((port) =>
    app.findings.some(({ link, remedy }) => link === port.link && remedy.startsWith('clear')),
  );
  app.open(
    ({ choice, option: runs }, width) => {
      const cpu = app.state.cpus[index] ?? app.cpu;
      const choices = scopes(app.state, cpu);
      const { cpus, names } = choices[choice] ?? choices[0];
      const lost = cpus.flatMap((each) =>
        lostInClear(each).length > 0 ? `${each.name} loses ${listOf(lostInClear(each), 'and')}.` : [],
      );
      const harm = harmToOthers(app.state, cpus).map((text) => `${text}.`);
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
          ...[...lost, ...harm].flatMap((text) => paragraph(text, width, 'warn')),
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
