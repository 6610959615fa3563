import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/base/job.js';
import { createSite } from '../../../src/cli/api.js';
import { Failure } from '../../../src/operator/language/command.js';
import { runScript } from '../../../src/operator/language/interpreter.js';
import { valueOf } from '../../../src/operator/language/names.js';
import { Transcript } from '../../../src/operator/session/transcript.js';
import { modlink } from '../../support/cli.js';
import { operate, scratch } from '../../support/operator.js';
import { openScreen } from '../../support/screen.js';

const said = (...lines) => operate().do(...lines).output;

test('blocks nest, and each if takes one branch', () => {
  expect(
    said(
      'repeat 2',
      'IF healthy ; why not',
      'repeat 2',
      'echo a',
      'end',
      'else',
      'echo b',
      'end',
      'if no idle',
      'echo c',
      'end',
      'End',
      'repeat 0',
      'echo d',
      'end',
      'echo e,  f',
    ).join('|'),
  ).toBe('a|a|a|a|e,  f');
});

test.each([
  [['echo ran', 'repeat 2', 'if idle', 'end'], /^test.mlk:2: this "repeat" is never closed/],
  [['repeat 2', 'if idle', 'else', 'else', 'end', 'end'], /^test.mlk:4: this "else"/],
  [['repeat 2', 'else', 'end'], /^test.mlk:2: this "else"/],
  [['end'], /^test.mlk:1: .*no "if" or "repeat"/],
  [['if idle', 'end if'], /^test.mlk:2: "end" stands alone/],
  [['repeat 2', 'if idle', 'tpyo', 'end', 'end'], /^test.mlk:3: [^\n]*$/],
  [[...Array(33).fill('if idle'), ...Array(33).fill('end')], /^test.mlk:33: .*nesting of 32/],
  [['set FAR MONTY', 'clear ${FRA}'], /:2: .*\$\{FRA\} is not set; did you mean FAR/],
  [['echo ${1}'], /\$\{1\} is not given/],
  [['set X repeat', '${X} 2'], /must be written out/],
])('%j is refused at its line', (lines, message) => {
  expect(operate().refuses(...lines).message).toMatch(message);
});

test('arguments belong to one script, names to the session, and a name that is not set stays in quotes', () => {
  const op = operate({
    files: { a: 'do b "${2}"\n${1}: write LP "${2} ${3} ${SEEN}"', b: 'set seen ${1}\necho "${2}"' },
  });
  expect(op.do('do a MONTY "TWO WORDS"').printed).toEqual(['TWO WORDS ${3} TWO WORDS']);
  expect(op.output[0]).toBe('${2}');
  expect(op.last.cpu).toBe('MONTY');
});

test('a plain word that is the value of a name will do as text', () => {
  expect(operate().do('set W HELLO', 'write LP ${W}', 'expect record LP ${W}').printed).toEqual(['HELLO']);
});

describe.each(['a"b', "it's; quit", 'x\nclear all', '${1}', 'quick', 'task=LKT', 'MONTY:', '“q”'])(
  'the value %j',
  (value) => {
    const written = (op) =>
      op.state.cpus[0].devices[3].medium.items.tail.map((bytes) => Buffer.from(bytes, 'latin1').toString());

    test('stays text, there and in the script of the session', () => {
      const op = operate();
      op.session.transcript = new Transcript(op.session.site);
      finish(
        runScript(
          op.seat,
          { file: 'f', lines: ['set V ${1}', 'write MT1 "${V}"', 'write MT1 "<${1}>"'] },
          { args: [valueOf(value)] },
        ),
      );
      expect(written(op)).toEqual([value, `<${value}>`]);
      expect(written(operate().do(...op.session.transcript.script()))).toEqual(written(op));
    });
  },
);

describe('wait until', () => {
  test('stops at the instant that its condition comes to hold', () => {
    const op = operate().do('MONTY: write LP "X" quick', 'wait until record LP "X" within 1s');
    expect(op.nowNs).toEqual(op.of('print')[0].t);
    expect(op.results).toEqual([]);
    expect(op.do('wait until MONTY: task OP idle', 'wait until quiet').results).toHaveLength(1);
  });

  test('sees what a program stores', () => {
    const op = operate({ files: { p: ' LDI,1 5000\n SBRB,1,15 $\n ABMM,15 N\n HOP $\nN DFC 0' } });
    expect(op.do('load p', 'wait until core N 1 within 1 s').nowNs).toBe(9e6);
  });

  test('fails when the time runs out, which by default is ten minutes', () => {
    const op = operate();
    expect(op.refuses('wait until finding lkt-down')).toBeInstanceOf(Failure);
    expect(op.nowNs).toBe(600e9);
    expect(op.refuses('wait until no idle within 2s').message).toContain('waited 2 s');
  });
});

test('the command line and the API pass arguments, and scenarios open by name unless a file has it', () => {
  const cwd = scratch({ s: 'echo ${1}/${2}', trap: 'echo mine' });
  expect(modlink(['run', 's', 'a b', 'c;d', '--state', 'out'], { cwd }).stdout).toBe('a b/c;d\n');
  expect(JSON.parse(readFileSync(join(cwd, 'out'), 'utf8')).t).toBe(0);
  expect(modlink(['run', 'observing'], { cwd }).stdout).toContain('SUM started');
  expect(modlink(['run', 'trap'], { cwd }).stdout).toBe('mine\n');
  expect(createSite().run('echo ${1}', 'x y')).toEqual(['x y']);
});

test('in the console a block is gathered until its end, and Esc stops one that is endless', async () => {
  const screen = await openScreen();
  await screen.enter('repeat 2', 'write LP "TWICE"');
  await screen.sees('Type the next line, or end');
  await screen.enter('end');
  await expect.poll(() => screen.op.printed).toEqual(['TWICE', 'TWICE']);
  await screen.pressAndGoOn('repeat\r', 'end\r');
  await screen.sees('running a command (Esc stops it)');
  await screen.escape();
  await screen.sees('Stopped.');
});

describe("SIMH's habits:", () => {
  test('short forms, registers and comments', () => {
    const op = operate({ files: {} }).do(
      '#!/usr/bin/env modlink',
      '####',
      'd R2 -2',
      'e r2',
      'd pc #2000',
      'e PC',
      'att MT1 t',
      'det MT1',
      'sh dev',
      '?',
    );
    expect(op.output[0]).toBe('R2  #FFFE  -2');
    expect(op.output[1]).toBe('PC  #2000');
    expect(op.output.join()).toMatch(/MEDIUM.*Type help/);
  });

  test('a range, only where the subtraction would be negative', () => {
    expect(said('d #2001 7', 'e #2000-#2002', 'e #2003-2', 'e BUF-2-BUF decimal')).toEqual([
      expect.stringMatching(/^#2000 {2}0000 0007 0000 {2}\|/),
      expect.stringMatching(/^#2001 {2}0007 {2}\|/),
      expect.stringMatching(/^#9FFE .* 0 0 0$/),
    ]);
  });

  test('a label that is named like a register keeps its meaning', () => {
    expect(
      operate({ files: { p: ' HOP $\nR2 DFC 9' } })
        .do('load p', 'e R2')
        .output.at(-1),
    ).toMatch(/^#\w+ {2}0009/);
  });
});

test('a word from #F780 to #F7FF is a bad opcode', () => {
  for (const word of ['#F780', '#F7FF'])
    expect(
      operate({ files: { p: ` DFC ${word}` } }).do('load p', 'wait 1ms').cpuReports.BOSS.tasks.P.reason,
    ).toContain(`bad opcode ${word}`);
});

test.each([
  [258, '"CD"'],
  [260, '4344 0000 0000 0000 0000 0000 0000 0000 ...'],
])(
  'expect record overlooks all the fill of %d bytes, and the reply to a read a sector of it',
  (count, shown) => {
    const op = operate().do(
      'deposit #2000 "CD"',
      `write MT1 buffer=#2000 count=${count}`,
      'expect record MT1 "CD" 1',
    );
    op.do('rewind MT1', `read MT1 ${count}`);
    expect(op.output.at(-1)).toBe(`BOSS: read MT1: ok, ${count} bytes ${shown}, position 1`);
  },
);
