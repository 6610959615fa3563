// Which file a written path means, and whether a drill may reach it.
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../base/problem.js';
import { attempt } from './system.js';

/** A path as a script or a card means it. One written on Windows, or with accents composed otherwise, is found. */
export function resolvePath(folder: string, written: string): string {
  const place = (path: string): string => {
    if (path.startsWith('~/')) return join(homedir(), path.slice(2));
    return isAbsolute(path) ? path : join(folder, path);
  };
  const spellings = [
    written,
    written.replaceAll('\\', '/'),
    written.normalize('NFC'),
    written.normalize('NFD'),
    written.replaceAll('\u00a0', ' '),
  ];
  const paths = [...new Set(spellings)].map(place);
  // For a new file it is the folder that must be found.
  const inFolder = (): string | undefined =>
    [place(spellings[1]), ...paths].find((path) => existsSync(dirname(path)));
  return paths.find((path) => existsSync(path)) ?? inFolder() ?? place(written);
}

/** A file that is shipped with modlink, whether it runs from its source or from a build. */
export function packageFile(...path: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...path);
}

/**
 * Follows symbolic links, so that one cannot lead out of the folder. Only the native call takes `link/..` as `open`
 * does.
 */
function isWithin(folder: string, path: string): boolean {
  const real = (each: string): string =>
    existsSync(each) || dirname(each) === each
      ? realpathSync.native(each)
      : join(real(dirname(each)), basename(each));
  const way = relative(real(folder), real(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The same as `resolvePath`, but refuses a path that leads out of `confinedTo`, unless to a shipped scenario. */
export function confinedPath(folder: string, written: string, confinedTo: string | undefined): string {
  const path = resolvePath(folder, written);
  if (
    confinedTo === undefined ||
    attempt('reach', path, () => [confinedTo, packageFile('scenarios')].some((each) => isWithin(each, path)))
  )
    return path;
  throw new InputError(`a drill may read only the files beside it, and ${written} is not one`);
}
