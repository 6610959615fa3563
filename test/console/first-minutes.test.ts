// What a newcomer can find and do with only the screen.
import { describe, expect, test, vi } from 'vitest';
import { allTerms, wordsOfTerm } from '../../src/operator/views/glossary.js';
import { CHAIN, operate, scratch } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

const SMALL = { width: 80, height: 24 };

test('the whole welcome fits 80x24, and its first suggestion works', async () => {
  const screen = await openScreen(SMALL);
  expect(screen.text).toMatch(/four emulated MODCOMP computers[^]*is listed here\./);
  expect(screen.text).toMatch(/Take the tour +F2.*Watch a site at work +Ctrl-S.*Help +F1/);
  expect(screen.text).toMatch(/MONTY: write LP "HELLO" +to print on BOSS's printer[^]*abort LKT[^]*recover/);
  await screen.click('MONTY: write LP "HELLO"');
  await screen.enter('', 'wait');
  expect(screen.op.printed).toEqual(['HELLO']);
});

test("F1's search finds a page, a button, a key and a command by what they do, and Enter does them", async () => {
  const screen = await openScreen(SMALL);
  const use = (search) => screen.press(KEY.f1 + search + KEY.enter);
  await use('charts');
  expect(screen.text).toContain('Monitor: [Links]');
  await use('halt or run');
  expect(screen.op.cpuReports.BOSS.state).toBe('halted');
  await use('real time again');
  expect(screen.rows[0]).toContain('slow motion ×1/1000');
  await use('unplug');
  expect(screen.panel('BOSS').text).toContain('REX> unplug ');
});

test('a stopped task has a START button, and a key', async () => {
  const screen = await openScreen(SMALL);
  for (const start of [() => screen.click('[START]'), () => screen.press(KEY.alt('t'))]) {
    await screen.enter('abort LKT');
    expect(screen.panel('BOSS').text).toContain('LKT aborted [START]');
    await start();
    expect(screen.op.kinds).toEqual([]);
    expect(screen.text).not.toContain('[START]');
  }
});

test('the REX form starts on the text with no warning, and has a field for the task', async () => {
  const screen = await openScreen({ ...SMALL, deck: CHAIN });
  await screen.press(KEY.ctrl('x'));
  expect(screen.text).toMatch(/▸ Text[^]*Task +< \[OP +\][^]*Type the text to write, and press Enter\./);
  expect(screen.text).not.toMatch(/Not yet|│ ! /);
  await screen.press('FROM HI', KEY.down.repeat(6), 'HI');
  expect(screen.text).toContain('Enter issues: write JP "FROM HI" task=HI');
  await screen.press(KEY.f5, KEY.enter);
  expect(screen.op.free('A', 'HI')).toBe(3);
});

describe('a drill', () => {
  test('shows its stages and not the site while it is prepared, and a timed one counts down', async () => {
    const screen = await openScreen(SMALL);
    const { pacer, trainer } = screen.console.app;
    const stages = new Set();
    // Holding back the job lets the test look at the screen between its slices.
    const start = vi.spyOn(pacer, 'start').mockImplementation(() => {});
    await screen.enter('drill night-shift seed=1');
    const [[job]] = start.mock.calls;
    start.mockRestore();
    do {
      if (!trainer.preparing || stages.has(trainer.preparing.stage)) continue;
      stages.add(trainer.preparing.stage);
      await screen.draw();
      expect(screen.text).toContain('Preparing the drill night-shift');
      expect(screen.text.match(/\[✓\]/g) ?? []).toHaveLength(trainer.preparing.stage);
      expect(screen.text).not.toContain('BOSS');
    } while (!job.next().done);
    expect([...stages]).toContain(1);
    await screen.press(KEY.f5, KEY.enter);
    expect(screen.rows[0]).toContain('1:30 left');
    await screen.enter('wait 2s');
    expect(screen.rows[0]).toContain('1:28 left');
  });

  test('that is shipped can be played from a site whose CPUs have other names, which then comes back', async () => {
    const deck = `${scratch({ 'chain.sysgen': CHAIN })}/chain.sysgen`;
    const screen = await openScreen({ ...SMALL, deck: CHAIN, options: { training: { deck } } });
    const names = () => screen.op.state.cpus.map(({ name }) => name);
    await screen.enter('drill trapped-node seed=1');
    await screen.press(KEY.enter);
    expect(names()).toEqual(['BOSS', 'MONTY', 'CORA', 'CORBIN']);
    expect(screen.op.kinds).toEqual(['lkt-down', 'trapped-node']);
    await screen.enter('drill end');
    expect(names()).toEqual(['A', 'B', 'C']);
  });
});

test('help explains every word of the glossary, and every kind of alarm and fault', () => {
  const op = operate();
  const explained = (word) => {
    op.output.length = 0;
    return op.do(`help ${word}`).output.join('\n');
  };
  for (const term of allTerms())
    for (const word of wordsOfTerm(term)) expect(explained(word), word).toContain(term.meaning);
  expect(explained('nodes')).toContain('stand for one I/O request');
  for (const kind of ['trapped-node', 'program-stopped']) expect(explained(kind)).toContain('An alarm: ');
  expect(explained('bad-pdt')).toContain('A fault that stops a CPU');
});
