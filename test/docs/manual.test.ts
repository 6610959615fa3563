import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keyRows } from '../../src/console/keys/binding.js';
import { KEYMAP } from '../../src/console/keys/keymap.js';
import { splitText } from '../../src/formats/text.js';
import { parseTheme } from '../../src/formats/theme.js';
import { OPCODES } from '../../src/hardware/opcodes.js';
import { GROUPS } from '../../src/operator/session/table-entry.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { GLOSSARY } from '../../src/operator/views/glossary.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { EVENT_TYPES } from '../../src/site/events.js';
import { modlink } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { openScreen } from '../support/screen.js';
import { keepInStep } from './generated.js';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const ALL_COMMANDS = [...COMMANDS, ...DRILL_COMMANDS];
const read = (path) => readFileSync(path, 'utf8');
const blocks = (page, language) =>
  [...read(`docs/${page}.md`).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );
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
      'docs/console.md',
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

describe("the manual's examples run:", () => {
  test('the tutorial', () => {
    const op = operate({ files: {} });
    cpSync('scenarios', join(op.folder, 'scenarios'), { recursive: true });
    op.do(...blocks('tutorial', 'modlink'));
    expect(op.printed).toEqual(['HELLO', 'SLOWLY', 'RECORDS ON TAPE: 00000', 'RECORDS ON TAPE: 00001']);
    expect(op.output.join('\n')).toContain('FRINGE');
    expect(read(join(op.folder, 'first.tap'))).toContain('MY FIRST RECORD');
  });

  test('media', () => {
    expect(operate({ files: {} }).do(...blocks('media', 'modlink')).printed).toEqual(['FIRST RECORD']);
  });

  test('the procedure', () => {
    expect(
      operate()
        .do(...blocks('commands', 'modlink'))
        .output.at(-1),
    ).toBe('All three were printed.');
  });

  test('the deck', () => {
    expect(operate({ deck: blocks('sysgen', 'sysgen')[0] }).do('DISH: write LP "UP"').printed).toEqual([
      'UP',
    ]);
  });

  test('the calling sequences', () => {
    const [max, plain] = blocks('programming', 'asm');
    expect(
      operate({ files: { max, plain } }).do(
        'MONTY: load max',
        'CORA: load plain',
        'wait 1s',
        'CORA: expect array TXT TEXT',
      ).printed,
    ).toEqual(['HELLO', 'HELLO']);
  });

  test('the theme', () => {
    expect(parseTheme(splitText(blocks('console', 'json')[0], 'theme')).styles.alarm.bold).toBe(true);
  });

  test('the drill', () => {
    expect(
      modlink(['drill', 'd.yaml', '--check'], { cwd: scratch({ 'd.yaml': blocks('drills', 'yaml')[0] }) }),
    ).toMatchObject({ status: 0, stderr: '' });
  });

  test('the API', () => {
    expect(
      spawnSync(process.execPath, ['--input-type=module', '-e', blocks('automation', 'js')[0]], {
        encoding: 'utf8',
      }),
    ).toMatchObject({ status: 0, stderr: '' });
  });

  test.each(ALL_COMMANDS.map(({ names, examples }) => [names[0], examples]))(
    'help %s',
    async (name, examples) => {
      const screen = await openScreen({ files: {} });
      const { app } = screen.console;
      const origin = { folder: screen.op.folder, scripted: false, depth: 0 };
      cpSync('scenarios', join(origin.folder, 'scenarios'), { recursive: true });
      const before = DRILL_COMMANDS.some(({ names }) => names[0] === name) ? 'drill hub' : 'save before.snap';
      for (const line of [before, ...examples]) {
        app.runAll(line.split('\n'), origin);
        await expect.poll(() => app.pacer.wake() ?? app.pacer.isBusy()).toBe(false);
      }
      expect(app.output.filter(({ tone }) => tone === 'error')).toEqual([]);
    },
  );
});
