// What keeps a person at the console from losing data, striking the wrong thing or waiting for the wrong person.
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TYPED } from '../../src/console/app.js';
import { checklistOf } from '../../src/operator/checklist/checklist.js';
import { runLine } from '../../src/operator/language/interpreter.js';
import { Guest } from '../../src/operator/session/guest.js';
import { whoseStep } from '../../src/operator/views/checklist.js';
import { OBSERVE, operate } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';
import { tape } from '../support/tapes.js';

test.each([
  ['BOSS: repair MT1', { ann: undefined }, 'for anyone'],
  ['pause', { ann: undefined }, 'for anyone'],
  ['pause', { ann: undefined, kim: 'MONTY' }, 'for ann'],
  ['BOSS: repair MT1', { ann: undefined, kim: 'MONTY' }, 'for ann (BOSS)'],
  ['BOSS: repair MT1', { kim: 'MONTY' }, 'for the host (BOSS)'],
  ['BOSS: detach MT1', { ann: undefined, kim: 'BOSS' }, 'for the host'],
])('the step "%s", with the guests %o, is %s', (step, guests, label) => {
  const { session } = operate({ files: { 'p.mlk': step } }).do('follow p.mlk');
  for (const [name, cpu] of Object.entries(guests)) session.guests.add(new Guest(name, cpu));
  expect(whoseStep(checklistOf(session), session)).toBe(label);
});

describe('the station', () => {
  const struck = ({ op }) => op.session.injections.struck.map(({ command }) => command);
  async function openStation() {
    const screen = await openScreen({ width: 80, height: 24 });
    await screen.press(KEY.alt('i'));
    return screen;
  }

  test.each([[[]], [[KEY.right]]])('after the keys %j, a second Enter strikes nothing else', async (keys) => {
    const screen = await openStation();
    await screen.press(...keys, KEY.enter, KEY.enter);
    expect(struck(screen)).toEqual(['BOSS: abort LKT']);
    expect(screen.text).toContain('▸ BOSS');
  });

  test('a place that someone else has spoiled stays chosen, and Down leads to the next', async () => {
    const screen = await openStation();
    await screen.click('Halt a CPU');
    await screen.press(KEY.right);
    screen.op.do('halt BOSS');
    await screen.press(KEY.enter);
    expect(struck(screen)).toEqual([]);
    await screen.press(KEY.down, KEY.enter);
    expect(struck(screen)).toEqual([expect.stringContaining('halt MONTY')]);
  });
});

describe('attaching a tape that holds records', () => {
  const OLD = tape('ONE', 'TWO');
  const observing = (time) =>
    operate({ files: { 'old.tap': OLD, 'new.tap': '' } }).do(OBSERVE, `wait ${time}`);
  function replyTo(op, line) {
    op.output.length = 0;
    runLine(op.seat, line, { ...TYPED, folder: op.folder });
    return op.output.join('\n');
  }

  test('warns of the next write, and its advice keeps the records', () => {
    const op = observing('11s');
    expect(replyTo(op, 'attach MT1 old.tap')).toMatch(
      /being written by BOSS's SUM, and the next write erases the 2 records.*"BOSS: detach MT1"/,
    );
    op.do('BOSS: detach MT1', 'wait 10s');
    expect(readFileSync(join(op.folder, 'old.tap'))).toEqual(OLD);
  });

  test("warns before the program's first write too", () => {
    expect(replyTo(observing('1s'), 'attach MT1 old.tap')).toContain("may be written by BOSS's SUM");
  });

  test('is quiet where no file is at risk, and in a script', () => {
    const op = observing('1s');
    for (const rest of ['MT1 new.tap', 'MT1 old.tap readonly', 'MT1 old.tap memory', 'MT2 old.tap'])
      expect(replyTo(op, `attach ${rest}`)).not.toContain('Warning');
    expect(op.do('detach MT2', 'attach MT1 old.tap').output.join()).not.toContain('Warning');
  });
});

test.each([
  [80, 24],
  [120, 36],
])(
  'at %i by %i, a file that cannot be written is on view for as long as that lasts',
  async (width, height) => {
    const screen = await openScreen({ width, height, files: { 'n.tap': tape('ONE') } });
    const path = join(screen.op.folder, 'n.tap');
    screen.op.do('attach MT1 n.tap');
    truncateSync(path);
    await screen.enter('pause');
    await screen.sees(/no alarms.*file (cannot be written|unwritable)/);
    expect(screen.rows.slice(1).join('\n')).toMatch(/MT1.*file unwritable/);
    await screen.press(KEY.f11);
    expect(screen.text).toContain("BOSS.MT1's file cannot be written: something else has emptied");
    await screen.press('q');
    writeFileSync(path, tape('ONE'));
    await screen.enter('pause');
    await screen.sees(/^(?![^]*(unwritable|cannot be written))/);
  },
);

test('Follow it puts the plan in the place of another checklist', async () => {
  const screen = await openScreen({ files: { 'p.mlk': 'online LP' } });
  screen.op.do('follow p.mlk');
  await screen.enter('halt MONTY');
  await screen.press(KEY.f11, 'f');
  await screen.sees('Following the recovery plan');
  const plan = checklistOf(screen.op.session);
  await screen.press(KEY.f11, 'f');
  expect(screen.text).not.toContain('Follow it');
  expect(checklistOf(screen.op.session)).toBe(plan);
});
