import { expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { loadDeck } from '../../src/files/decks.js';
import { parseDrill } from '../../src/rehearsal/drill/parse.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { play, prepare } from '../support/drills.js';
import { refusal } from '../support/operator.js';

const { cpus } = loadDeck();
const REPAIR_ALL = cpus
  .flatMap(({ name, controllers, devices }) =>
    [...controllers, ...devices].map((part) => `repair ${name}.${part.name}`),
  )
  .join('\n');
const CLEAR_ALL = 'clear all\nrun all';

function missed(name, answer) {
  const { setting, spec } = prepare(name);
  return play(setting, spec, answer(setting.answer.lines.join('\n'))).missed.join('\n');
}

test.each(['stuck-line', 'garbled-word', 'failing-drive'])(
  '%s is not passed by trying everything',
  (name) => {
    expect(missed(name, (cure) => `${REPAIR_ALL}\n${cure}`)).toContain('had nothing to mend');
    expect(missed(name, (cure) => `${CLEAR_ALL}\n${cure}`)).toContain('needlessly');
  },
);

test('one repair of a sound part is forgiven, and breaking a part to repair it is counted', () => {
  expect(missed('stuck-line', (cure) => `repair LP\n${cure}`)).toBe('');
  expect(missed('stuck-line', (cure) => 'fail LP\nrepair LP\n'.repeat(4) + cure)).toContain(
    'nothing to mend',
  );
});

test('garbled-word is not passed by depositing the right words', () => {
  expect(missed('garbled-word', () => 'deposit BUF #1111 #2222 #3333 #4444')).toContain('did not come over');
});

// A seed must draw the same in every release, so this list may never change.
test('twelve seeds of call-out draw each fault of the catalogue', () => {
  const drawn = Array.from({ length: 12 }, (_, seed) => prepare('call-out', seed).setting.faults[0]);
  expect(drawn.map(({ after, script }) => `${after.amount} ${script.lines.slice(0, -1).join('; ')}`))
    .toMatchInlineSnapshot(`
    [
      "5002022400 clear BOSS; run BOSS",
      "5841889492 BOSS: abort LKT",
      "2624992161 BOSS: deposit PDT.LK2+2 9",
      "1193310802 clear MONTY",
      "3108730082 fail BOSS.MT1",
      "4863716367 BOSS: abort SUM",
      "1011717732 unplug BOSS-CORA",
      "5002022400 halt CORBIN",
      "5002022400 fail BOSS.LK2 line 15 on",
      "5002022400 fail BOSS.LK1 word 3 #4000",
      "5002022400 BOSS: abort LKT; BOSS: start LKT",
      "5101435180 BOSS: offline MT1",
    ]
  `);
});

test('"drawn: fault" needs version 3, and a set-up that leaves work running', () => {
  const read = (version) =>
    parseDrill(
      splitText(
        `version: ${version}\ntitle: T\ndrawn: fault\nbriefing: B\ngoals:\n  - say: S\n    recovered: yes`,
        'd.yaml',
      ),
    );
  expect(refusal(() => read(2)).message).toMatch(/:3: .*needs "version: 3"/);
  expect(refusal(() => settingOf(read(3), 1, loadDeck())).message).toContain('must leave programs running');
});
