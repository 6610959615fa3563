import { expect, test } from 'vitest';
import { FAULTS } from '../../src/operator/faults/catalogue.js';
import { runLine } from '../../src/operator/language/interpreter.js';
import { Seat } from '../../src/operator/seat/seat.js';
import { Guest } from '../../src/operator/session/guest.js';
import { TYPED } from '../../src/console/app.js';
import { operate } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

async function openStation(...lines) {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.enter('pause', ...lines);
  await screen.press(KEY.alt('i'));
  return screen;
}

const struck = ({ op }) => op.session.injections.struck.map(({ command }) => command);

test('the smallest screen shows every fault, with the whole of its effect', async () => {
  const screen = await openStation('do observing');
  await screen.press('d', 'd', 'd', 'p');
  for (const { title, effect } of FAULTS) {
    const { x } = screen.find('Where');
    const beside = screen.rows.map((row) => row.slice(x, -1).trim()).join(' ');
    expect(screen.text).toContain(`▸ ${title}`);
    expect(beside).toContain(effect);
    expect(screen.text).not.toContain('…');
    await screen.press(KEY.down);
  }
});

test('a fault of several commands strikes whole, at the chosen place', async () => {
  const screen = await openStation();
  await screen.press(KEY.down, KEY.right, KEY.down, KEY.enter);
  expect(struck(screen)).toEqual(['MONTY: abort LKT', 'MONTY: start LKT']);
  expect(screen.text).toContain('not revealed: MONTY: start LKT');
  await screen.press('r');
  expect(struck(screen)).toEqual([]);
});

test('with a delay, its commands strike in their order', async () => {
  const screen = await openStation();
  await screen.click('Clear and run a CPU');
  await screen.click('CORA');
  await screen.press('d', 's');
  expect(struck(screen)).toEqual([]);
  screen.op.do('wait 11s');
  expect(struck(screen)).toEqual(['BOSS: clear CORA', 'BOSS: run CORA']);
  expect(screen.op.state.cpus[2].state).toBe('running');
});

test('the arrows lead from the faults to the places, and on to the buttons', async () => {
  const screen = await openStation();
  await screen.press(KEY.right, KEY.down, KEY.right);
  expect(screen.text).toContain('[▸Strike');
  await screen.press(KEY.left, KEY.left, KEY.down);
  expect(screen.text).toMatch(/▸ BOSS[^]*▸ Restart LKT/);
});

test('a fault with no place strikes nothing, and says so', async () => {
  const screen = await openStation();
  await screen.click('Abort a program');
  await screen.press(KEY.enter);
  expect(struck(screen)).toEqual([]);
  expect(screen.text).toContain('there is nowhere');
});

test("the crew's commands are listed, and the host's are not", async () => {
  const screen = await openStation('wait 91s', 'halt CORA');
  runLine(new Seat(screen.op.session, undefined, new Guest('ann')), 'halt MONTY', TYPED);
  await screen.draw();
  expect(screen.text).toMatch(/1:31 +ann +halt MONTY/);
  expect(screen.op.session.crewLog.commands).toHaveLength(1);
});

test('with no screen, it prints the lines that cause each fault', () => {
  expect(operate().do('show station').output.join('\n')).toMatch(
    /^inject clear CORA +together with the next line,\ninject run CORA +leaves/m,
  );
});
