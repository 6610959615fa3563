import { InputError } from '../../formats/problem.js';
import type { SiteSpec } from '../../link/spec.js';
import { readDeck } from '../../site/deck.js';
import { packageFile, readTextFile } from './files.js';

/** With no path, the built-in site. */
export function loadDeck(path = packageFile('scenarios', 'site.sysgen')): SiteSpec {
  return readDeck(readTextFile(path), () => {
    throw new InputError('programs cannot be loaded');
  });
}
