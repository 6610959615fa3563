import { toCan } from '../../hardware/words.js';
import { hasRoomFor } from '../../max/name-list.js';
import { isActive } from '../../max/tasks.js';
import { nodesOf } from '../../max/whereabouts.js';
import { waitingIn } from '../../site/requests.js';
import { logicalDevices } from '../../site/routing.js';
import type { Command } from '../command.js';

export const abort: Command = {
  names: ['abort'],
  group: 'Tasks',
  usage: ['abort TASK'],
  summary: 'Abort a task',
  details:
    "Its queued requests are dropped, and it stays aborting until the nodes that are away come home. Aborting LKT traps other CPUs' nodes.",
  examples: ['abort LKT'],
  parse(args) {
    const { cpu, seat } = args;
    const task = args.task();
    const gone = task.state === 'aborted' || (task.state === 'ended' && nodesOf(cpu, task).length === 0);
    if (gone && waitingIn(cpu.backlogs[task.index]) === 0)
      return () => seat.say(`${cpu.name}: ${task.name} is already ${task.state}`);
    return () => args.apply({ do: 'abort', cpu: cpu.index, task: task.index });
  },
};

export const start: Command = {
  names: ['start'],
  group: 'Tasks',
  usage: ['start TASK'],
  summary: 'Start a task that has ended or been aborted',
  details: 'Its program, if it has one, is loaded afresh.',
  examples: ['start LKT'],
  parse(args) {
    const { cpu, seat } = args;
    const task = args.task();
    if (isActive(task) || (task.state === 'idle' && !task.program))
      return () => seat.say(`${cpu.name}: ${task.name} is already started`);
    if (task.state === 'aborting' || (task.program && nodesOf(cpu, task).length > 0)) {
      return () => seat.say(`${cpu.name}: ${task.name} cannot start until its nodes are home`, 'warn');
    }
    return () => args.apply({ do: 'start', cpu: cpu.index, task: task.index });
  },
};

export const assign: Command = {
  names: ['assign'],
  group: 'Tasks',
  usage: ['assign TASK FILE DEVICE'],
  summary: "Assign a task's file name to a logical device",
  details: 'It lasts until the next master clear.',
  examples: ['assign LKT MP LP', 'assign OP OUT TY'],
  parse(args) {
    const { cpu } = args;
    if (!cpu.max) args.fail(`${cpu.name} is a non-MAX CPU, which has no file assignments`);
    const task = args.task();
    const name = args.canName('a file name');
    const file = toCan(name);
    if (!hasRoomFor(cpu.core, task.assignments, file))
      args.fail(`${task.name} is at its limit of ${task.assignments.capacity} assignments`);
    const device = args.oneOf(`a logical device of ${cpu.name}`, logicalDevices(args.state, cpu));
    return () => {
      args.apply({ do: 'assign', cpu: cpu.index, task: task.index, file, device: toCan(device) });
      args.seat.say(`${cpu.name}: ${task.name}'s file ${name} is assigned to ${device}`);
    };
  },
};
