import { choice } from '../../formats/fields.js';
import { toCan, withoutAt } from '../../hardware/words.js';
import { findTask } from '../../max/cpu.js';
import { hasRoomFor } from '../../max/name-list.js';
import { isActive } from '../../max/tasks.js';
import { nodesOf } from '../../max/whereabouts.js';
import { waitingIn } from '../../site/requests.js';
import { logicalDevices } from '../../site/routing.js';
import { isForgotten, knownProgram } from '../../site/work.js';
import type { Command } from '../language/command.js';
import { loadInto } from '../language/loading.js';

export const abort: Command = {
  names: ['abort'],
  guests: 'any',
  group: 'Tasks',
  judged: true,
  delayable: true,
  partInCure: 'stops',
  usage: ['abort TASK'],
  summary: 'Abort a task',
  details:
    'The task\'s queued requests are dropped. It stays "aborting" until its nodes that are away in other CPUs have come home. Aborting LKT traps the nodes that other CPUs have sent to it.',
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
  guests: 'any',
  group: 'Tasks',
  delayable: true,
  partInCure: 'puts back',
  usage: ['start TASK [original]'],
  summary: 'Start a task that has ended, been aborted or been lost in a master clear',
  details:
    'Its program, if it has one, is loaded afresh. If another program has been loaded in place of the one that its watchdog was set for, "original" brings that one back.',
  examples: ['start LKT'],
  parse(args) {
    const { cpu, seat } = args;
    const name = args.taskOrProgram();
    const [task, known] = [findTask(cpu, name), knownProgram(cpu, name)];
    if (args.keyword('original')) {
      const original = known?.original ?? args.fail(`no watched program has been replaced in ${name}`);
      return () => loadInto(args, { task: name, ...original });
    }
    if (
      task &&
      (task.state === 'aborting' || (task.program && !isActive(task) && nodesOf(cpu, task).length > 0))
    )
      return () => seat.say(`${cpu.name}: ${name} cannot start until its nodes are home`, 'warn');
    if (known && isForgotten(cpu, known))
      return () => loadInto(args, { task: name, priority: known.priority, program: known.program });
    if (!task || isActive(task) || (task.state === 'idle' && !task.program))
      return () => seat.say(`${cpu.name}: ${name} is already started`);
    return () => args.apply({ do: 'start', cpu: cpu.index, task: task.index });
  },
};

export const dismiss: Command = {
  names: ['dismiss'],
  guests: 'any',
  group: 'Tasks',
  judged: true,
  delayable: true,
  usage: ['dismiss TASK'],
  summary: 'Say that a program is no longer wanted, and stop it if need be',
  details:
    'Its being stopped is then not an outage, its watchdog ends, and the recovery plan leaves it alone. "start" brings it back.',
  examples: ['load scenarios/programs/log.asm', 'dismiss LOG'],
  parse(args) {
    const { cpu, seat } = args;
    const task = args.taskOrProgram();
    const known = knownProgram(cpu, task) ?? args.fail(`${task} has no program to dismiss`);
    if (known.status === 'retired') return () => seat.say(`${cpu.name}: ${task} is already not wanted`);
    return () => {
      args.apply({ do: 'dismiss', cpu: cpu.index, task });
      seat.say(`${cpu.name}: ${task} is dismissed`);
    };
  },
};

export const assign: Command = {
  names: ['assign'],
  guests: 'any',
  group: 'Tasks',
  delayable: true,
  partInCure: 'stores',
  usage: ['assign TASK FILE DEVICE'],
  summary: "Assign a task's file name to a logical device",
  details: 'A master clear undoes it, and the recovery plan then makes it again.',
  examples: ['assign LKT MP LP', 'assign OP OUT TY'],
  parse(args) {
    const { cpu } = args;
    if (!cpu.max) args.fail(`${cpu.name} is a non-MAX CPU, which has no file assignments`);
    const task = args.task();
    const name = args.canName('a file name');
    const file = toCan(name);
    if (!hasRoomFor(cpu.core, task.assignments, file))
      args.fail(`${task.name} is at its limit of ${task.assignments.capacity} assignments`);
    const devices = [
      ...logicalDevices(args.state, cpu),
      ...cpu.ports.flatMap((port) => (port.name === name ? name : [])),
    ];
    const device = args.as(choice(`a logical device of ${cpu.name}`, devices), (word) =>
      devices.find((each) => each === withoutAt(word)),
    );
    return () => {
      args.apply({ do: 'assign', cpu: cpu.index, task: task.index, file, device: toCan(device) });
      args.seat.say(`${cpu.name}: ${task.name}'s file ${name} is assigned to ${device}`);
    };
  },
};
