import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findDrill } from '../../src/rehearsal/drill/library.js';
import { Progress } from '../../src/rehearsal/drill/progress.js';
import { reportLines } from '../../src/rehearsal/drill/report.js';
import { skipNaps } from '../support/locks.js';
import { refusal, scratch } from '../support/operator.js';

const VERSION_2 = readFileSync('test/fixtures/progress-v2.json', 'utf8');
const OLDER = JSON.parse(VERSION_2);
const [HINTED, PASSED] = OLDER.attempts;

function records(files = {}) {
  const folder = scratch(files);
  const warnings = [];
  const as = (name = 'host') =>
    new Progress(join(folder, 'progress.json'), (text) => warnings.push(text), name);
  const entries = () => readdirSync(join(folder, 'attempts')).map((name) => join(folder, 'attempts', name));
  return {
    folder,
    warnings,
    as,
    entries,
    trainees: () =>
      as()
        .read()
        .attempts.map(({ trainee }) => trainee),
  };
}

test('entries of version 3 open whole, after those of version 2, whose file is never rewritten', () => {
  const { folder, as, entries, warnings } = records({ 'progress.json': VERSION_2 });
  cpSync('test/fixtures/progress-v3', join(folder, 'attempts'), { recursive: true });
  const frozen = entries().map((path) => ({ ...JSON.parse(readFileSync(path, 'utf8')), version: undefined }));
  as().record(PASSED);
  expect(as().read()).toEqual({ drills: OLDER.drills, attempts: [HINTED, PASSED, ...frozen, PASSED] });
  expect(frozen.map(({ trainee }) => trainee)).toEqual(['third', 'fourth']);
  expect([readFileSync(join(folder, 'progress.json'), 'utf8'), warnings]).toEqual([VERSION_2, []]);
});

test.each(Object.keys(PASSED))('a wrong "%s" costs that attempt alone, in either version', (field) => {
  const bad = { ...PASSED, [field]: { wrong: true } };
  const { as, entries, trainees, warnings } = records({
    'progress.json': JSON.stringify({ ...OLDER, attempts: [bad, HINTED] }),
  });
  for (const entry of [HINTED, PASSED]) as().record(entry);
  writeFileSync(entries()[0], JSON.stringify({ version: 3, ...bad }));
  warnings.length = 0;
  expect(trainees()).toEqual(['first', 'second']);
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining(`is damaged: its "${field}"`)));
});

test.each(['', '{"version":3', 'null', '{"version":4}'])(
  'the entry %j is left alone, and left out',
  (text) => {
    const { as, entries, trainees, warnings } = records();
    for (const entry of [HINTED, PASSED]) as().record(entry);
    writeFileSync(entries()[0], text);
    expect(trainees()).toEqual(['second']);
    expect(warnings).toEqual([expect.stringContaining(entries()[0])]);
    expect(readFileSync(entries()[0], 'utf8')).toBe(text);
  },
);

test('entries keep their order when the clock is put back', () => {
  const { as, trainees } = records();
  as().record(HINTED);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(1000);
  onTestFinished(() => clock.mockRestore());
  as().record(PASSED);
  expect(trainees()).toEqual(['first', 'second']);
});

test('an entry that cannot be written is put in the temporary folder, and the warning says so', () => {
  const { as, warnings } = records({ attempts: 'a file in the way' });
  vi.stubEnv('TMPDIR', scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  skipNaps();
  as().record(PASSED);
  const [, spare] = /not recorded.* move the file in (.*) into/.exec(warnings.at(-1));
  expect(JSON.parse(readFileSync(join(spare, readdirSync(spare)[0]), 'utf8'))).toEqual({
    version: 3,
    ...PASSED,
  });
});

test('each member of a crew has one entry, and help that one had before stays with that one', () => {
  const { as } = records();
  as().record({ ...HINTED, trainee: 'Ann Lee', key: PASSED.key });
  as().record({ ...PASSED, trainee: 'host', crew: ['ann_lee', 'bo', 'Bo'] });
  as().record({ ...PASSED, trainee: 'host', crew: ['bo'], ending: 'demonstration' });
  expect(as().read().attempts.slice(1)).toMatchObject([
    { trainee: 'host', assisted: false },
    { trainee: 'Ann Lee', host: 'host', passed: true, assisted: true, hints: 1 },
    { trainee: 'bo', host: 'host', passed: true, assisted: false, replay: PASSED.replay },
    { trainee: 'host', ending: 'demonstration' },
  ]);
  expect(as('BO').standings([findDrill(PASSED.drill)])).toEqual([
    { isPassed: true, text: 'passed: 1 command, 0 hints' },
  ]);
  expect(reportLines(as().read()).join('\n')).toMatch(/ bo .*with host and ann_lee$/m);
  expect(reportLines(as().read()).join('\n')).toMatch(/ ann.lee .*with host and bo$/im);
});

test('every spelling of a name is one trainee, in older records too', () => {
  const attempts = ['Zoë', 'zoë'].map((trainee) => ({ ...PASSED, trainee }));
  const { as, trainees } = records({ 'progress.json': JSON.stringify({ ...OLDER, attempts }) });
  for (const name of [' ZOË ', 'Zoe\u0308']) as().record({ ...PASSED, trainee: as(name).trainee });
  expect(trainees()).toEqual(['Zoë', 'zoë', 'Zoë', 'Zoë']);
  expect(reportLines(as().read()).slice(1, 3)).toEqual([
    expect.stringMatching(/^Zoë +EXAM\* \(4\)$/),
    expect.stringMatching(/^Each is/),
  ]);
});

test.each(['', ' \u00a0', '\u200b', 'a\x1b[2J'])('the name %j is refused', (name) => {
  expect(refusal(() => records().as(name)).message).toContain("a trainee's name");
});

test('damaged totals cost no attempt, and a date with an offset is shown in UTC', () => {
  const attempts = [{ ...PASSED, date: '2026-03-01T01:30:00+05:30' }];
  const { as, warnings } = records({
    'progress.json': JSON.stringify({ version: 2, attempts, drills: null }),
  });
  expect(reportLines(as().read()).at(-1)).toMatch(/^1 +2026-02-28 20:00 +second/);
  expect(warnings).toEqual([expect.stringContaining('"drills" in')]);
});
