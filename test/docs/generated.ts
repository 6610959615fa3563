import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';

/** Requires a part of a page to be this text. `npm run docs` makes it so. */
export function keepInStep(page, part, text) {
  const read = () => readFileSync(page, 'utf8');
  if (process.env.REWRITE_DOCS)
    writeFileSync(
      page,
      read().replace(part, () => text),
    );
  expect(part.exec(read())[0], 'run "npm run docs"').toBe(text);
}
