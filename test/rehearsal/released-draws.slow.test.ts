// A seed must draw the same in every release. These digests were taken from release 37b6fe2. If one fails, mend the
// draw, and leave the digest as it is.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { findDrill, siteOf } from '../../src/rehearsal/drill/library.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { Random } from '../../src/rehearsal/random.js';
import { randomLayout } from '../../src/rehearsal/soak/layout.js';
import { addTrafficAndFaults, loadPrograms } from '../../src/rehearsal/soak/recovery-script.js';
import { ScriptWriter, soakScript } from '../../src/rehearsal/soak/script.js';
import { prepare, seeds } from '../support/drills.js';

const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

test.each([
  ['mystery', 'the built-in site', undefined, 30, '499c4e4025bca6ea'],
  ['mystery', 'a chain', 'scenarios/drills/chain.sysgen', 5, '2721667105107af2'],
  ['night-shift', 'the built-in site', undefined, 100, '73e7d0f12c60e35c'],
])('%s on %s is set as it was released', (name, _, deck, count, released) => {
  const drill = findDrill(name);
  const spec = siteOf(drill, deck);
  const draws = seeds(count).map((seed) => {
    const { setup, faults, cause } = deck ? settingOf(drill, seed, spec) : prepare(name, seed).setting;
    // The digests have a line break between the two commands of a picked fault, where its cause has a semicolon.
    const asReleased = cause.replace(/"(clear \w+); (run \w+)"/, '"$1\n$2"');
    return [setup.lines, faults.map(({ after, script }) => [after.amount, script.lines]), asReleased];
  });
  expect(digest(draws)).toBe(released);
});

test('the soak of the link writes the decks and scripts that were released', () => {
  const draws = seeds(200).map((seed) => {
    const { layout, lines } = soakScript(seed);
    return [layout.deck, lines];
  });
  expect(digest(draws)).toBe('40555d59154717c1');
});

test('the soak of recovery writes the decks and scripts that were released', () => {
  const withoutFolder = (line) => line.replace(/".*[\\/]/, '"');
  const draws = seeds(200).map((seed) => {
    const random = new Random(~seed);
    const layout = randomLayout(random, true);
    const writer = new ScriptWriter(random, layout);
    addTrafficAndFaults(random, layout, writer, loadPrograms(random, layout, writer));
    return [layout.deck, writer.lines.map(withoutFolder)];
  });
  expect(digest(draws)).toBe('8fa91ab684038360');
});
