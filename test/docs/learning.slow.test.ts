// Runs the examples of the pages that a newcomer reads first.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const read = (path) => readFileSync(path, 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

test('the tutorial', () => {
  const op = operate({ files: {} });
  cpSync('scenarios', join(op.folder, 'scenarios'), { recursive: true });
  op.do(...blocks('docs/tutorial.md', 'modlink'));
  expect(op.printed).toEqual(['HELLO', 'SLOWLY', 'RECORDS ON TAPE: 00000', 'RECORDS ON TAPE: 00001']);
  expect(op.output.join('\n')).toContain('FRINGE');
  expect(read(join(op.folder, 'first.tap'))).toContain('MY FIRST RECORD');
});
