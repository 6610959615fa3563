import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { openScreen } from '../support/screen.js';
import { tape } from '../support/tapes.js';

test('a long copy shows its progress, reaches the file as it goes, and is cancelled by Esc', async () => {
  const screen = await openScreen({ files: { 'a.tap': tape(...Array(5000).fill('RECORD')) } });
  const { folder } = screen.op;
  await screen.enter(`attach MT1 "${folder}/a.tap"`, `attach MT2 "${folder}/b.tap"`, 'copy MT1 MT2');
  await screen.sees(/copy MT1 to MT2 \d+%, [1-9]\d* records[^]*MT1 .* a.tap at [1-9]/);
  await vi.waitFor(() => expect(readFileSync(join(folder, 'b.tap')).length).toBeGreaterThan(0), 20_000);
  await screen.escape();
  await screen.sees('cancelled; stopped after');
  expect(screen.op.state.cpus[0].copies).toEqual([]);
});
