import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

/** A console whose terminal takes no frame at all. */
const stalled = () => openScreen({ files: {}, options: { isBehind: () => true } });

test('a drill is graded though no frame is drawn', async () => {
  const screen = await stalled();
  await screen.enter('drill lkt-down seed=1');
  await screen.press(KEY.enter);
  await screen.enter('recover', 'wait 30s');
  await expect.poll(() => screen.room.trainer.open.result?.passed).toBe(true);
  expect(screen.text.trim()).toBe('');
});

test('attached files are written though no frame is drawn', async () => {
  const screen = await stalled();
  const paper = `${screen.op.folder}/paper`;
  await screen.enter(`attach LP "${paper}"`, 'write LP "KEPT"');
  await expect.poll(() => readFileSync(paper, 'utf8')).toBe('KEPT\n');
});

test('a quit at the end of a command that takes time ends the site though no frame is drawn', async () => {
  const screen = await stalled();
  await screen.enter('repeat 1', 'wait 100s', 'quit', 'end');
  expect(await screen.console.ended).toBe(0);
});
