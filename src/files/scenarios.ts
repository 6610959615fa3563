import { existsSync, readdirSync, statSync } from 'node:fs';
import { packageFile } from './paths.js';

export function scenarioNames(): string[] {
  return readdirSync(packageFile('scenarios')).flatMap((file) => /^(.*)\.mlk$/.exec(file)?.[1] ?? []);
}

/** The path, unless there is no such file and it was written as the name of a scenario that comes with modlink. */
export function orScenario(path: string, written = path): string {
  const name = written.toLowerCase().replace(/\.mlk$/, '');
  return (!existsSync(path) || statSync(path).isDirectory()) && scenarioNames().includes(name)
    ? packageFile('scenarios', `${name}.mlk`)
    : path;
}
