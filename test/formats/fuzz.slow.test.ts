import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { assemble } from '../../src/formats/assembler/assemble.js';
import { readCards } from '../../src/formats/media/cards.js';
import { encodeMedium } from '../../src/formats/media/encode.js';
import { readTapeImage } from '../../src/formats/media/tape-image.js';
import { readText, splitText } from '../../src/formats/text.js';
import { parseTheme } from '../../src/formats/theme.js';
import { runScript } from '../../src/operator/language/interpreter.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { readDeck } from '../../src/site/deck.js';
import { readSnapshot, writeSnapshot } from '../../src/site/snapshot.js';
import { fuzz, mutations } from '../support/fuzz.js';
import { CHAIN, operate, refusal } from '../support/operator.js';
import { GAP, MARK, record, tape } from '../support/tapes.js';

const sample = (path) => mutations(readFileSync(path, 'utf8'));
const lines = (text) => splitText(text, 'f');
const spoiled = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 }),
      fc.nat(2 * bytes.length),
    )
    .map(([edits, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of edits) copy[at] = byte;
      return copy.subarray(0, length);
    });

test('text and cards', () =>
  fuzz(fc.uint8Array({ maxLength: 300, size: 'max' }), (bytes) => readCards(readText(bytes, 'f'))));
test('sysgen decks', () =>
  fuzz(fc.oneof(sample('scenarios/site.sysgen'), mutations(CHAIN)), (text) =>
    readDeck(lines(text), () => null),
  ));
test('programs', () =>
  fuzz(fc.oneof(...['corbin', 'log'].map((name) => sample(`scenarios/programs/${name}.asm`))), (text) =>
    assemble(lines(text)),
  ));
test('themes', () => fuzz(sample('themes/default.json'), (text) => parseTheme(lines(text))));

test('commands', () => {
  const { folder } = operate({ files: {} });
  const commands = fc
    .constantFrom(...COMMANDS.flatMap(({ examples }) => examples))
    .chain((line) => mutations(`MONTY: ${line}`));
  // Most mutations are refused before any command is accepted. They change nothing, so their site serves for the next.
  let untouched;
  function freshSeat() {
    if (!untouched) {
      untouched = operate({ lasts: true }).seat;
      untouched.session.onCommand.add(() => (untouched = undefined));
    }
    return untouched;
  }
  // Confined, so that no mutation can write a file.
  fuzz(commands, (text) => finish(runScript(freshSeat(), lines(text), { folder, confinedTo: folder })), 3000);
});

test('tape images give what precedes any damage, and that much is written back the same', () => {
  fc.assert(
    fc.property(spoiled(tape('EVEN', GAP, MARK, record('BAD!', { bad: true }), 'XY', MARK)), (image) => {
      const { items, damage } = readTapeImage(image);
      const good = Buffer.concat([...encodeMedium('tape', items)]);
      expect(good).toEqual(image.subarray(0, damage?.offset ?? good.length));
    }),
    { seed: 118, numRuns: 3000 },
  );
});

test('snapshots are whole or refused', () => {
  const good = Buffer.concat(writeSnapshot({ state: operate({ deck: 'CPU A,MAX' }).state, selected: 0 }));
  fc.assert(
    fc.property(spoiled(good), (bytes) => {
      if (bytes.equals(good)) expect(readSnapshot(bytes, 'f').state.cpus).toHaveLength(1);
      else expect(refusal(() => readSnapshot(bytes, 'f')).message).toMatch(/^f is /);
    }),
    { seed: 118, numRuns: 500 },
  );
});
