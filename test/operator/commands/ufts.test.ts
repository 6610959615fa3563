import { describe, expect, test } from 'vitest';
import { Transcript } from '../../../src/operator/session/transcript.js';
import { operate } from '../../support/operator.js';

describe.each(['BOSS', 'MONTY', 'CORA'])('on %s', (cpu) => {
  const withUft = (site = {}) => operate(site).do(`cpu ${cpu}`, 'uft D DA position=5');

  test('a lasting UFT keeps its place on the disk', () => {
    const op = withUft().do('write uft=D "ONE"', 'write "TWO" uft=D', 'backrecord uft=D', 'read uft=D 3');
    expect(op.read).toBe('TWO');
    op.do('expect status 0', 'read uft=D 3 position=5', 'show uft D');
    expect(op.read).toBe('ONE');
    expect(op.output.join('\n')).toMatch(/used sector 6[^]*UFT D at[^]*file DA[^]*position 6/);
  });

  test('wait-mode requests take turns at it, through a snapshot, back and an exported script', () => {
    const op = operate({ files: {} });
    op.session.transcript = new Transcript(op.session.site);
    op.do(`cpu ${cpu}`, 'uft D DA', 'write uft=D "A" nowait', 'write uft=D "B" nowait', 'save s.snap');
    expect(op.refuses('uft D LP').message).toContain('is busy');
    op.do('wait', 'back 1', 'wait', 'expect core D+3 2');
    operate().do(...op.session.transcript.script(), `${cpu}: expect core D+3 2`);
    op.do('restore s.snap', 'wait', 'expect core D+3 2', 'save t.snap', 'restore t.snap', 'expect status 0');
  });

  test('a request behind a stuck one is stuck for the same reason', () => {
    const op = withUft().do('offline DA', 'write uft=D "A" nowait');
    expect(op.refuses('write uft=D "B"').message).toContain("write DA is stuck: BOSS's DA is offline");
    op.do('wait', 'recover', 'wait', 'expect idle', 'expect core D+3 7');
  });

  test('it outlives a master clear, and its place is not given away', () => {
    const op = withUft().do('write uft=D "A" quick', 'clear all', 'run all', 'uft E LP', 'write uft=D "B"');
    op.do('expect status 0', 'expect core D+1 @DA 0 6');
  });

  test('a deposited UFT serves, whatever is in it', () => {
    const op = operate().do(`cpu ${cpu}`, 'deposit #2000 0 @LP 0 0 0 0', 'deposit #2010 "HELLO"');
    op.do('REX,1 uft=#2000 buffer=#2010 count=5', 'deposit #2001 #FFFF', 'break error', 'break clear');
    op.do('rewind uft=#2000', 'expect status #8000', 'show uft #2000', 'show ended');
    expect(op.printed).toEqual(['HELLO']);
  });
});

test('after a quick request MAX waits for the UFT, and LINK faults', () => {
  const lines = ['uft D DA', 'write uft=D "A" quick', 'write uft=D "B" quick', 'wait'];
  operate().do('cpu MONTY', ...lines, 'expect core D+3 2');
  expect(
    operate()
      .do('cpu CORA', ...lines)
      .cpu('CORA').fault.name,
  ).toBe('uft-busy');
});

test.each([
  ['uft BUF DA', 'already a symbol'],
  ['uft 1 DA', 'expected a name'],
  ['uft D XX', 'a device or file'],
  ['write LP "A" uft=#2000', 'not both'],
  ['rewind uft=#FFFC', 'core ends'],
  ['expect status 0', 'no request has ended'],
])('%s is refused', (line, why) => expect(operate().refuses(line).message).toContain(why));

test('a request by name says its sector, a move points to uft, and a bare count is warned of', () => {
  const { output } = operate().do('write DA "A"', 'advrecord DA', 'write LP #70');
  expect(output.join('\n')).toMatch(/position 1 \(used sector 0\)\n.*"uft D DA".*\n.*warning.*buffer=#0070/);
});

test('@ABC is a name too', () => {
  operate().do(
    'write @LP "A"',
    'write @COR "A" array=@BUF',
    'expect status 0',
    'name @TAB #2000',
    'expect array @TAB',
    'assign @OP @OUT @MT1',
    'offline @LP',
    'show @LP',
    'copy @MT1 @MT2',
  );
});

describe("a program's failed I/O", () => {
  const source = [
    'GO      LDI,2   U',
    '        REX,2',
    '        LDI,2   26',
    '        REX,#14',
    '        BRU     GO',
    'U       DFC     0,@LQ,0,0,0,0',
    '        END     GO',
  ];
  const failing = () => operate({ files: { 'bad.asm': source.join('\n') } });
  const words = "BAD's rewind LQ failed: BOSS has no device or assignment LQ";

  test('to a controller is not blamed on a missing device, since it crosses the link', () => {
    const files = { 'bad.asm': source.join('\n').replace('@LQ', '@LK1') };
    const { output } = operate({ files }).do('MONTY: load bad.asm', 'wait 20ms');
    expect(output.find((line) => line.includes('failed'))).toBe(
      "MONTY: BAD's rewind LK1 failed: error (status #8000)",
    );
  });

  test('is told once, and then as a count', () => {
    const { output } = failing().do('load bad.asm', 'wait 10s', 'abort BAD');
    expect(output.filter((line) => line.includes('failed'))).toEqual([
      `BOSS: ${words}`,
      ...[10, 100, 385].map((times) => `BOSS: BAD's rewind LQ has failed ${times} times`),
    ]);
  });

  test('is what break error says', () => {
    expect(failing().do('break error', 'load bad.asm', 'wait 1s').output.at(-1)).toContain(
      `error event on BOSS: ${words}`,
    );
  });
});
