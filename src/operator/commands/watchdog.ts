import { duration } from '../../base/time.js';
import { knownProgram } from '../../site/work.js';
import type { Command } from '../language/command.js';
import { watchdogTime } from '../language/loading.js';

export const watchdog: Command = {
  names: ['watchdog'],
  guests: 'any',
  group: 'Tasks',
  delayable: true,
  usage: ['watchdog TASK TIME|off'],
  summary: 'Say how often a program must write',
  details:
    'The program must finish a write without error within TIME of starting, and again within TIME of each such write. If it is late, or if it exits, that is an outage. ' +
    'The watchdog survives a master clear, and "dismiss" ends it.',
  examples: ['load scenarios/programs/log.asm', 'watchdog LOG 10s', 'watchdog LOG off'],
  parse(args) {
    const { cpu, seat } = args;
    const task = args.taskOrProgram();
    const known = knownProgram(cpu, task) ?? args.fail(`${task} has no program to watch`);
    const timeNs = args.keyword('off') ? null : watchdogTime(args);
    return () => {
      args.apply({ do: 'watchdog', cpu: cpu.index, task, timeNs });
      const when = known.status === 'running' ? '' : ', once it is started';
      const rule =
        timeNs === null ? 'has no watchdog' : `must write at least every ${duration(timeNs)}${when}`;
      seat.say(`${cpu.name}: ${task} ${rule}`);
    };
  },
};
