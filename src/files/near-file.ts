// The file that may have been meant by a name that is not there.
import { readdirSync } from 'node:fs';
import { basename, dirname, parse } from 'node:path';

function folded(name: string): string {
  return name
    .normalize('NFD')
    .replace(/[\p{M}\s]/gu, '')
    .toLowerCase();
}

/** One beside it that differs only in case, accents, blanks or a missing extension. Numbered reels are not alike. */
export function nearFile(path: string): string | undefined {
  const name = basename(path);
  const wanted = folded(name);
  try {
    const others = readdirSync(dirname(path)).filter((other) => other !== name);
    return (
      others.find((other) => folded(other) === wanted) ??
      others.find((other) => folded(parse(other).name) === wanted)
    );
  } catch {
    return undefined;
  }
}
