import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

/** For a library that most runs never need, and that would slow every start if it were imported. */
export function onDemand<Module>(name: string): () => Module {
  return () => load(name) as Module;
}
