// Finding drills, and their sites.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { collect, InputError, type Problem, quote, suggestion } from '../../base/problem.js';
import { loadDeck } from '../../host/decks.js';
import { confinedPath, packageFile, readTextFile } from '../../host/files.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Drill } from './drill.js';
import { parseDrill } from './parse.js';

const builtInPath = (name = ''): string => packageFile('scenarios', 'drills', name && `${name}.yaml`);

export function drillNames(): string[] {
  return readdirSync(builtInPath())
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => parse(file).name);
}

/** A built-in drill by name, or else the file at `path`. */
export function findDrill(name: string, path = name): Drill {
  const builtIn = drillNames().includes(name.toLowerCase());
  if (!builtIn && !existsSync(path))
    throw new InputError(
      `expected a drill or a drill file, not ${quote(name)}${suggestion(name, drillNames())}`,
    );
  return parseDrill(readTextFile(builtIn ? builtInPath(name.toLowerCase()) : path));
}

/** In teaching order. */
export function builtInDrills(): Drill[] {
  return drillNames()
    .map((name) => findDrill(name))
    .sort((a, b) => a.order - b.order);
}

/** What its results are kept under: a built-in drill's name, or another's path. */
export function progressKey({ name, file }: Drill): string {
  return resolve(file) === builtInPath(name) ? name : resolve(file);
}

/** `otherwise` is the deck for a drill that names none. */
export function siteOf({ file, site }: Drill, otherwise?: string): SiteSpec {
  if (!site) return loadDeck(otherwise);
  const folder = dirname(file);
  const problems: Problem[] = [];
  let spec: SiteSpec | undefined;
  collect(
    problems,
    { file, line: site.line },
    () => (spec = loadDeck(confinedPath(folder, site.path, folder), folder)),
  );
  if (!spec) throw new InputError(problems);
  return spec;
}
