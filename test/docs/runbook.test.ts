import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { loadDeck } from '../../src/host/decks.js';
import { sweep } from '../../src/rehearsal/sweep.js';

const PROCEDURES = [
  ...readFileSync('docs/runbook.md', 'utf8').matchAll(/^## (.*)\n[^]*?```runbook\n([^]*?)```/gm),
].map(([, heading, text]) => [heading, text]);
const WORKLOAD = readFileSync('scenarios/workload.mlk', 'utf8');
const CORA = 'CORA: write LP "THREE" quick\nCORA: write MT2 "SCAN" quick\n';

test.each(PROCEDURES)('%s: the procedure works at every moment, and doing nothing does not', (_, text) => {
  const plan = {
    spec: loadDeck(),
    workload: splitText((text.includes('* with: CORA') ? CORA : '') + WORKLOAD, 'workload'),
    fault: splitText([...text.matchAll(/^\* fault: (.*)/gm)].map(([, line]) => line).join('\n'), 'fault'),
  };
  const { tried, groups } = sweep({ ...plan, procedure: splitText(text, 'procedure') });
  expect([tried > 200, [...groups]]).toEqual([true, []]);
  expect(sweep({ ...plan, procedure: splitText('', 'nothing') }).failed).toBeGreaterThan(0);
});
