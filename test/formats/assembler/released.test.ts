// The fixture holds awkward sources, and what each release made of them: null where it refused.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assembleModules } from '../../../src/formats/assembler/modules.js';

const CORPUS = JSON.parse(readFileSync('test/fixtures/released-programs.json', 'utf8'));

test.each(['ab13cb4', '37b6fe2'])('whatever %s assembled gives the same words', (release) => {
  const accepted = CORPUS.filter((each) => each[release]);
  expect(accepted.length).toBeGreaterThan(100);
  for (const each of accepted) {
    const { words, relocations, start } = assembleModules([{ file: 'p', lines: each.source }]).program;
    const source = each.source.join('\n');
    expect(words, source).toEqual(each[release].words);
    expect(
      relocations.map(({ at }) => at),
      source,
    ).toEqual(each[release].relocated);
    // The first release took the sequence number on a bare END for a start address, and the second put that right.
    const latest = each['37b6fe2'] ?? each.ab13cb4;
    expect([start.offset, '$' in start.bases], source).toEqual([latest.start, latest.startsInside]);
  }
});

test('whatever only the first release assembled earns a warning', () => {
  for (const { source } of CORPUS.filter((each) => !each['37b6fe2']))
    expect(assembleModules([{ file: 'p', lines: source }]).warnings, source.join('\n')).not.toEqual([]);
});
