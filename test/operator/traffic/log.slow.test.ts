import { expect, test } from 'vitest';
import { isError } from '../../../src/operator/traffic/decode.js';
import { logLines } from '../../../src/operator/traffic/export.js';
import { inFull, summarise } from '../../../src/operator/traffic/summary.js';
import { journey } from '../../../src/operator/views/transaction.js';
import { parseFilter } from '../../../src/operator/traffic/filter.js';
import { filtered } from '../../../src/operator/traffic/filtered.js';
import { countOf } from '../../../src/operator/traffic/folds.js';
import { LOG_ENTRIES, TrafficLog } from '../../../src/operator/traffic/log.js';
import { CHAIN, operate } from '../../support/operator.js';

function logged(options = {}) {
  const op = operate(options);
  const { site } = op.session;
  site.watch(() => (op.events.length = 0));
  const log = new TrafficLog(site);
  const lines = (folds = log.folds.lines) =>
    folds.map((fold) => `${countOf(fold)} ${inFull(summarise(fold.members.at(-1)))}`);
  return { op, site, log, lines };
}

test('alternating repeats fold, and an abort and the request that it traps outlive them', () => {
  const { op, log, lines } = logged();
  op.do('do scenarios/observing.mlk', 'wait 12s', 'abort LKT', 'wait 400s');
  expect(log.entries.length).toBeLessThanOrEqual(LOG_ENTRIES);
  expect(lines().slice(-5).join('\n')).toMatch(
    /^1 LKT aborted\n76\d\d core write CR.*\n76\d\d core write CR.*\n1 core read.*\n1 write LP/,
  );
  expect(logLines(log).join('\n')).toMatch(/and \d+ repeats that the log no longer holds/);
});

test('routine errors do not push out a rare one', () => {
  const { op, log, lines } = logged();
  op.do(
    'CORBIN: read LP',
    'do scenarios/observing.mlk',
    'wait 1s',
    'abort SUM',
    'unname CRA',
    'unname CRB',
    'wait 300s',
  );
  expect(log.entries.filter(isError).length).toBeGreaterThan(4000);
  expect(lines().join('\n')).toMatch(/^1 ack of read LP .*inoperable/m);
  expect(lines().length).toBeLessThan(30);
});

test('back takes counts back, and reopens a request that had been folded', () => {
  const { op, site, log, lines } = logged();
  op.do('do scenarios/observing.mlk', 'wait 15.25s');
  const [before, text, moments] = [lines().sort(), logLines(log), site.state.moments];
  expect(log.entries.filter(({ homeAt }) => homeAt === Infinity)).toHaveLength(1);
  op.do('wait 7s');
  op.do(`back ${site.state.moments - moments}`);
  expect(lines().sort()).toEqual(before);
  expect(logLines(log)).toEqual(text);
  op.do('wait 1s');
  expect(lines().filter((line) => /^3 (ack of )?write LP/.test(line))).toHaveLength(2);
});

test('a filter that is kept up to date shows what a fresh one does', () => {
  const { op, site, log, lines } = logged();
  const kept = parseFilter('MONTY', site);
  for (const command of [
    'do scenarios/observing.mlk',
    'wait 6s',
    'offline LP',
    'wait 6s',
    'online LP',
    'wait 6s',
    'back 900',
    'wait 9s',
  ]) {
    op.do(command);
    expect(lines(filtered(log.folds, kept))).toEqual(lines(filtered(log.folds, parseFilter('MONTY', site))));
  }
});

test('a node is followed over every hop, from any of them', () => {
  const { op, site, log } = logged({ deck: CHAIN });
  op.do('A: write JP "ONE" quick', 'A: write JP "TWO" quick', 'wait');
  const stories = log.entries.map((entry) => journey(site, log, entry).join('\n'));
  expect(stories).toHaveLength(8);
  expect(new Set(stories).size).toBe(2);
  expect(stories.at(-1)).toMatch(
    /A → B .*"TWO"\n.*B → C .*"TWO"\n.*C → B +ack.*\n.*B → A +ack.*\n\n.*acknowledged after/,
  );
});
