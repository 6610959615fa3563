// Runs the examples in the manual's pages of tasks.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitText } from '../../src/formats/text.js';
import { parseTheme } from '../../src/formats/theme.js';
import { operate } from '../support/operator.js';

const blocks = (page, language) =>
  [
    ...readFileSync(`docs/${page}.md`, 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g')),
  ].map(([, text]) => text);

test('media', () => {
  expect(operate({ files: {} }).do(...blocks('media', 'modlink')).printed).toEqual(['FIRST RECORD']);
});

test('the theme', () => {
  expect(parseTheme(splitText(blocks('console', 'json')[0], 'theme')).styles.alarm.bold).toBe(true);
});
