// The goals and the score, on drills with one goal each.
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { Seat } from '../../src/operator/seat/seat.js';
import { runLine } from '../../src/operator/language/interpreter.js';
import { Guest } from '../../src/operator/session/guest.js';
import { debriefBody } from '../../src/rehearsal/drill/debrief-text.js';
import { Downtime } from '../../src/rehearsal/drill/downtime.js';
import { recordsWritten } from '../../src/rehearsal/drill/shift.js';
import { begin } from '../support/attempts.js';
import { refusal, scratch } from '../support/operator.js';
import { tape } from '../support/tapes.js';

const TYPED = { folder: '.', scripted: false, depth: 0 };

const withGoal = (goal, setup = '', more = {}) =>
  begin({ version: 2, judged: false, setup, goals: [{ say: 'G', ...goal }], ...more });

/** Why the goal is not met, straight after these lines. */
function found({ attempt, give }, ...lines) {
  give(...lines);
  return attempt.results()[0].found;
}

describe('a goal to leave a program undisturbed', () => {
  const observing = () => withGoal({ undisturbed: 'SUM\n\nMONTY: LOG' }, 'do observing');

  test.each([
    ['abort SUM', "BOSS's SUM was stopped or restarted"],
    ['clear MONTY', "MONTY's LOG was stopped or restarted"],
    ['abort LKT', undefined],
    ['clear CORA', undefined],
    ['halt\nrun', undefined],
  ])('after %j finds: %s', (line, expected) => {
    const played = observing();
    expect(found(played, line)).toBe(expected);
    expect(played.attempt.isSpoiled).toBe(expected !== undefined);
  });

  test('is bad input, at each of its lines, if it names no task or says more', () => {
    const { problems } = refusal(() => withGoal({ undisturbed: 'NONE\nLKT AND MORE' }));
    expect(problems).toMatchObject([
      { file: 'd.yaml', line: 1 },
      { file: 'd.yaml', line: 2 },
    ]);
  });
});

test('a limit on lost work allows just so many, and passing it spoils the attempt', () => {
  const played = withGoal(
    { 'lose-at-most': 1 },
    'offline LP\nMONTY: offline MT3\nwrite LP "A" quick\nMONTY: write MT3 "B" quick',
  );
  expect(found(played, 'clear BOSS')).toBeUndefined();
  expect(played.attempt.isSpoiled, 'at the limit').toBe(false);
  expect(found(played, 'clear MONTY')).toBe('2 requests lost');
  expect(played.attempt.isSpoiled, 'over the limit').toBe(true);
});

test('a mistake spoils an attempt, and a goal that can still be met does not', () => {
  const { attempt, give } = begin({ version: 2, setup: 'halt' });
  expect(attempt.isSpoiled, 'with BOSS halted').toBe(false);
  give('clear CORA');
  finish(attempt.consultPlan());
  expect(attempt.isSpoiled, 'after a needless clear').toBe(true);
});

describe('a goal to recover', () => {
  const recovering = (setup, more = {}) => withGoal({ recovered: true }, setup, more);

  test('finds the first symptom, and then a request that has not ended', () => {
    const played = recovering('halt CORA');
    expect(found(played)).toContain('CORA');
    expect(found(played, 'run CORA', 'write LP "X" quick')).toBe('a request has not ended');
    expect(found(played, 'wait')).toBeUndefined();
  });

  test('asks the plan about trouble that has not shown yet, and forgets the answer when the operator acts', () => {
    const played = recovering('do observing\nwait 110ms\noffline MT1');
    finish(played.attempt.consultPlan());
    expect(found(played, 'show')).toMatch(/^this is still needed: .*online MT1/);
    expect(found(played, 'online MT1')).toBeUndefined();
  });
});

test('an unmet goal says what was expected and found, or that it has not happened', () => {
  expect(found(withGoal({ expect: 'core BUF 1' }))).toMatch(/^expected .+, but found .+/);
  expect(found(withGoal({ once: 'core BUF 1' }))).toBe('it has not happened');
});

test('a "once" goal that holds for only a few steps is seen', () => {
  const played = withGoal({ once: 'record LP "A"\nno record LP "B"' });
  expect(found(played, 'write LP "A" quick', 'write LP "B" quick', 'wait')).toBeUndefined();
});

test('the time to recover runs from the hand-over until the goals are last met', () => {
  const { grade } = withGoal({ expect: 'healthy' }, 'wait 5s\nhalt');
  expect(grade('wait 1s', 'run', 'wait 1s', 'halt', 'wait 1s', 'run', 'wait 1s').timeToRecoverNs).toBe(3e9);
});

test('a drill is not won if the goals will fail once the site has settled', () => {
  const { attempt, give } = withGoal({ expect: 'no record LP "X"' });
  give('write LP "X" quick');
  expect(attempt.results()).toEqual([{ goal: 'G', met: true }]);
  expect(attempt.isWon()).toBe(false);
});

test('once the site is replaced, no goal is met', () => {
  const { attempt } = begin();
  attempt.abandon();
  finish(attempt.consultPlan());
  expect(attempt.results()).toEqual([{ goal: 'Be healthy', met: false, found: 'the site was replaced' }]);
  expect(attempt.isWon()).toBe(false);
});

describe('help', () => {
  test.each(['show plan', 'recover', 'back'])('by %j is refused in an exam, and so not counted', (line) => {
    const { attempt, give } = begin({ setup: 'halt' });
    attempt.help.isExam = true;
    expect(refusal(() => give(line)).message).toContain('this is an exam');
    expect([...attempt.help.kinds]).toEqual([]);
  });

  test('from the station counts only when the host then acts, and a guest is one of the crew', () => {
    const { attempt, give } = begin({ setup: 'halt all' });
    const guest = new Guest('one');
    attempt.session.guests.add(guest);
    expect(attempt.timeline.hasCommands, 'at the start').toBe(false);
    give('run BOSS', 'show station', 'show cpus');
    runLine(new Seat(attempt.session, undefined, guest), 'run MONTY', TYPED);
    expect(attempt.timeline.hasCommands, 'after some commands').toBe(true);
    expect(attempt.timeline.crew).toEqual(['one']);
    expect([...attempt.help.kinds]).toEqual([]);
    give('run CORA');
    expect([...attempt.help.kinds]).toEqual(['plan']);
    attempt.help.isExam = true;
    expect(refusal(() => give('show station')).message).toContain('this is an exam');
  });

  test('in earlier attempts adds to the hints', () => {
    const { help } = begin().attempt;
    help.addEarlier({ assistance: ['hint'], hints: 2 });
    help.hintsThisAttempt = 1;
    expect(help.hints).toBe(3);
  });
});

describe("the records on a drill's output", () => {
  const taping = (setup) => withGoal({ expect: 'healthy' }, setup, { output: 'MT1' });

  test("are those of its own requests, and not the operator's", () => {
    const { attempt, give } = taping('offline MT1\nwrite MT1 "DUE" quick');
    give(
      'online MT1',
      'wait',
      'write MT1 "MINE"',
      'write MT2 "OTHER DRIVE"',
      'MONTY: write MT3 "OTHER CPU"',
      'read CR',
    );
    expect(recordsWritten(attempt)).toBe(1);
  });

  test("are not short by a record of the operator's that has been undone", () => {
    const { attempt, give } = taping('write MT1 "DUE"');
    give('write LP "A"', 'write MT1 "MINE"', 'back 2');
    expect(recordsWritten(attempt)).toBe(1);
  });

  test('include those of requests that were still waiting for a node at the hand-over', () => {
    const { attempt, give } = taping('repeat 12\nwrite MT1 "DUE" quick\nend');
    give('wait');
    expect(recordsWritten(attempt)).toBe(12);
  });
});

test('a record that was still waiting for a node cannot be written by hand instead', () => {
  const setup = 'offline LP\nrepeat 8\nwrite LP "FILL" quick\nend\nwrite LP "LAST" quick';
  expect(
    found(withGoal({ expect: 'record LP "LAST"' }, setup), 'abort OP', 'online LP', 'write LP "LAST"'),
  ).toContain('put there by hand');
});

test('a record that no request of the drill carries may be written by hand', () => {
  expect(found(withGoal({ expect: 'record LP "X"' }, 'write LP "Y"'), 'write LP "X"')).toBeUndefined();
});

describe('the time out of service', () => {
  const [DOWN, UP] = [[{ symptom: 'down' }], []];
  const at = (t) => ({ t, entries: 0 });

  function downtime(...observations) {
    const observed = new Downtime();
    for (const [nowNs, troubles] of observations) observed.observe(at(nowNs), troubles);
    return observed;
  }

  test('adds up the periods with a trouble, the last as far as the present', () => {
    expect(downtime([0, UP], [10, DOWN], [10, DOWN], [30, UP], [40, UP], [50, DOWN]).totalNs(55)).toBe(25);
  });

  test('keeps a period that ends at the instant at which it began', () => {
    expect(downtime([10, DOWN], [10, UP]).periods).toEqual([{ from: at(10), to: at(10), symptom: 'down' }]);
  });

  test('forgets, on going back, what began or ended later', () => {
    const { periods } = downtime([10, DOWN], [30, UP], [50, DOWN], [20, DOWN]);
    expect(periods).toEqual([{ from: at(10), symptom: 'down' }]);
  });
});

describe('the timeline', () => {
  const textsOf = ({ timeline }) => timeline.map(({ text }) => text);
  const faults = [{ do: 'write LP "ORDINARY"\n\nshow cpus\noffline CR' }];

  test('shows only the commands of a fault that did harm, and only the events that are worth telling', () => {
    const debrief = begin({ version: 2, faults }).grade('write LP "A"', 'back');
    expect(textsOf(debrief)).toEqual([
      'THE FAULT: offline CR',
      expect.stringMatching(/CR.* offline/),
      '> write LP "A"',
      '> back',
    ]);
  });

  test('of a drill of version 1 shows the whole script of a fault as one', () => {
    const shown = textsOf(begin({ faults }).grade()).filter((text) => text.startsWith('THE FAULT'));
    expect(shown).toEqual(['THE FAULT: write LP "ORDINARY"; show cpus; offline CR']);
  });
});

test('a record on a tape that the operator attaches is put there by hand', () => {
  const played = withGoal({ expect: 'record MT1 "DUE"' }, 'offline MT1\nwrite MT1 "DUE" quick');
  const attach = `attach MT1 "${scratch({ t: tape('DUE') })}/t" readonly`;
  expect(found(played, 'abort OP', attach)).toContain('put there by hand');
});

test('a drill whose goals are not met yet is not won, though they will be', () => {
  const { attempt, give } = withGoal({ expect: 'record LP "X"' });
  give('write LP "X" quick');
  expect(attempt.isWon()).toBe(false);
});

test("a record that the operator's own program writes is put there by hand", () => {
  const played = withGoal({ expect: 'record LP "HI"' }, 'offline LP\nwrite LP "HI" quick');
  const folder = scratch({
    'p.asm': ' LDI,2 U\n REX,1\n DFC T,2\n REX,#12\nU DFC 0,@LP,0,0,0,0\nT DFC "HI"',
  });
  expect(found(played, 'abort OP', 'online LP', `load "${folder}/p.asm"`, 'wait 1s')).toContain(
    'put there by hand',
  );
});

test.each([
  [1, 0],
  [2, 50e6],
])('on a busy site, a drill of version %i sees a goal met within %i ns', (version, lateNs) => {
  const goals = [{ say: 'G', expect: 'record LP "X"' }];
  const { attempt, give } = begin({ version, goals, setup: 'do observing\nwait 200ms' });
  const events = [];
  attempt.session.site.watch((event) => events.push(event));
  give('write LP "X" quick', 'wait 1s');
  const printed = events.find(({ type, text }) => type === 'print' && text === 'X');
  expect(attempt.recoveredNs - printed.t).toBeLessThanOrEqual(lateNs);
});

test.each([
  ['halt ${WHO:-CORA}', {}, 'CORA'],
  ['halt ${who:-CORA}', { who: ['MONTY'] }, 'MONTY'],
  ['halt ${WHO:-${other}}', { other: ['CORBIN'] }, 'CORBIN'],
])("a drill's script may give a name a default: %s", (setup, pick, halted) => {
  expect(begin({ setup, pick }).attempt.troubles()).toMatchObject([{ kind: 'cpu-halted', cpu: halted }]);
});

describe("a later fault's write", () => {
  const undone = () => {
    const { attempt, give } = begin({
      faults: [{ do: 'halt CORA' }, { after: '1s', do: 'write LP "DUE" quick' }],
    });
    const unit = attempt.session.site.state.cpus[0].devices.findIndex(({ name }) => name === 'LP');
    give('wait 2s', 'back 1000');
    return { give, byHand: () => attempt.deliveries.countByHand({ cpu: 0, unit }, 'DUE') };
  };

  test("is still the drill's when it is replayed", () => {
    const { give, byHand } = undone();
    give('expect no record LP "DUE"', 'step 1000', 'expect record LP "DUE"');
    expect(byHand()).toBe(0);
  });

  test("does not lend its name to a write of the operator's that takes its place", () => {
    const { give, byHand } = undone();
    give('write LP "DUE"');
    expect(byHand()).toBe(1);
  });
});

test.each([
  ["the operator's", undefined, 'clear CORA'],
  ["a guest's", 'one', 'one> clear CORA'],
])('the debrief tells of %s mistake once', (_, name, command) => {
  const { attempt, grade } = begin({ version: 3, judged: 'yes' });
  runLine(name ? new Seat(attempt.session, undefined, new Guest(name)) : attempt.seat, 'clear CORA', TYPED);
  const body = debriefBody(grade('run CORA')).map(({ text }) => text);
  expect(body.filter((line) => /^ +M.*clear CORA: /.test(line))).toEqual([
    expect.stringContaining(`Mistake: ${command}: `),
  ]);
});
