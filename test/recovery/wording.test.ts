import { expect, test } from 'vitest';
import { troublesAt, withExplained } from '../../src/recovery/outages.js';
import { OBSERVE, operate } from '../support/operator.js';

test.each([
  ['5s', /since it started, when the clock read 0\.0 s; its last write of MT1 failed$/, '11s'],
  ['11s', /since the clock read 10\.\d s; its writes of MT1 are failing$/, '21s'],
])('a program whose drive fails after %s is not said to loop', (before, cause, after) => {
  const { site } = operate().do(OBSERVE, `wait ${before}`, 'fail MT1', `wait ${after}`).session;
  const silence = withExplained(troublesAt(site)).find(({ kind }) => kind === 'output-stopped');
  expect(silence.cause).toMatch(cause);
});

test('a stuck line is in the present until it is repaired, in every alarm that it explains', () => {
  const op = operate().do('fail MONTY.LK1 line 13 on', 'MONTY: write LP "X" quick', 'wait 1s');
  const roots = () => [...new Set(troublesAt(op.session.site).map(({ root }) => root.text))];
  expect(roots()).toEqual(["MONTY's LK1 has select line 13 stuck on"]);
  op.do('repair MONTY.LK1', 'wait 1s');
  expect(roots()).toEqual(["MONTY's LK1 had select line 13 stuck on"]);
});

test.each([
  ['load scenarios/programs/log.asm watchdog=3', '3s'],
  ['watchdog SUM 3', '3s'],
  ['inject after 3 halt', '3s'],
  ['wait 3', '3ms'],
])('"%s" suggests %s', (line, time) => {
  expect(operate().do(OBSERVE).refuses(line).message).toContain(`did you mean ${time}?`);
});

test('the plan does not say that a program which exited was aborted', () => {
  const op = operate().do(
    OBSERVE,
    'wait 1s',
    'deposit #2000 #2312',
    'deposit PC #2000',
    'wait 11s',
    'show plan',
  );
  expect(op.output.join('\n')).toMatch(/ has exited.*\nBOSS: start /);
});

test.each([
  ['expect no healthy', 'expected a site that is not healthy, but'],
  ['expect no working', 'expected a site that is not working, but'],
  ['expect no idle', "expected a request of the operator's to be open, but"],
  ['expect no quiet', 'expected a request to be under way, but'],
  ['expect no lost 0', 'expected more than 0 requests to have been lost, but'],
  ['expect no records MT1 0', 'expected fewer than 0 records on MT1, but'],
  ['break clear 1', 'there are no breakpoints'],
  ['fail MT3', 'did you mean MONTY.MT3?'],
])('%s is refused in plain words', (line, words) => {
  expect(operate().refuses(line).message).toContain(words);
});

test('a failing device is not said to have failed a request before it has', () => {
  const op = operate().do('fail LP');
  expect(troublesAt(op.session.site)[0].symptom).toBe('requests will end with error status in BOSS');
  op.do('write LP "A" quick', 'wait 1s');
  expect(troublesAt(op.session.site)[0].symptom).toBe('requests are ending with error status in BOSS');
});

test.each([
  ['assign SUM MT1 MT2', "BOSS's SUM writes goes to BOSS's MT2, and not to MT1"],
  ['assign LKT MP TY', "MONTY's LOG writes goes to BOSS's TY, and not to LP"],
])('an all-clear after %s says where the output goes, and its advice brings that back', (fault, words) => {
  const op = operate().do(OBSERVE, 'wait 11s', fault, 'show findings');
  expect(op.output.at(-1)).toContain(words);
  op.do(/"(.*)"/.exec(op.output.at(-1))[1], 'wait 11s', 'expect records MT1 2', 'show findings');
  expect(op.output.at(-1)).not.toContain('goes to');
});

test.each([
  ['MT1', 'MT2'],
  ['LP', 'MT1'],
])(
  'repairing %s ends the alarms of the program that it failed, and repairing %s does not',
  (failing, other) => {
    const op = operate().do(OBSERVE, 'wait 12s', `fail ${failing}`, `fail ${other} every 99`, 'wait 20s');
    op.do(`repair ${other}`, 'expect outage requests-failing', `repair ${failing}`, 'expect working');
    op.do('wait 30s', 'expect working');
  },
);

test('the plan tells the operator to stop a program that keeps the processor, and that brings the work back', () => {
  const op = operate({ files: { hog: 'L BRU L' } }).do(OBSERVE, 'wait 1s', 'load hog priority=1', 'wait 15s');
  expect(op.refuses('recover').message).toContain(
    'give it up with "BOSS: dismiss HOG", and then give "recover"',
  );
  op.do('dismiss HOG', 'recover', 'wait 21s', 'expect working', 'expect records MT1 2');
});

test('a silence that no plan cures is dated as it is now, and not as the proof left it', () => {
  const slow = 'L LDI,2 1000\n REX,#14\n LDI,2 U\n REX,1\n DFC U,2\n BRU L\nU DFC 0,@MT2,0,0,0,0';
  const op = operate({ files: { slow } }).do('load slow watchdog=500ms', 'wait 2800ms');
  expect(op.refuses('recover').message).toContain('since the clock read 2.0 s');
});

test('a count of failures that is given at a later clear says how old they are', () => {
  const op = operate().do(OBSERVE, 'wait 1s', 'unname CRA', 'wait 1s', 'recover', 'wait 20s', 'clear CORA');
  expect(op.output).toContainEqual(
    expect.stringMatching(/^CORA: .* has failed \d+ times, the last of them 20[.\d]* s ago$/),
  );
});
