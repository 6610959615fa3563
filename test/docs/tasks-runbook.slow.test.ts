import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { loadDeck } from '../../src/files/decks.js';
import { sweep } from '../../src/rehearsal/sweep/sweep.js';

const CASES = [...readFileSync('docs/recovery.md', 'utf8').matchAll(/```runbook\n([^]*?)```/g)].flatMap(
  ([, text]) => [...text.matchAll(/^\* fault: (.*)/gm)].map(([, fault]) => [fault, text]),
);
const CORA = 'CORA: write LP "THREE" quick\nCORA: write MT2 "SCAN" quick\n';
const WORKLOADS = [
  CORA + readFileSync('scenarios/workload.mlk', 'utf8'),
  // The observing site, from just before MONTY prints its first line.
  'restore test/fixtures/snapshots-v1/running.snap\nwait 160ms',
];

test.each(CASES)(
  '%s: its procedure and the whole runbook are as good as the plan, and doing nothing is not',
  (fault, procedure) => {
    const inputs = WORKLOADS.map((workload) => ({
      spec: loadDeck(),
      workload: splitText(workload, 'workload'),
      fault: splitText(fault.replaceAll(' / ', '\n'), 'fault'),
      strict: true,
      plans: new Map(),
    }));
    for (const input of inputs)
      for (const text of [procedure, 'do runbook BOSS MONTY']) {
        const { tried, groups, refusal } = sweep(
          { ...input, procedure: splitText(text, 'procedure') },
          { index: 0, of: Number(process.env.EVERY ?? 13) },
        );
        expect(tried).toBeGreaterThan(10);
        expect([...groups]).toEqual([]);
        expect(refusal).toBeUndefined();
      }
    const failsLeftAlone = (input) =>
      sweep({ ...input, procedure: splitText('', 'nothing') }, { index: 20, of: 60 }).failed > 0;
    expect(inputs.some(failsLeftAlone), 'doing nothing fails at some moment').toBe(true);
  },
  // With EVERY=1, each moment is tried, which takes minutes.
  1_200_000,
);
