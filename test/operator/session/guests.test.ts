import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/base/job.js';
import { splitText } from '../../../src/formats/text.js';
import { completeLine } from '../../../src/operator/language/completion.js';
import { Guest } from '../../../src/operator/session/guest.js';
import { runScript } from '../../../src/operator/language/interpreter.js';
import { Seat } from '../../../src/operator/seat/seat.js';
import { COMMANDS } from '../../../src/operator/commands/table.js';
import { faultsFor } from '../../../src/operator/views/station.js';
import { DRILL_COMMANDS } from '../../../src/rehearsal/drill/commands.js';
import { operate, refusal } from '../../support/operator.js';

const TABLE = [...COMMANDS, ...DRILL_COMMANDS];
const TYPED = { folder: '.', scripted: false, depth: 0 };

function visit(cpu = undefined, commands = TABLE) {
  const host = operate({ commands });
  const heard = [];
  const seat = new Seat(host.session, (text) => heard.push(text), new Guest('guest', cpu));
  const give = (...lines) => finish(runScript(seat, splitText(lines.join('\n'), 'guest.mlk')));
  return { host, seat, heard, give, refused: (...lines) => refusal(() => give(...lines)).message };
}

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

describe('an injected fault', () => {
  test('shows a guest its symptoms alone until it is revealed', () => {
    const { host, heard, give, refused } = visit();
    host.do('inject BOSS: abort LKT');
    give('show findings');
    expect(heard).toEqual(["Finding: BOSS's LKT is not running."]);
    for (const line of ['show plan', 'recover', 'show station'])
      expect(refused(line), line).toContain('host');
    host.do('show findings', 'reveal');
    give('show findings');
    expect(host.output.join()).toContain('was aborted');
    expect(heard.join()).toMatch(/reveals the fault at 0.000000 s: BOSS: abort LKT.*was aborted/);
  });

  test('stays unseen when it is replayed', () => {
    const { host, heard } = visit();
    host.do('write LP "A"', 'inject unplug BOSS-CORA', 'write LP "B"', 'back 99', 'step 99');
    expect(host.state.cables[1].plugged).toBe(false);
    expect(heard.join()).not.toContain('unplugged');
  });

  test('can wait for its time, and be called off', () => {
    const { host } = visit();
    host.do(
      'MONTY: inject after 2s abort LKT',
      'inject after 4s halt',
      'wait 1s',
      'expect healthy',
      'wait 2s',
      'inject cancel',
      'wait 2s',
    );
    expect(host.kinds).toMatchObject(['lkt-down']);
    expect(host.of('task', { change: 'aborted' })).toMatchObject([{ cpu: 'MONTY', t: 2e9 }]);
  });

  test('is checked when it is set, and not when it falls due', () => {
    expect(visit().host.refuses('inject after 1s abort LKY').message).toContain('LKT');
  });

  test("from the station's list always takes effect, and the plan cures it", () => {
    const observing = () => operate().do('do observing', 'wait 100ms');
    for (const { command } of faultsFor(observing().session.site)) {
      const host = observing().do(`inject ${command}`, 'wait 100ms');
      expect(host.session.injections.struck, command).toHaveLength(1);
      host.do('recover', 'expect working');
    }
  });
});
