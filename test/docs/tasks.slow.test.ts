// Runs the examples in the manual's pages of tasks. What a page quotes as plain text must be what the product shows.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { parseTheme } from '../../src/formats/theme.js';
import { BIN, modlink } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { KEY, openScreen } from '../support/screen.js';
import { shell } from '../support/shell.js';
import { until } from '../support/until.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const blocks = (page, language) =>
  [...read(`docs/${page}.md`).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\\n\`\`\``, 'g'))].map(
    ([, text]) => text,
  );

/** Runs shell lines in a folder that also holds their state, and stops at the first that fails. */
function runInShell(lines, cwd) {
  const script = `modlink() { "${process.execPath}" "${BIN}" "$@"; }\n${lines}`;
  const env = { PATH: process.env.PATH, HOME: cwd };
  const { status, stdout, stderr } = spawnSync('bash', ['-ec', script], { cwd, env, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Types a shell line that opens a console, on a terminal of its own. */
async function openTerminal(line, cwd) {
  const terminal = shell({}, cwd);
  await terminal.sees(/READY/);
  terminal.pty.write(`${line.replace(/^modlink/, `"${process.execPath}" "${BIN}"`)}\r`);
  await until(() => expect(terminal.term.buffer.active.type).toBe('alternate'));
  return { ...terminal, enter: (lines) => terminal.pty.write(`${lines.replaceAll('\n', '\r')}\r`) };
}

describe('the console:', () => {
  const [trouble, time] = blocks('console', 'modlink');
  const [panel, map, log] = blocks('console', 'text');

  test.each([
    ['panel', panel, 80, 24],
    ['log', log, 80, 24],
    ['map', map, 120, 36],
  ])('the %s is as it is quoted', async (_, quoted, width, height) => {
    const screen = await openScreen({ width, height });
    await screen.enter(...trouble.split('\n'));
    for (const row of quoted.split('\n')) await screen.sees(row);
  });

  test('the clock steps, goes back and goes on slowly', async () => {
    const screen = await openScreen();
    await screen.enter(...trouble.split('\n'));
    const [pause, step, back, ...rest] = time.split('\n');
    await screen.enter(pause, step);
    const steppedToNs = screen.op.nowNs;
    await screen.enter(back);
    expect(screen.op.nowNs).toBeLessThan(steppedToNs);
    await screen.enter(...rest);
    await screen.sees('slow motion');
    expect(screen.console.app.output.filter(({ tone }) => tone === 'error')).toEqual([]);
  });

  test('the theme is sound', () => {
    expect(parseTheme(splitText(blocks('console', 'json')[0], 'theme')).styles.alarm.bold).toBe(true);
  });
});

test('recovery: each example goes on from the last, and leaves the site working', () => {
  const [trouble, cure, checklist, watchdog, hardware] = blocks('recovery', 'modlink');
  const op = operate();
  const replyTo = (...lines) => {
    op.output.length = 0;
    return op.do(...lines).output.join('\n');
  };
  expect(replyTo(trouble)).toContain(blocks('recovery', 'text')[0]);
  expect(replyTo(cure)).toContain('The site is working');
  const followed = replyTo(checklist, 'expect working');
  expect(followed.match(/(?<=^next> ).*/gm)).toEqual(['clear BOSS MONTY', 'run BOSS MONTY', 'recover']);
  expect(followed).toMatch(/done +BOSS: start LKT[^]*skipped +plug BOSS-MONTY/);
  expect(replyTo(watchdog, 'expect working')).toMatch(
    /device-offline: .*\n +So MONTY's LOG has stopped writing/,
  );
  expect(replyTo(hardware, 'expect working')).toContain("BOSS's LK1 is repaired");
});

test('media: the files hold what the examples say', () => {
  const [listing, snapshot, salvage] = blocks('media', 'modlink');
  const op = operate({ files: {} }).do(listing, 'detach LP', snapshot);
  expect(read(op.folder, 'listing.txt')).toBe('FIRST RECORD\n');
  expect(read(op.folder, 'night 1.tap')).toContain('FIRST RECORD');
  const kept = read(op.folder, 'kept.tap');
  expect(kept).toBe('\x04\0\0\0KEPT\x04\0\0\0');

  writeFileSync(join(op.folder, 'damaged.tap'), `${kept}\x08\0\0\0CUT`);
  op.refuses('attach MT1 damaged.tap');
  op.do(salvage);
  expect(read(op.folder, 'mended.tap')).toBe(kept);
});

describe('drills:', () => {
  const [start, withoutScreen] = blocks('drills', 'sh');
  const [answer] = blocks('drills', 'modlink');

  posixTest('the first example is passed at a terminal', async () => {
    const trainee = await openTerminal(start, scratch());
    await trainee.sees(/Begin \(Enter\)/);
    trainee.pty.write(KEY.enter);
    await trainee.sees(/REX>/);
    trainee.enter(answer);
    await trainee.sees(/PASSED +trapped-node/);
  });

  test('its answer gets the debrief that is quoted, and fails the next drill', () => {
    const grade = (drill) =>
      modlink(['drill', drill, '--answer', '-'], { input: answer, env: { XDG_STATE_HOME: scratch() } });
    expect(grade('trapped-node').stdout).toContain(blocks('drills', 'text')[0]);
    expect(grade('offline-printer').status).toBe(1);
  });

  posixTest('a script is graded with no screen', () => {
    const folder = scratch();
    expect(runInShell(withoutScreen, folder)).toMatch(/^first-rex[^]*PASSED/);
    expect(JSON.parse(read(folder, 'debrief.json'))).toMatchObject({ drill: 'trapped-node', passed: true });
  });
});

describe('a class:', () => {
  const [sharing, scriptAsGuest, exam, fromElsewhere] = blocks('class', 'sh');

  posixTest('the guests join, and see the symptoms of what the host injects', async () => {
    const folder = scratch();
    const [hostLine, ...guestLines] = sharing.split('\n');
    const host = await openTerminal(hostLine, folder);
    await host.sees(/CORBIN started/);
    // The ssh command needs a second machine, so only the line that follows it is run.
    guestLines.push(fromElsewhere.split('\n').at(-1));
    const guests = [];
    for (const line of guestLines) guests.push(await openTerminal(line, folder));
    await host.sees(/first \(BOSS\), second \(MONTY\), third/);

    host.enter(blocks('class', 'modlink')[0]);
    await guests[1].sees(/Keep the data coming/);
    const findings = runInShell(scriptAsGuest, folder);
    expect(findings).toContain("BOSS's LKT is not running");
    expect(findings).not.toContain('was aborted');
    host.enter('reveal');
    await guests[1].sees(/abort LKT/);
  });

  posixTest('an exam is sat, reported and replayed', async () => {
    const folder = scratch();
    const [sit, report, replay] = exam.split('\n');
    const trainee = await openTerminal(sit, folder);
    await trainee.sees(/Begin \(Enter\)/);
    trainee.pty.write(KEY.enter);
    await trainee.sees(/REX>/);
    trainee.enter(blocks('drills', 'modlink')[0]);
    await trainee.sees(/PASSED/);
    await until(() => expect(runInShell(report, folder)).toMatch(/Kim +trapped-node +7 +passed/));

    const instructor = await openTerminal(replay, folder);
    await instructor.sees(/Kim/);
    instructor.pty.write(KEY.f5);
    await instructor.sees(/replay> BOSS: run BOSS MONTY/);
  });
});
