// Help, drawn from the command table.
import { columns } from '../../base/layout.js';
import { GROUPS, type TableEntry } from '../session/table-entry.js';

export const SYNTAX = [
  'Letter case matters only in quoted text and paths. Numbers are decimal, #hex or 0xhex, and @ABC is a CAN word.',
  'An address may be a symbol with an offset: BUF+4, PDT.LK1+14, L$BUSY. "MONTY: command" addresses one CPU.',
];

/** The names of a command, less its abbreviations. */
function verbs({ names, usage }: TableEntry): string[] {
  return names.filter((name) => usage.some((form) => form.split(/[ |]/).includes(name)));
}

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
  return columns(
    rows.filter(([, names]) => names),
    1,
  ).map((row) => (row.includes(' help ') ? `${row}   (help COMMAND, or F1, says more)` : row));
}

export function commandHelp({ usage, summary, details, examples }: TableEntry): string[] {
  return [
    ...usage,
    `  ${summary}.${details ? ` ${details}` : ''}`,
    ...examples.flatMap((example) => example.split('\n')).map((line) => `  > ${line}`),
  ];
}
