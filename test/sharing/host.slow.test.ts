// A host in this process, and callers of every sort on its socket.
import { once } from 'node:events';
import {
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { themeFile } from '../../src/files/themes.js';
import { ControlRoom } from '../../src/console/control-room.js';
import { Host } from '../../src/sharing/host.js';
import {
  HEARTBEAT_MS,
  MOST_GUESTS,
  MOST_MESSAGE_CHARACTERS,
  MOST_PASTED_CHARACTERS,
  PROTOCOL_VERSION,
} from '../../src/sharing/protocol.js';
import { modlinkAlongside } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';
import { until } from '../support/until.js';

const SCREEN = { size: [100, 30], env: {}, theme: themeFile().lines, mouse: true };

async function hosting() {
  const screen = await openScreen({ files: {} });
  const { folder, session } = screen.op;
  const path = join(folder, 'site');
  await new Host(screen.room).open(path);
  /** A caller that sends what it is given, and a heartbeat, without which a slow test would lose its seat. */
  const call = (...messages) => {
    const socket = connect(path).setEncoding('utf8');
    let text = '';
    const send = (message) =>
      socket.write(typeof message === 'string' ? message : `${JSON.stringify(message)}\n`);
    const heard = () =>
      text
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    socket.on('data', (more) => (text += more)).on('error', () => {});
    const heartbeat = setInterval(() => send({}), HEARTBEAT_MS);
    const freeze = () => clearInterval(heartbeat);
    onTestFinished(() => {
      freeze();
      socket.destroy();
    });
    messages.forEach(send);
    const bye = () => until(() => heard().find((each) => each.bye).bye);
    return { socket, send, heard, freeze, bye, reason: async () => (await bye()).problems[0].message };
  };
  const script = (lines, name = 'script') =>
    call({ modlink: PROTOCOL_VERSION, name }, { lines }, { run: { file: 's', args: [] } });
  const guest = (name = 'guest') => call({ modlink: PROTOCOL_VERSION, name, screen: SCREEN });
  return { screen, session, path, folder, call, script, guest };
}

afterEach(() => void vi.useRealTimers());

describe.skipIf(process.platform === 'win32')('a shared site', () => {
  test('runs a script from a shell, with its own replies and the usual statuses', async () => {
    const { screen, path, folder } = await hosting();
    const run = (text, ...more) => {
      writeFileSync(join(folder, 's.mlk'), text);
      return modlinkAlongside(['run', 's.mlk', '--join', path, ...more], { cwd: folder });
    };
    await screen.enter('pause', 'MONTY: rewind MT3');
    expect(await run('write LP "${1}"', '--as', 'shell', 'MINE')).toEqual({
      status: 0,
      stdout: 'BOSS LP | MINE\nBOSS: write LP: ok, 4 bytes\n',
      stderr: '',
    });
    await screen.sees('shell BOSS> write LP');
    expect(await run('halt\nexpect healthy')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^s.mlk:2: expected/),
    });
    expect(await run('save x')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^s.mlk:1: .*only the host/),
    });
    expect(await run('', '--cpu', 'MONTI')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^.*did you mean MONTY\?/),
    });
  });

  test("keeps others' requests and the programs' lines out of a script's replies", async () => {
    const { screen, script } = await hosting();
    await screen.enter('speed 1/1000000', 'do observing', 'write TY "THEIRS"');
    const caller = script(['write MT2 "MINE"', 'rewind MT2', 'wait 11s', 'copy MT2 LP', 'halt CORA']);
    await caller.bye();
    expect(caller.heard().flatMap(({ said }) => said ?? [])).toEqual([
      'BOSS: write MT2: ok, 4 bytes, position 1',
      'BOSS: rewind MT2: ok',
      'BOSS LP | MINE',
      expect.stringMatching(/^BOSS: .*1 record/),
      'CORA: halted',
    ]);
  });

  test('replays exactly from export script, whoever did what', async () => {
    const { screen, script, guest, folder, session } = await hosting();
    await screen.enter('do observing', 'inject after 30ms BOSS: abort LKT');
    guest().send({ keys: 'MONTY: write LP "TYPED"\r' });
    await Promise.all([
      script(['wait 2s', 'clear CORA', 'run CORA']).bye(),
      script(['wait 1s', 'offline LP', 'wait 3s']).bye(),
    ]);
    await until(() => expect(session.site.interventions).toBeGreaterThanOrEqual(9));
    await screen.enter('pause', `export script "${join(folder, 'again')}"`);
    expect(session.site.interventions).toBe(9);
    expect(operate().do(readFileSync(join(folder, 'again'), 'utf8')).report).toEqual(screen.op.report);
  });

  test('gives a drill to the whole crew, and says who did what', async () => {
    const { screen, script, guest } = await hosting();
    const watcher = guest();
    await screen.enter('drill trapped-node');
    await screen.press(KEY.enter);
    await script(['clear BOSS'], 'one').bye();
    await script(['clear MONTY', 'run all'], 'two').bye();
    await screen.sees(/PASSED[^]*one> clear BOSS[^]*two> clear MONTY/);
    await until(() => expect(JSON.stringify(watcher.heard())).toContain('PASSED'));
  });

  test('counts the station as help only if the host then acts, and records the crew', async () => {
    const { screen, script, guest } = await hosting();
    guest();
    await screen.sees('guest has joined');
    for (const [seed, cure] of [
      () => script(['online LP'], 'one').bye(),
      () => screen.enter('online LP'),
    ].entries()) {
      await screen.enter(`drill offline-printer seed=${seed}`);
      await screen.press(KEY.enter, KEY.alt('i'));
      await screen.sees(/The drill's cause: The printer was offline[^]*BOSS: online LP/);
      await screen.escape();
      await cure();
      await screen.sees('PASSED');
      await screen.escape();
    }
    expect(screen.console.app.trainer.progress.read().attempts).toMatchObject([
      { assisted: false, crew: ['one'] },
      { trainee: 'one', passed: true, assisted: false, crew: ['one'] },
      { assisted: true },
    ]);
  });

  test('keeps names and talk as text, and names apart', async () => {
    const { screen, script, guest, session } = await hosting();
    guest('Host');
    await script(['say "\x1b[2J{red-fg}hello"'], '\x1b]0;x\x07\n{bold}').bye();
    await screen.sees(/\{bold\} says: .*\[2J\{red-fg\}hello/);
    expect([...session.guests].map(({ name }) => name)).toEqual(['Host-2']);
  });

  test("lets the host's commands past a guest's endless wait, and Esc stops that", async () => {
    const { screen, script } = await hosting();
    await screen.enter('do observing');
    const endless = script(['wait 20h']);
    await screen.sees('running a command');
    await screen.enter('wait 1s\rsay through');
    await screen.escape();
    expect(await endless.reason()).toContain('the host has stopped');
  });

  test.each([
    ['speaks another version', [{ modlink: 1, name: 'a' }], /version 2, and the guest by 1/],
    ['sends rubbish', ['GET / HTTP/1.1\r\n'], /not a modlink message/],
    ['sends an oversized message', ['x'.repeat(MOST_MESSAGE_CHARACTERS + 1)], /over the limit/],
    [
      'asks for a huge screen',
      [{ modlink: PROTOCOL_VERSION, name: 'a', screen: { ...SCREEN, size: [1e6, 1e6] } }],
      /not a modlink message/,
    ],
    ['has no name', [{ modlink: PROTOCOL_VERSION, name: ' ' }], /a name has/],
    ['floods with messages', [{ modlink: PROTOCOL_VERSION, name: 'a' }, '{}\n'.repeat(10_000)], /flooding/],
    [
      'sends too long a script',
      [{ modlink: PROTOCOL_VERSION, name: 'a' }, ...Array(20).fill({ lines: ['x'.repeat(60_000)] })],
      /script is limited/,
    ],
  ])('sends away a caller that %s', async (_, messages, reason) => {
    const { call, session } = await hosting();
    expect(await call(...messages).reason()).toMatch(reason);
    expect(session.guests.size).toBe(0);
  });

  test('takes the longest paste whole, and refuses a longer one whole, and the guest stays', async () => {
    const { guest, session } = await hosting();
    const caller = guest();
    const given = [];
    session.onCommand.add((command) => given.push(command.asTyped()));
    caller.send({ keys: 'halt\r'.repeat(MOST_PASTED_CHARACTERS / 4) });
    await until(() => expect(JSON.stringify(caller.heard())).toContain('limited'));
    const comments = `; ${'x'.repeat(1000)}\r`.repeat(130);
    caller.send({ keys: `\x1b[200~echo first\r${comments}echo last\x1b[201~\r` });
    await until(() => expect(given).toEqual(['echo first', 'echo last']));
    expect(session.guests.size).toBe(1);
  });

  test.each([
    ['as it is read', () => null.length],
    ['as it takes effect', () => () => null.length],
    [
      'after it has taken time',
      () =>
        function* () {
          yield;
          return null.length;
        },
    ],
  ])("ends only a guest's command that meets a bug %s", async (_, parse) => {
    const { guest, script, session, screen } = await hosting();
    const { parse: sound } = session.byName.get('echo');
    const broken = {
      ...session.byName.get('echo'),
      parse: (args) => (args.keyword('bug') ? parse() : sound(args)),
    };
    session.byName.set('echo', broken);
    expect(await script(['echo bug', 'halt']).reason()).toMatch(
      /a bug in modlink has ended this command: TypeError/,
    );
    const caller = guest();
    caller.send({ keys: 'echo bug\r' });
    await until(() => expect(JSON.stringify(caller.heard())).toContain('TypeError'));
    caller.send({ keys: 'say still here\r' });
    await screen.sees('guest says: still here');
    expect(session.site.interventions).toBe(0);
  });

  test('makes a deleted socket again, and keeps the guests', async () => {
    const { guest, script, session, screen, path } = await hosting();
    guest();
    await screen.sees('guest has joined');
    rmSync(path);
    await screen.enter('share');
    await screen.sees('That socket is gone');
    await screen.enter(`share "${path}"`);
    expect(await script([]).bye()).toEqual({ status: 0 });
    expect([...session.guests].map(({ name }) => name)).toEqual(['guest']);
    await screen.enter('share off');
    expect(existsSync(path), 'the new socket is left').toBe(false);
  });

  test.each([
    ['F10', KEY.f10, 0],
    ['Ctrl-C', KEY.ctrl('c'), 130],
  ])("asks before the host's %s ends the site, and does not ask a guest", async (_, key, status) => {
    const { guest, session, screen } = await hosting();
    const [stays, leaves] = [guest('stays'), guest('leaves')];
    await until(() => expect(session.guests.size).toBe(2));
    leaves.send({ keys: key });
    expect(await leaves.bye()).toEqual({ status });
    await screen.press(key);
    await screen.sees('This ends the site for stays too.');
    expect(session.guests.size).toBe(1);
    await screen.press(key);
    expect(await screen.console.ended).toBe(status);
    expect(await stays.reason()).toContain('the host has ended the site');
  });

  test('drops a guest that is killed, frozen, or does not read', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const { screen, guest, script, session } = await hosting();
    const [killed, frozen] = [guest('killed'), guest('frozen')];
    await once(killed.socket, 'data');
    killed.socket.destroy();
    frozen.freeze();
    script(['repeat', 'examine 0 65536', 'end'], 'deaf').socket.pause();
    await new Promise((done) =>
      session.onNews.add(({ text }) => text.startsWith('deaf has left') && done(text)),
    );
    vi.advanceTimersByTime(11_000);
    vi.useRealTimers();
    expect(await frozen.reason()).toContain('silent for 10 seconds');
    expect(screen.console.app.output.map(({ text }) => text).join()).toMatch(
      /killed has left: the connection was lost/,
    );
    expect(session.guests.size).toBe(0);
  });

  test('has a limit on seats, and a seat that is given up is free again', async () => {
    const { call, script, session, screen } = await hosting();
    for (let seat = 0; seat < MOST_GUESTS; seat++) call({ modlink: PROTOCOL_VERSION, name: 'a' });
    await until(() => expect(session.guests.size).toBe(MOST_GUESTS));
    expect(await script([]).reason()).toContain('limit of 16 guests');
    await screen.enter('share drop a-2');
    expect(await script([]).bye()).toEqual({ status: 0 });
  });

  test('makes a name one word, of at most 32 characters, and numbers those that are the same', async () => {
    const { call, session } = await hosting();
    const longest = 'x'.repeat(32);
    const names = ['  two  words ', 'TWO words', 'two_words', longest];
    for (const [others, name] of names.entries()) {
      call({ modlink: PROTOCOL_VERSION, name, cpu: 'cora' });
      await until(() => expect(session.guests.size).toBe(others + 1));
    }
    expect([...session.guests].map(({ label }) => label)).toEqual(
      ['two_words', 'TWO_words-2', 'two_words-3', longest].map((name) => `${name} (CORA)`),
    );
    expect(await call({ modlink: PROTOCOL_VERSION, name: `${longest}x` }).reason()).toContain(
      'from 1 to 32 characters',
    );
    expect(await call({ modlink: PROTOCOL_VERSION, name: 'a', cpu: 'corra' }).reason()).toContain(
      'did you mean CORA?',
    );
  });

  test('sends away only the guest who is dropped, and everyone when it is no longer shared', async () => {
    const { call, screen, session, path } = await hosting();
    const [dropped, kept] = ['dropped', 'kept'].map((name) => call({ modlink: PROTOCOL_VERSION, name }));
    await until(() => expect(session.guests.size).toBe(2));
    await expect(session.sharing.open(`${path}2`)).rejects.toThrow('already shared');
    await screen.enter('share drop dropped');
    expect(await dropped.reason()).toContain('sent you away');
    expect([...session.guests].map(({ name }) => name)).toEqual(['kept']);
    await screen.enter('share off');
    expect(await kept.bye()).toMatchObject({
      status: 0,
      problems: [{ message: expect.stringContaining('stopped sharing') }],
    });
    expect(existsSync(path), 'the socket is left').toBe(false);
    expect(screen.op.seat.name).toBe('');
  });

  test("stops a guest's wait when the host goes back, and for nothing else", async () => {
    const { screen, script, session } = await hosting();
    await screen.enter('speed 1/1000000', 'do observing');
    const endless = script(['wait 20h']);
    await until(() => expect(session.site.nowNs).toBeGreaterThan(1e9));
    screen.op.do('back');
    expect(await endless.reason()).toContain('the host has stopped');
  });

  test('survives whatever is sent, and no file comes of it', async () => {
    const { call, script, folder, screen } = await hosting();
    const keys = fc.array(
      fc.oneof(
        fc.constantFrom(
          ...Object.values(KEY).filter((key) => typeof key === 'string'),
          '\x1b',
          'save x',
          '\x1bm',
          '\x1bi',
          '\x18',
          '\x1b[<0;9;8M\x1b[<0;9;8m',
        ),
        fc.string({ unit: 'binary', maxLength: 3 }),
      ),
      { maxLength: 20 },
    );
    const size = fc.tuple(fc.integer({ min: 0, max: 130 }), fc.integer({ min: 0, max: 45 }));
    const later = fc.oneof(
      { weight: 6, arbitrary: keys.map((each) => ({ keys: each.join('') })) },
      fc.record({ size }),
      fc.record({ lines: fc.array(fc.string()), run: fc.constant({ file: '', args: [] }) }),
      fc.jsonValue(),
    );
    const hello = fc.oneof(
      { weight: 6, arbitrary: fc.constant({ modlink: PROTOCOL_VERSION, name: 'a', screen: SCREEN }) },
      fc.constant({ modlink: PROTOCOL_VERSION, name: 'a' }),
      fc.jsonValue(),
    );
    for (const [first, rest] of fc.sample(fc.tuple(hello, fc.array(later, { maxLength: 4 })), {
      seed: 118,
      numRuns: 60,
    })) {
      const caller = call(...[first, ...rest].map((each) => `${JSON.stringify(each)}\n`));
      await new Promise((done) => setTimeout(done, 30));
      caller.send('\0\n');
      expect(JSON.stringify(await caller.bye())).not.toContain('could not do');
    }
    expect(await script(['echo alive']).bye()).toEqual({ status: 0 });
    expect(readdirSync(folder)).toEqual(['site']);
    expect(screen.console.app.seat.quitting).toBe(false);
  });
});

describe.skipIf(process.platform === 'win32')('the socket', () => {
  const open = async (path) => {
    const host = new Host(new ControlRoom(operate().seat, { XDG_STATE_HOME: scratch() }));
    await host.open(path);
    onTestFinished(() => host.close('over'));
    return host;
  };

  test('never takes the place of a live one, or of any other file', async () => {
    const folder = scratch({ file: 'KEEP' });
    symlinkSync('nowhere', join(folder, 'link'));
    await open(join(folder, 'live'));
    await expect(open(join(folder, 'live'))).rejects.toThrow('in use');
    for (const name of ['file', 'link', '.'])
      await expect(open(join(folder, name))).rejects.toThrow('is not a socket');
    await expect(open(join(folder, 'none', 'site'))).rejects.toThrow('no such file');
    await expect(open(join(folder, 'x'.repeat(120)))).rejects.toThrow('limited to 103 bytes');
    expect(readdirSync(folder)).toEqual(['file', 'link', 'live']);
    expect(lstatSync(join(folder, 'live')).mode & 0o777).toBe(0o600);
  });

  test('leaves alone a file that has taken its place', async () => {
    const path = join(scratch(), 'site');
    const host = await open(path);
    rmSync(path);
    writeFileSync(path, 'KEEP');
    host.close('over');
    expect(readFileSync(path, 'utf8')).toBe('KEEP');
  });
});
