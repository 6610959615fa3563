// Finding drills, and their sites.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { collect, headline, InputError, type Problem, quote, suggestion } from '../../base/problem.js';
import { loadDeck } from '../../files/decks.js';
import { confinedPath, packageFile } from '../../files/paths.js';
import { readTextFile } from '../../files/read.js';
import { statePath } from '../../files/state-folder.js';
import { attempt, identityOfFile } from '../../files/system.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Drill } from './drill.js';
import { parseDrill } from './parse.js';

const builtInPath = (name = ''): string => packageFile('scenarios', 'drills', name && `${name}.yaml`);

/** The user's own drills are offered beside the built-in ones. */
function ownDrillsFolder(): string {
  return statePath('drills');
}

/** The file of each drill, by its name in lower case. A built-in drill hides another of the same name. */
function drillFiles(): Map<string, string> {
  const filesIn = (folder: string): [string, string][] =>
    (statSync(folder, { throwIfNoEntry: false })?.isDirectory()
      ? attempt('read', folder, () => readdirSync(folder))
      : []
    )
      .filter((file) => /^[^.].*\.ya?ml$/i.test(file))
      .map((file) => [parse(file).name.toLowerCase(), join(folder, file)]);
  return new Map([...filesIn(ownDrillsFolder()), ...filesIn(builtInPath())]);
}

export function drillNames(): string[] {
  return [...drillFiles().keys()].sort();
}

/** A drill by name, or else the file at `path`. */
export function findDrill(name: string, path = name): Drill {
  const named = drillFiles().get(name.toLowerCase());
  if (!named && !existsSync(path))
    throw new InputError(
      `expected a drill or a drill file, not ${quote(name)}${suggestion(name, drillNames())}`,
    );
  // A file that is really at the path wins over one of the user's own drills, but not over a built-in one.
  const isShadowed = named && dirname(named) !== builtInPath() && identityOfFile(path);
  return parseDrill(readTextFile(named && !isShadowed ? named : path));
}

/** All drills, in teaching order. One that cannot be read is left out, and `warn` is told why. */
export function allDrills(warn: (message: string) => void): Drill[] {
  const drills: Drill[] = [];
  const problems: Problem[] = [];
  for (const file of drillFiles().values())
    collect(problems, {}, () => drills.push(parseDrill(readTextFile(file))));
  for (const problem of problems) warn(headline(problem));
  return drills.sort((a, b) => a.order - b.order);
}

/** What its results are kept under: a built-in drill's name, or another's path. */
export function progressKey(drill: Drill): string {
  return isShipped(drill) ? drill.name : resolve(drill.file);
}

/** The site that a drill is played on. `defaultDeck` is for a drill that names none. */
export function siteOf({ file, site }: Drill, defaultDeck?: string): SiteSpec {
  if (!site) return loadDeck(defaultDeck);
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

export function isShipped({ name, file }: Drill): boolean {
  return resolve(file) === builtInPath(name);
}
