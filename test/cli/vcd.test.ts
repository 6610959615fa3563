import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modlink } from '../support/cli.js';
import { scratch } from '../support/operator.js';

const hasGtkwave = !spawnSync('vcd2fst', ['--help']).error;

function dump(input) {
  const cwd = scratch();
  expect(modlink(['run', '-', '--vcd', 'a.vcd'], { cwd, input }).status).toBe(0);
  return { cwd, text: readFileSync(join(cwd, 'a.vcd'), 'utf8') };
}

/** A signal's changes, as [time, value]. */
function changes(text, scopes, signal) {
  const code = new RegExp(
    `${scopes.map((scope) => `module ${scope} `).join('[^]*?')}[^]*?wire \\d+ (\\S+) ${signal} `,
  ).exec(text)[1];
  let t = 0;
  return text.split('\n').flatMap((line) => {
    if (line.startsWith('#')) t = Number(line.slice(1));
    return line.startsWith('b') && line.endsWith(` ${code}`) ? [[t, parseInt(line.slice(1), 2)]] : [];
  });
}

test("--vcd holds each link's select lines, data word, PDT word 3 and pass", () => {
  const { text } = dump('MONTY: write COR "HI" array=BUF');
  expect(changes(text, ['BOSS_MONTY', 'MONTY'], 'select')).toEqual([
    [0, 0],
    [50_000, 7],
    [150_000, 8],
    [464_000, 0],
  ]);
  expect(changes(text, ['BOSS_MONTY', 'BOSS'], 'word3')).toEqual([
    [0, 0],
    [100_000, 6],
    [464_000, 0],
  ]);
  expect(changes(text, ['BOSS_MONTY', 'BOSS'], 'pass').map(([, pass]) => pass)).toEqual([1, 2, 3, 1]);
  expect(changes(text, ['BOSS_MONTY'], 'data').slice(0, 3)).toEqual([
    [0, 0],
    [220_000, 1],
    [240_000, 2],
  ]);
});

test('it holds what each end senses beside what the other drives', () => {
  const values = (text, cpu, signal) => changes(text, ['BOSS_MONTY', cpu], signal).map(([, value]) => value);
  const { text } = dump(
    'fail MONTY.LK1 line 14 off\nMONTY: write COR "HI" array=BUF quick\nwait 1ms\nrepair MONTY.LK1',
  );
  expect(values(text, 'MONTY', 'select').slice(0, 2)).toEqual([0, 7]);
  expect(values(text, 'BOSS', 'sensed').slice(0, 3)).toEqual([0, 5, 7]);
  const pulled = dump('unplug BOSS-MONTY\nMONTY: write LP "X" quick\nwait 1ms\nplug BOSS-MONTY').text;
  expect(changes(pulled, ['BOSS_MONTY', 'BOSS'], 'sensed').slice(0, 2)).toEqual([
    [0, 0],
    [1_000_000, 3],
  ]);
});

const THERE_AND_BACK = 'MONTY: write LP "X"\nback 20\nwait';

test('its times never run backwards', () => {
  const times = dump(THERE_AND_BACK)
    .text.match(/^#\d+/gm)
    .map((stamp) => Number(stamp.slice(1)));
  expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
});

test.runIf(hasGtkwave)("GTKWave's vcd2fst accepts it", () => {
  const { cwd } = dump(THERE_AND_BACK);
  expect(spawnSync('vcd2fst', ['a.vcd', 'a.fst'], { cwd }).status).toBe(0);
  expect(spawnSync('fst2vcd', ['a.fst'], { cwd, encoding: 'utf8' }).stdout).toMatch(/BOSS_MONTY[^]*^b0011 /m);
});
