// What a debrief tells a trainee, and what it leaves out.
import { expect, test } from 'vitest';
import { countActions } from '../../src/rehearsal/drill/actions.js';
import { debriefLines } from '../../src/rehearsal/drill/debrief-text.js';
import { begin } from '../support/attempts.js';
import { grade, prepare } from '../support/drills.js';

const textOf = (result) => debriefLines(result).join('\n');
const story = ({ landmarks }) => landmarks.map(({ kind, text }) => `${kind}: ${text}`);

test.each([[''], ['wait 20ms\n']])('work resumes only with an all-clear that lasts (%j)', (pause) => {
  const result = grade('by-the-book', `plug BOSS-MONTY\nrun BOSS\n${pause}online LP`);
  expect(result.landmarks.map(({ kind }) => kind).filter((kind) => kind !== 'fault')).toEqual([
    'symptom',
    'action',
    'action',
    'resumed',
  ]);
});

test('a clear and a run in one instant show no symptom, but a halt on an idle site does', () => {
  const faults = [{ do: 'wait 0s' }, { after: '1s', do: 'clear BOSS\nrun BOSS' }];
  expect(story(begin({ faults }).grade('wait 2s')).join()).not.toMatch(/symptom|resumed/);
  expect(story(begin().grade('clear BOSS', 'run BOSS')).join()).not.toMatch(/symptom|resumed/);
  expect(story(begin().grade('halt BOSS', 'run BOSS'))).toContain('symptom: BOSS is halted');
});

test('the time to recover is left out where the clock rested, and named for what it is after several faults', () => {
  const rested = grade('trapped-node');
  expect(rested.timeToRecoverNs).toBe(0);
  expect(textOf(rested)).not.toContain('Time to recover');
  const after = (timeToRecoverNs, ...times) =>
    textOf({ ...rested, timeToRecoverNs, landmarks: times.map((t) => ({ t, kind: 'fault', text: 'F' })) });
  expect(after(2e9, 5, 5)).toMatch(/Time to recover +2 s +from the fault/);
  expect(after(2e9, 5, 1e9)).toMatch(/First fault to all-clear +2 s +with the time between faults/);
});

test('a picked value of several lines is separated within a sentence', () => {
  expect(prepare('night-shift', 37043).setting.cause).toContain('"clear BOSS; run BOSS"');
});

test('only the commands that act, or try to, are counted', () => {
  const actions = ['clear BOSS', 'Ann Lee> MONTY: abort LOG', 'PLUG BOSS-CORA (undone)', 'copy CR LP'];
  const others = ['pause', 'go', 'show findings', 'e BUF', 'cpu MONTY', 'run> sh links', 'hint', 'recover'];
  expect(actions.map((line) => countActions([line]))).toEqual([1, 1, 1, 1]);
  expect(countActions(others)).toBe(0);

  const result = grade(
    'trapped-node',
    'show links\nif finding trapped-node\nclear BOSS MONTY\nend\nrun BOSS MONTY',
  );
  expect(result.entered).toContain('if finding trapped-node');
  expect(textOf(result)).toMatch(/ENTERED \(2 actions\).*\n +show links .*\n +clear BOSS MONTY/);
});

test("the tour's model answer explains quick and wait, and its briefing does not", () => {
  const { briefing, answer } = prepare('first-rex').setting;
  expect(briefing).not.toMatch(/quick|wait/);
  expect(answer.lines).toContainEqual(expect.stringMatching(/^\*.*"quick".*"wait"/));
});

test('a halt is explained although a clear has halted the same CPU before it', () => {
  const faults = [{ do: 'clear CORA\nrun CORA' }, { after: '1s', do: 'halt CORA' }];
  const { why } = begin({ version: 3, judged: false, answer: undefined, faults }).grade(
    'clear CORA',
    'run CORA',
    'wait 2s',
    'run CORA',
  );
  expect(why).toEqual([expect.stringContaining('A halted CPU keeps all that it had')]);
});

test('a trouble that comes and goes within one command is not explained as if it had been the fault', () => {
  const faults = [{ do: 'offline LP\nMONTY: write LP "A" quick\nwait 1s' }];
  const { why } = begin({ version: 3, answer: undefined, faults }).grade('clear BOSS MONTY', 'run all');
  expect(why).toEqual([expect.stringContaining('An offline device holds its queue')]);
});

test("the operator's own halt is not explained as a fault, but the same halt by a later fault is", () => {
  const drill = (more) => ({
    version: 3,
    judged: false,
    answer: undefined,
    faults: [{ do: 'wait 0s' }, ...more],
  });
  const answer = ['halt CORA', 'wait 500ms', 'run CORA', 'wait 1s', 'run CORA'];
  expect(begin(drill([])).grade(...answer).why).toEqual([]);
  expect(begin(drill([{ after: '1s', do: 'halt CORA' }])).grade(...answer).why).toHaveLength(1);
});

test('a goal that must follow another is not said never to have happened', () => {
  const goals = ['core BUF 1', 'core BUF 2'].map((once) => ({ say: once, once }));
  expect(
    begin({ goals })
      .grade('deposit BUF 2')
      .goals.map(({ found }) => found),
  ).toEqual(['it has not happened', 'it counts only after the goals above it']);
});

test('no less is allowed than the model answer loses', () => {
  expect(grade('hub', 'online MT1\nclear BOSS MONTY\nrun BOSS MONTY').allowed.workLost).toBe(1);
});
