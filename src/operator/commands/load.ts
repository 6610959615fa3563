import { parse, resolve } from 'node:path';
import { quote } from '../../base/problem.js';
import { findTask, OP } from '../../max/cpu.js';
import { LOADED_PRIORITY } from '../../max/loader.js';
import { priorityOf } from '../../max/nodes.js';
import type { Command } from '../language/command.js';
import { loadInto, programFrom, watchdogTime } from '../language/loading.js';

const NAME_LENGTH = 12;

function taskNameOfFile(path: string): string {
  return (
    parse(path)
      .name.normalize('NFD')
      .toUpperCase()
      .replace(/[^A-Z0-9$]/g, '')
      .slice(0, NAME_LENGTH) || 'PGM'
  );
}

export const load: Command = {
  names: ['load'],
  namesFiles: true,
  group: 'Tasks',
  delayable: true,
  usage: ['load PROGRAM [MODULE...] [task=NAME] [priority=N] [watchdog=TIME]'],
  summary: 'Assemble a program, load it and start it',
  details: `The task is named after the first file, unless you give task=. If there is no such task it is made, with priority ${LOADED_PRIORITY} and 8 nodes. The program's labels then work as addresses. Several modules make one program, in which one module's EXT finds the labels that another lists on INT. A task that is loaded again keeps its watchdog, unless you give it another.`,
  examples: ['load scenarios/programs/hello.asm', 'load scenarios/programs/hello.asm task=HI priority=10'],
  parse(args) {
    const { cpu } = args;
    const paths = [args.path('a program')];
    let [task, named] = [taskNameOfFile(paths[0]), args.last];
    while (args.has({ what: 'a module', path: true }) && !args.isOptionNext)
      paths.push(args.path('a module'));
    let priority: number | null = null;
    let watchdogNs: number | undefined;
    args.options({
      'task='() {
        named = args.take({ what: 'a task name', choices: () => cpu.tasks.map(({ name }) => name) });
        task = named.text.toUpperCase();
        if (!/^[A-Z0-9$:.]+$/.test(task) || task.length > NAME_LENGTH)
          args.fail(`a task's name is up to ${NAME_LENGTH} letters and digits, not ${quote(task)}`);
      },
      'priority=': () => (priority = args.number('a priority', 0, 255)),
      'watchdog=': () => (watchdogNs = watchdogTime(args)),
    });
    if (task === 'LKT' || findTask(cpu, task)?.index === OP)
      args.fail(`${task} is the system's own task; choose another name with task=`, named);
    const loaded = findTask(cpu, task);
    const priorityInEffect = priority ?? (loaded ? priorityOf(cpu, loaded) : LOADED_PRIORITY);
    args.meaning = () => [
      JSON.stringify([
        'load',
        cpu.name,
        paths.map((path) => resolve(path)),
        task,
        priorityInEffect,
        watchdogNs,
      ]),
    ];
    return () => loadInto(args, { task, priority, program: programFrom(args, paths) }, watchdogNs);
  },
};
