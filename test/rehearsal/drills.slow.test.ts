import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { siteOf } from '../../src/rehearsal/drill/library.js';
import { parseDrill } from '../../src/rehearsal/drill/parse.js';
import { rehearse } from '../../src/rehearsal/drill/rehearse.js';
import { grade, seeds } from '../support/drills.js';
import { fuzz, mutations } from '../support/fuzz.js';
import { refusal, scratch } from '../support/operator.js';

const both = 'clear BOSS MONTY\nrun BOSS MONTY';

test.each([
  ['first-rex', both],
  ['trapped-node', 'start LKT'],
  ['trapped-node', 'clear BOSS\nrun BOSS'],
  ['trapped-node', 'clear MONTY\nrun MONTY\nstart LKT'],
  ['trapped-node', 'clear BOSS MONTY'],
  ['trapped-node', `MONTY: write LP "STUCK"\n${both}`],
  ['offline-printer', `${both}\nonline LP`],
  ['offline-printer', 'online LP\nMONTY: abort OP'],
  ['lkt-down', 'wait 31s\nstart LKT'],
  ['stale-acknowledgement', 'clear MONTY\nrun MONTY'],
  ['stale-acknowledgement', 'wait 1s\nrun MONTY'],
  ['pulled-cable', 'clear all\nrun all\nplug BOSS-MONTY\nplug BOSS-CORA\nplug BOSS-CORBIN'],
  ['two-masters', 'unplug BOSS-MONTY\nplug BOSS-MONTY'],
  ['stuck-aborting', 'MONTY: abort ASK'],
  ['stuck-aborting', both],
  ['dead-array', both],
  ['dead-array', 'unname RAW'],
  ['two-masters', both],
  ['trapped-node', 'clear all\nrun all'],
  ['bring-back', both],
  ['bring-back', `${both}\nBOSS: start SUM\nMONTY: start LOG`],
  ['far-trap', 'clear all\nrun all'],
  ['dead-array', 'unname RAW\nunname CAL\nabort COUNT\nstart COUNT'],
  ['hub', `${both}\nonline MT1`],
  ['hub', 'online MT1\nclear all\nrun all'],
])('%s is failed by %j', (name, answer) => {
  expect(grade(name, answer).passed).toBe(false);
});

test.each([
  ['trapped-node', 'halt all\nclear MONTY\nwait 1s\nclear BOSS\nrun all'],
  ['offline-printer', 'wait 1min\nMONTY: online LP'],
  ['offline-printer', `online LP\nstep 2\n${both}\nstep\nback 99\nonline LP`],
  ['lkt-down', 'wait 31s\nback 9999\nclear BOSS\nrun BOSS'],
  ['two-masters', 'BOSS: deposit PDT.LK1+14 0'],

  ['dead-array', 'unname RAW\nunname CAL'],
])('%s is also passed by %j', (name, answer) => {
  const { passed, goals } = grade(name, answer);
  expect(goals.filter(({ met }) => !met)).toEqual([]);
  expect(passed).toBe(true);
});

test('the debrief gives the cause, the timeline, the time, the commands, the work lost and the needless clears', () => {
  const result = grade('trapped-node', 'show findings\nwait 2s\nclear all ; to be safe\nrun all');
  expect(result).toMatchObject({
    passed: false,
    cause: expect.stringContaining('LKT was aborted'),
    mistakes: [
      expect.stringMatching(
        /^clear all: it clears CORA and CORBIN needlessly. The plan then was: clear BOSS MONTY/,
      ),
    ],
    commands: ['show findings', 'wait 2s', 'clear all', 'run all'],
    modelAnswer: both.split('\n'),
    workLost: 1,
    clearedNeedlessly: ['CORA', 'CORBIN'],
  });
  expect(result.timeline.map(({ text }) => text).join('|')).toMatch(
    /^THE FAULT: BOSS: abort LKT\|.*\|> clear all\|BOSS: master cleared/,
  );
});

const GOOD = [
  'version: 1',
  'title: T',
  'briefing: B',
  'setup: |',
  '  halt BOSS',
  'goals:',
  '  - say: S',
  '    expect: healthy',
  'answer: |',
  '  run BOSS',
];
const changed = (edits) => GOOD.map((line, at) => edits[at + 1] ?? line).join('\n');

function tryDrill(text, files = {}) {
  const folder = scratch({ secret: 'SECRET' });
  mkdirSync(join(folder, 'drill'));
  if (process.platform !== 'win32') symlinkSync('../secret', join(folder, 'drill', 'link'));
  for (const [name, content] of Object.entries({ 'd.yaml': text, ...files }))
    writeFileSync(join(folder, 'drill', name), content);
  return { folder, grade: () => grade(join(folder, 'drill', 'd.yaml')) };
}

describe("an instructor's drill", () => {
  test('of version 1, with every part, still plays', () => {
    expect(
      seeds(6)
        .map((seed) => grade('test/fixtures/drill-v1.yaml', undefined, seed))
        .map(({ passed, cause, timeline }) => `${passed} ${cause} ${timeline[0].t}`),
    ).toMatchInlineSnapshot(`
      [
        "true offline 26844905",
        "true offline 14979506",
        "true offline 23353417",
        "true offline 11861727",
        "true offline 11768387",
        "true offline 33495400",
      ]
    `);
  });

  test('of version 2, with every part, plays', () => {
    const result = grade('test/fixtures/drill-v2.yaml');
    expect(result).toMatchObject({
      passed: true,
      modelAnswer: expect.arrayContaining(['BOSS: online MT1']),
      shift: { recordsMissed: 0 },
    });
    expect(
      grade('test/fixtures/drill-v2.yaml', 'wait 2s\nonline MT1\nabort DRILLV2\nstart DRILLV2').passed,
    ).toBe(false);
  });

  test('of version 3, with every part, plays', () => {
    const file = 'test/fixtures/drill-v3.yaml';
    const fetch = 'read COS array=BUF buffer=#2000 count=2';
    expect(grade(file)).toMatchObject({ passed: true, pace: { noticeNs: 1e9, commandNs: 5e8 } });
    expect(grade(file, `${fetch}\nwait 2s\nonline MT1`).passed, 'at its pace').toBe(true);
    expect(grade(file, `${fetch}\nwait 9s\nonline MT1`).passed, 'at the usual pace').toBe(false);
  });

  test('of version 1 is not judged, and counts a record that was typed by hand', () => {
    const setup = '  offline LP\n  MONTY: write LP "X" quick\n  wait';
    const { folder } = tryDrill(changed({ 5: setup, 8: '    expect: record LP "X"', 10: '  online LP' }));
    expect(
      grade(join(folder, 'drill', 'd.yaml'), 'show dev\nclear all\nrun all\nonline LP\nwrite LP "X"'),
    ).toMatchObject({ passed: true, commands: ['clear all', 'run all', 'online LP', 'write LP "X"'] });
  });

  test.each(['judged: no', 'lasts: 1s', 'output: MT1'])(
    'of version 1 may not have the later part %j',
    (part) => {
      expect(refusal(tryDrill(changed({ 2: `title: T\n${part}` })).grade).message).toMatch(
        /:3: .* needs "version: 2"/,
      );
    },
  );

  test('may be saved with tabs, CRLF and UTF-16', () => {
    const text = changed({})
      .replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2))
      .replaceAll('\n', '\r\n');
    expect(tryDrill(Buffer.from(`\ufeff${text}`, 'utf16le')).grade().passed).toBe(true);
  });

  test.each([
    [{ 1: 'version: 4' }, /:1: .*newer modlink/],
    [{ 3: 'breifing: B' }, /:3: .*did you mean briefing\?/],
    [{ 2: '' }, /:1: "title" is missing/],
    [{ 5: '  halt BOSS\n  hlat MONTY' }, /:6: .*did you mean halt\?/],
    [{ 5: '  halt BOSS\n  halt MONTI' }, /:6: .*did you mean MONTY\?/],
    [{ 5: '  halt ${who}' }, /:5: nothing under "pick"/],
    [{ 8: '    expect: helthy' }, /:8: .*did you mean healthy\?/],
    [{ 8: '    expect: core BUF 1 #2' }, /:8: YAML takes the # for a comment/],
    [{ 8: '    expect: MONTY: idle' }, /:8: not YAML/],
    [{ 8: '' }, /:7: a goal has exactly one of/],
    [{ 3: 'briefing: B\nfaults:\n  - after: soon\n    do: halt' }, /:5: "after" should be a time/],
    [{ 3: 'briefing: B\nsite: none.sysgen' }, /:4: cannot read/],
    [{ 10: '  run BOS' }, /:10: .*did you mean BOSS\?/],
  ])('has its mistake reported by line: %j', (edits, message) => {
    expect(refusal(tryDrill(changed(edits)).grade).message).toMatch(message);
  });

  test.each([
    'attach MT1 new.tap',
    'attach LP new.txt',
    'save new',
    'dump MT1 new',
    'export log new',
    'do writes.mlk',
  ])('writes no file: %s', (command) => {
    const { grade: play, folder } = tryDrill(changed({ 5: `  ${command}` }), { 'writes.mlk': 'save new' });
    expect(refusal(play).message).toContain('a drill may write no file');
    expect(['new', 'new.tap', 'new.txt'].filter((name) => existsSync(join(folder, 'drill', name)))).toEqual(
      [],
    );
  });

  test.each([
    { 5: '  attach CR ../secret' },
    ...(process.platform === 'win32' ? [] : [{ 5: '  attach CR link' }]),
    { 5: '  load ../secret' },
    { 5: '  sysgen outward.sysgen' },
    { 3: 'briefing: B\nsite: ../secret' },
    { 3: 'briefing: B\nsite: outward.sysgen' },
  ])('reads only beside itself: %j', (edits) => {
    expect(
      refusal(tryDrill(changed(edits), { 'outward.sysgen': 'CPU BOSS,MAX\nTASK T,1,1,../secret' }).grade)
        .message,
    ).toContain('only the files beside it');
  });

  test.each([1, 2, 3])('of version %i gives a result or a located error, whatever is in it', (version) => {
    const play = (text) => {
      const drill = parseDrill(splitText(text, 'test/fixtures/d.yaml'));
      const spec = siteOf(drill);
      rehearse(settingOf(drill, 1, spec), spec);
    };
    fuzz(mutations(readFileSync(`test/fixtures/drill-v${version}.yaml`, 'utf8')), play, 200);
  });
});
