import { expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { debriefLines } from '../../src/rehearsal/drill/debrief-text.js';
import { findDrill } from '../../src/rehearsal/drill/library.js';
import { beginOnOwnSite } from '../../src/rehearsal/drill/own-site.js';
import { answerWith } from '../../src/rehearsal/drill/rehearse.js';
import { grade, prepare } from '../support/drills.js';
import { refusal, scratch } from '../support/operator.js';

const BY_THE_BOOK = 'next\nnext\nnext\nnext';

test.each([1, 2, 3, 4])('following the procedure passes unassisted, with seed %i', (seed) => {
  expect(grade('by-the-book', BY_THE_BOOK, seed)).toMatchObject({
    passed: true,
    assisted: false,
    nothingToMend: [],
    procedure: { skipped: [], added: [], notReached: [] },
  });
});

test('the debrief lists what was skipped and added, even with the checklist closed', () => {
  const result = grade('test/fixtures/drill-v3-procedure.yaml', 'skip\nfollow end\nswitches 1\nonline LP');
  expect(result.procedure).toEqual({ skipped: ['plug BOSS-MONTY'], added: ['switches 1'], notReached: [] });
  expect(debriefLines(result).join('\n')).toMatch(
    /procedure\n +Skipped: plug BOSS-MONTY\n +Added: switches 1/,
  );
});

test('the plan as a checklist is help, and an exam allows only the procedure', () => {
  expect(grade('by-the-book', 'follow plan').assistance).toEqual(['plan']);
  const { setting, spec } = prepare('by-the-book');
  const director = finish(beginOnOwnSite(setting, spec, { graded: true }));
  director.attempt.help.isExam = true;
  const answer = (text) => finish(answerWith(director, splitText(text, 'answer')));
  expect(refusal(() => answer('follow plan')).message).toMatch(/this is an exam/);
  answer(`show checklist\n${BY_THE_BOOK}`);
  expect(director.attempt.isWon()).toBe(true);
});

test.each([
  [2, 'p.mlk', /d\.yaml:2: "procedure" needs "version: 3"/],
  [3, 'missing.mlk', /missing\.mlk/],
  [3, '../p.mlk', /d\.yaml:2: /],
])('version %i with the procedure %s is refused', (version, file, message) => {
  const drill = `version: ${version}\nprocedure: ${file}\ntitle: T\nbriefing: B\ngoals:\n  - say: S\n    expect: healthy\n`;
  const folder = scratch({ 'd.yaml': drill, 'p.mlk': 'halt' });
  expect(refusal(() => findDrill(`${folder}/d.yaml`)).message).toMatch(message);
});
