import { describe, expect, test } from 'vitest';
import { completeLine } from '../../../src/operator/language/completion.js';
import { Guest } from '../../../src/operator/session/guest.js';
import { TABLE, visit } from '../../support/guests.js';
import { refusal, scratch } from '../../support/operator.js';

const TYPED = { folder: '.', scripted: false, depth: 0 };

describe('the command table', () => {
  test('keeps these, and only these, for the host', () => {
    expect(
      TABLE.filter(({ guests }) => !guests)
        .map(({ names }) => names[0])
        .sort()
        .join(' '),
    ).toBe(
      'attach back debrief detach do drill dump export inject load replay restore retry reveal save share sysgen',
    );
  });

  test.each(TABLE.filter(({ guests }) => !guests).flatMap(({ names }) => names))(
    'refuses a guest %s',
    (name) => {
      expect(visit().refused(`${name} x`)).toContain(`only the host may use "${name}"`);
    },
  );

  test('refuses a guest any new command that does not declare itself', () => {
    const added = { ...TABLE[0], names: ['novel'], guests: undefined };
    expect(visit(undefined, [added]).refused('novel')).toContain('only the host');
  });

  test('lets no command complete a file for a guest', () => {
    const { host, seat } = visit();
    const offered = (at) =>
      TABLE.flatMap(({ names }) => names).flatMap((name) =>
        ['', 'MT1 ', 'log '].flatMap((more) => completeLine(at, `${name} ${more}packag`, TYPED).candidates()),
      );
    expect(offered(host.seat)).toContain('package.json ');
    expect(offered(seat)).toEqual([]);
  });

  test('lets no example, given by a guest who is held to CORBIN, act on anything else', () => {
    for (const example of TABLE.flatMap(({ examples }) => examples)) {
      const { host, give } = visit('CORBIN');
      const inputs = [];
      host.session.site.apply = (input) => inputs.push(input);
      try {
        give(`BOSS: ${example}`);
      } catch (error) {
        expect(error).toHaveProperty('problems');
      }
      const elsewhere = inputs.filter(({ cpu, cable }) => cpu !== 3 && cable !== 2);
      expect(elsewhere, example).toEqual([]);
    }
  });
});

test('a guest takes a built-in theme, and no file', () => {
  const { give, refused } = visit();
  give('theme default');
  expect(refused('theme themes/default.json')).toContain('a built-in theme');
});

describe('a guest who is held to one CPU', () => {
  test.each([
    'clear MONTY BOSS',
    'halt all',
    'offline LP',
    'unplug BOSS-CORA',
    'BOSS: abort LKT',
    'BOSS: write LP "X"',
    'pause',
    'recover',
  ])('is refused %j, and nothing of it is done', (line) => {
    const { host, refused } = visit('MONTY');
    expect(refused(line)).toContain('only on MONTY');
    expect(host.session.site.interventions).toBe(0);
  });

  test('works that CPU, its devices and its cables, and looks at any', () => {
    const { host, give } = visit('MONTY');
    give(
      'write LP "OVER THE LINK"',
      'offline MT3',
      'unplug BOSS-MONTY',
      'clear',
      'BOSS: examine 0',
      'BOSS: show tasks',
    );
    expect(host.printed).toEqual(['OVER THE LINK']);
    expect(host.session.site.interventions).toBe(4);
  });
});

test('a loop without end uses up a visit', () => {
  expect(visit().refused('repeat', 'end')).toContain('limited to 100000 commands');
});

test('a visit has room for just so many commands, and just so many characters', () => {
  const busy = new Guest('busy');
  for (let commands = 0; commands < 100_000; commands++) busy.spend();
  expect(refusal(() => busy.spend()).message).toContain('100000 commands');

  const wordy = new Guest('wordy');
  wordy.spend(3_000_000);
  wordy.spend(1_000_000);
  expect(refusal(() => wordy.spend(1)).message).toContain('4000000 characters');
});

test("the characters of a guest's commands count against the visit", () => {
  const { seat, refused } = visit();
  seat.guest.spend(3_999_990);
  expect(refused('echo more than ten characters')).toContain('4000000 characters');
});

test('a guest is labelled with the CPU that they are held to', () => {
  expect(new Guest('one').label).toBe('one');
  expect(new Guest('two', 'CORA').label).toBe('two (CORA)');
});

test.each([
  [undefined, ['clear', 'pause']],
  ['MONTY', ['clear']],
])('a guest who is held to %s may give %j', (cpu, allowed) => {
  const { seat } = visit(cpu);
  expect(['clear', 'pause', 'save', 'nonsense'].filter((verb) => seat.mayGive(verb))).toEqual(allowed);
});

test('a guest may name no file, even in a command that is open to guests', () => {
  const careless = { ...TABLE.find(({ names }) => names[0] === 'save'), guests: 'any' };
  const { refused } = visit(undefined, [careless]);
  expect(refused(`save "${scratch()}/s"`)).toContain("none of the host's files");
});

test('a held guest is told whom to ask', () => {
  expect(visit('MONTY').refused('unplug BOSS-CORA')).toContain('ask whoever has BOSS or CORA');
});

test.each([
  ['CORA', ['CORA']],
  [undefined, ['CORA', 'MONTY']],
])('cancel, from a guest who is held to %s, stops the copies on %j', (cpu, stopped) => {
  const { host, give } = visit(cpu);
  host.do('MONTY: copy DA MT1 nowait', 'CORA: copy DA MT2 nowait');
  give('cancel');
  expect(
    host
      .of('copy', { outcome: 'cancelled' })
      .map((event) => event.cpu)
      .sort(),
  ).toEqual(stopped);
});

test('a held guest starts at their own CPU, and is put back there when the site is replaced', () => {
  const { host, seat, give } = visit('CORA');
  expect(seat.selected, 'at the start').toBe(2);
  give('cpu BOSS');
  host.do('restore test/fixtures/snapshot-v1.snap');
  expect(seat.selected, 'after a restore').toBe(2);
});
