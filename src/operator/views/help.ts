// Help, drawn from the command table.
import { columns } from '../../base/layout.js';
import { GROUPS, type TableEntry, verbs } from '../session/table-entry.js';

const SYNTAX = [
  'Letter case matters only in quoted text and paths. Numbers are decimal, #hex or 0xhex, and @ABC is a CAN word.',
  'An address may be a symbol with an offset: BUF+4, PDT.LK1+14, L$BUSY. "MONTY: command" addresses one CPU.',
];

export function commandList(commands: readonly TableEntry[]): string[] {
  const rows = commands.map((command, at) => [
    command.group === commands[at - 1]?.group ? '' : command.group,
    verbs(command).length > 3 ? `${command.names[0]} ...` : verbs(command).join(', '),
    command.summary,
  ]);
  return [...columns(rows), ...SYNTAX, 'Type help and a command for its forms and examples.'];
}

/** Short enough for the console's output pane. */
export function briefCommandList(commands: readonly TableEntry[]): string[] {
  const rows = GROUPS.map((group) => [
    group,
    commands
      .filter((command) => command.group === group)
      .flatMap(verbs)
      .join(' '),
  ]);
  return [
    ...columns(
      rows.filter(([, names]) => names),
      1,
    ),
    '"help write" explains a command, and "help node" a word. F1 finds anything.',
  ];
}

export function commandHelp({ usage, summary, details, examples }: TableEntry): string[] {
  return [
    ...usage,
    `  ${summary}.${details ? ` ${details}` : ''}`,
    ...examples.flatMap((example) => example.split('\n')).map((line) => `  > ${line}`),
  ];
}

/** What each topic of `show` gives. */
export const TOPIC_SUMMARIES = {
  findings: 'List every alarm under its cause, and say how to recover',
  outages: 'The same as show findings',
  plan: 'Print the recovery plan as a script, with its reasons',
  checklist: 'List every step of the checklist, and mark your place',
  map: 'Draw the CPUs and their cables',
  station: 'List the faults that an instructor can cause',
  cpus: 'List the CPUs, with their states',
  devices: 'List every device, with its queue and its medium',
  links: "List both ends of every link, and each link's load",
  monitor: 'Chart the load on each link',
  history: 'Say how far back in time the site can go',
  tasks: "List the selected CPU's tasks",
  registers: "Show the selected CPU's registers and its next instruction",
  nodes: 'Say where each request of the selected CPU is, and why it waits',
  queues: "List the nodes in each of the selected CPU's queues",
  pdts: "Show the selected CPU's device tables, word by word",
  slots: "Show the other CPUs' requests that the selected CPU holds",
  buffers: 'Show the data of those requests',
  ufts: "Show the UFT of each of the selected CPU's open requests",
  ended: 'Show your last finished requests on the selected CPU',
  arrays: 'List the arrays that other CPUs may read and write',
  assignments: 'List the device that each file name stands for',
  routes: 'Say where each device name of the selected CPU leads',
  symbols: 'List the names that work as addresses',
};
