// What the instructor's station lists.
import { seconds } from '../../base/time.js';
import { LINK_PDT } from '../../link/tables.js';
import { isActive } from '../../max/tasks.js';
import type { Site } from '../../site/site.js';
import type { Session } from '../session/session.js';

export interface Offered {
  command: string;
  effect: string;
}

/** The faults that could strike this site as it is now, the gravest first. */
export function faultsFor({ quickState: { cpus, cables } }: Site): Offered[] {
  const linked = cpus.filter(({ ports, state }) => ports.length > 0 && state === 'running');
  const offer = (command: string, effect: string): Offered => ({ command, effect });
  return [
    ...linked
      .filter(({ tasks }) => tasks.some((task) => task.name === 'LKT' && task.state !== 'aborted'))
      .map(({ name }) => offer(`${name}: abort LKT`, 'traps the node of each request sent to it')),
    ...linked.map(({ name }) =>
      offer(`clear ${name}`, 'leaves its neighbours remembering what it has forgotten'),
    ),
    ...linked.flatMap(({ name, ports }) =>
      ports.map((port) =>
        offer(
          `${name}: deposit PDT.${port.name}+${LINK_PDT.status} 9`,
          `damages its end of ${cables[port.cable].name}`,
        ),
      ),
    ),
    ...cpus.flatMap(({ name, tasks }) =>
      tasks
        .filter((task) => task.program && isActive(task))
        .map((task) => offer(`${name}: abort ${task.name}`, 'stops a program')),
    ),
    ...cables
      .filter(({ plugged }) => plugged)
      .map(({ name }) => offer(`unplug ${name}`, 'only makes the link wait')),
    ...cpus
      .filter(({ state }) => state === 'running')
      .map(({ name }) => offer(`halt ${name}`, 'only makes its neighbours wait')),
    ...cpus.flatMap(({ name, devices }) =>
      devices
        .filter(({ online }) => online)
        .map((device) => offer(`${name}: offline ${device.name}`, 'only makes its requests wait')),
    ),
  ];
}

export function injectionLines({ injections: { struck, due } }: Session): string[] {
  return [
    ...struck.map(({ atNs, command }) => `Struck at ${seconds(atNs)} s, not revealed: ${command}`),
    ...due.map(({ atNs, command }) => `Due at ${seconds(atNs)} s: ${command}`),
  ];
}
