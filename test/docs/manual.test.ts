import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { keyRows } from '../../src/console/keys/binding.js';
import { KEYMAP } from '../../src/console/keys/keymap.js';
import { OPCODES } from '../../src/hardware/opcodes.js';
import { SNAPSHOT_VERSION } from '../../src/formats/snapshot/versions.js';
import { GROUPS } from '../../src/operator/session/table-entry.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { GLOSSARY } from '../../src/operator/views/glossary.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { REPORT_VERSION } from '../../src/rehearsal/drill/progress.js';
import { DRILL_VERSIONS } from '../../src/rehearsal/drill/rules.js';
import { STATE_VERSION } from '../../src/recovery/report.js';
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

  test('the versions of formats', () => {
    const page = read('docs/formats.md');
    const withOlder = (version) =>
      `${version} | ${Array.from({ length: version - 1 }, (_, at) => at + 1).join(', ')}`;
    expect(page).toContain(`| Snapshot | ${withOlder(SNAPSHOT_VERSION)} |`);
    expect(page).toContain(`| Drill | ${withOlder(DRILL_VERSIONS.at(-1))} |`);
    expect(page).toContain(`#the-state) | ${STATE_VERSION} |`);
    expect(page).toContain(`| Report of attempts | ${REPORT_VERSION} |`);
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

/** Its commands are those of the benchmark, which is timed and so is no part of the tests. */
const NOT_RUN = 'docs/figures.md';
/** A test takes an example by the words that say to save it as a file, or else by the language on its fence. */
const EXAMPLE = /(?:(Save this as) `.*`:\n\n)?^ *```(.*)\n[^]*?^ *```$/gm;

test.each(PAGES.filter((page) => /^docs\/.*\.md$/.test(page) && page !== NOT_RUN))(
  'every example in %s is of a kind that a test runs, or is marked as plain text',
  (page) => {
    const testsOfPage = readdirSync('test/docs')
      .filter((file) => file.endsWith('.test.ts') && file !== 'manual.test.ts')
      .map((file) => read(join('test/docs', file)))
      .filter((source) => source.includes(`'${page}'`) || source.includes(`'${basename(page, '.md')}'`));
    const isRun = (kind) =>
      kind !== '' &&
      testsOfPage.some((source) =>
        [`'${kind}'`, `\`\`\`${kind}\\n`, `/${kind} `].some((form) => source.includes(form)),
      );
    const kinds = [...read(page).matchAll(EXAMPLE)].map(([, saved, language]) => saved ?? language);
    expect(kinds.filter((kind) => kind !== 'text' && !isRun(kind))).toEqual([]);
  },
);
