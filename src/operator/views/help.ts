// Help, drawn from the command table.
import { columns } from '../../formats/layout.js';
import { type Command, GROUPS } from '../command.js';

export const SYNTAX = [
  'Letter case matters only in quoted text and paths. Numbers are decimal, #hex or 0xhex, and @ABC is a CAN word.',
  'An address may be a symbol with an offset: BUF+4, PDT.LK1+14, L$BUSY. "MONTY: command" addresses one CPU.',
];

export function commandList(commands: readonly Command[]): string[] {
  const verbs = ({ names, usage }: Command): string => {
    const listed = names.filter((name) => usage.some((form) => form.split(/[ |]/).includes(name)));
    return listed.length > 3 ? `${listed[0]} ...` : listed.join(', ');
  };
  const rows = GROUPS.flatMap((group) =>
    commands
      .filter((command) => command.group === group)
      .map((command, at) => [at ? '' : group, verbs(command), command.summary]),
  );
  return [...columns(rows), ...SYNTAX, 'Type help and a command for its forms and examples.'];
}

export function commandHelp({ usage, summary, details, examples }: Command): string[] {
  return [
    ...usage,
    `  ${summary}.${details ? ` ${details}` : ''}`,
    ...examples.map((example) => `  > ${example}`),
  ];
}
