import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keyRows } from '../../src/console/keys/binding.js';
import { KEYMAP } from '../../src/console/keys/keymap.js';
import { OPCODES } from '../../src/hardware/opcodes.js';
import { GROUPS } from '../../src/operator/session/table-entry.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { GLOSSARY } from '../../src/operator/views/glossary.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { EVENT_TYPES } from '../../src/site/events.js';
import { keepInStep } from './generated.js';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const ALL_COMMANDS = [...COMMANDS, ...DRILL_COMMANDS];
const read = (path) => readFileSync(path, 'utf8');
const generated = (name) => new RegExp(`(?<=<!-- generated: ${name} -->\\n)[^]*?(?=<!-- end -->)`);
const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`)
    .join('');
const code = (texts) => texts.map((text) => `\`${text}\``).join('<br>');

describe('the reference is in step with', () => {
  test('the command table', () => {
    const row = ({ names, usage, summary, details, examples }) => {
      const aliases = names.filter((name) => !usage.join(' ').split(/[ |]/).includes(name));
      return [
        code(usage),
        [`${summary}.`, details, aliases.length > 0 && `Also ${code(aliases)}.`].filter(Boolean).join(' '),
        code(examples.flatMap((example) => example.split('\n'))),
      ];
    };
    const groups = GROUPS.map(
      (group) =>
        `### ${group}\n\n${table(['Form', 'Does', 'Example'], ALL_COMMANDS.filter((each) => each.group === group).map(row))}`,
    );
    keepInStep('docs/commands.md', generated('commands'), groups.join('\n'));
  });

  test('the keys', () => {
    keepInStep(
      'docs/keys.md',
      generated('keys'),
      keyRows(KEYMAP)
        .map(({ heading, rows }) => table([heading, 'Does'], rows))
        .join('\n'),
    );
  });

  test('the glossary', () => {
    keepInStep('docs/glossary.md', generated('glossary'), table(['Word', 'Means'], Object.entries(GLOSSARY)));
  });

  test('the events', () => {
    keepInStep(
      'docs/automation.md',
      generated('events'),
      table(
        ['Type', 'When'],
        Object.entries(EVENT_TYPES).map(([type, when]) => [code([type]), when]),
      ),
    );
  });

  test('the opcodes', () => {
    expect(
      OPCODES.filter(({ mnemonic }) => !read('docs/programming.md').includes(`\`${mnemonic}\``)),
    ).toEqual([]);
  });

  test("the memo's code and tests", () => {
    const tests = readdirSync('test', { recursive: true })
      .filter((name) => name.endsWith('.test.ts'))
      .map((name) => read(join('test', name)))
      .join();
    const rows = [...read('docs/link.md').matchAll(/^\| .* \| `(.*)` \| "(.*)" \|$/gm)];
    expect(rows.length).toBeGreaterThan(30);
    expect(
      rows
        .filter(([, file, name]) => !existsSync(`src/${file}`) || !tests.includes(name))
        .map(([row]) => row),
    ).toEqual([]);
  });
});

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      const anchors = () =>
        [...read(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
      return !existsSync(path) || (anchor && !anchors().includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
