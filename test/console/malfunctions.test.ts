// What a person sees of a stuck line, a garbled word and a failing device.
import { describe, expect, test } from 'vitest';
import { openLink } from '../../src/console/sheets/link.js';
import { Sight } from '../../src/operator/secrecy/sight.js';
import { TrafficLog } from '../../src/operator/traffic/log.js';
import { summarise } from '../../src/operator/traffic/summary.js';
import { devicesTable } from '../../src/operator/views/site.js';
import { ladder, wordsDetail } from '../../src/operator/views/transaction.js';
import { troublesAt } from '../../src/recovery/outages.js';
import { operate } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

const STUCK = ['fail MONTY.LK1 line 14 off', 'MONTY: write LP "X" quick', 'wait 1ms'];
const [OPENLY, IN_A_DRILL] = [false, true].map((limited) => new Sight(() => limited));

function logOf(...lines) {
  const op = operate();
  const log = new TrafficLog(op.session.site);
  op.do(...lines);
  const transactions = () => log.entries.filter(({ is }) => is === 'transaction');
  const words = (sight) => wordsDetail(transactions()[0], sight).join('\n');
  return { op, transactions, words };
}

describe('a stuck line', () => {
  test.each([false, true])(
    "is on the link's page, which names it unless in a drill (%s)",
    async (inDrill) => {
      const screen = await openScreen({ width: 80, height: 24 });
      await screen.enter(...STUCK);
      screen.op.session.inDrill = inDrill;
      openLink(screen.console.app, 'BOSS-MONTY');
      await screen.draw();
      expect(screen.text).toMatch(/MONTY.LK1 drives +○ +○ +● +● .*\n.*BOSS.LK1 senses +○ +○ +○ +● /);
      expect(screen.text.includes('stuck')).toBe(!inDrill);
      expect(screen.text).not.toMatch(/…|more row/);
      await screen.press('2');
      screen.op.do('wait', 'expect record LP "X" 1');
    },
  );

  test('is in show links, and on the ladder', () => {
    const { op, transactions } = logOf(...STUCK);
    expect(op.do('show links').output.join('\n')).toMatch(/LINES +SENSED[^]*MONTY.LK1 +slave +3 +1 /);
    expect(ladder(transactions()[0])[1]).toMatch(/○○●● .*request I\/O.* ○○○● sensed$/);
    op.do('repair MONTY.LK1');
    expect(ladder(transactions()[0])[2]).toMatch(/the lines change.* ○○●● sensed$/);
  });

  test('is not confused with a cable that is out', () => {
    const { transactions } = logOf('unplug BOSS-MONTY', ...STUCK.slice(1));
    expect(ladder(transactions()[0])[1]).toMatch(/request I\/O.* no signal$/);
  });
});

describe('a garbled word', () => {
  const WRONG_NODE = ['offline LP', 'fail MONTY.LK1 word 3 #4000', ...STUCK.slice(1)];
  const WRONG_DATA = ['fail MONTY.LK1 word 9 #0100', 'MONTY: write COR "HI" array=BUF'];

  test('is shown beside what was sent, and is not named in a drill', () => {
    const { words } = logOf(...WRONG_NODE);
    for (const sight of [OPENLY, IN_A_DRILL]) expect(words(sight)).toMatch(/3 +#0(...) +#4\1 +node/);
    expect(words(OPENLY)).toContain('Word 3 was garbled');
    expect(words(IN_A_DRILL)).not.toContain('garbled');
  });

  test('is shown in a drill only as it came, once its sender has finished with it', () => {
    const { words } = logOf(...WRONG_DATA);
    expect(words(OPENLY)).toMatch(/4949[^]*In MONTY's core it was:\n.*4849/);
    expect(words(IN_A_DRILL)).toContain('4949');
    expect(words(IN_A_DRILL)).not.toMatch(/4849|SENT/);
  });

  test('still has its acknowledgement traced to it, and is marked as trapped', () => {
    const { op, transactions } = logOf(...WRONG_NODE);
    expect(summarise(transactions()[0], troublesAt(op.session.site)).outcome).toBe('trapped');
    op.do('online LP', 'wait 1s');
    expect(transactions()[1].cause).toBe(transactions()[0].id);
  });

  test('is forgotten when the word crosses again unharmed', () => {
    const { op, words } = logOf(...WRONG_NODE);
    while (words(OPENLY).includes('garbled')) op.do('back');
    op.do('repair MONTY.LK1', 'wait 1ms');
    expect(words(OPENLY)).toMatch(/3 +(#....) +\1 +node/);
  });
});

test('a failing device has its errors counted, and a Repair button', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.enter('fail LP', 'write LP "A"', 'write LP "B"', 'wait');
  expect(screen.text).toContain('BOSS.LP ready (2 errors)');
  expect(devicesTable(screen.op.session).join('\n')).toMatch(/ERRORS[^]*LP +printer +ready +0 +2 /);
  await screen.press(KEY.alt('g'), KEY.enter);
  expect(screen.text).toContain('BOSS.LP · printer · ready · 2 errors');
  await screen.press('r');
  screen.op.do('write LP "C"', 'expect record LP "C" 1');
});
