// Lets Node itself run the source in the tests. Vitest's module runner would turn every use of an import into a call
// of a getter, which slows the emulation, and would transform the source again in each run.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const SOURCE = resolve('src');
/** It has no package.json of its own, so the source finds the themes and scenarios above it, as it does from src/. */
const COMPILED = resolve('node_modules/.cache/modlink-tests');

/** Another run of the tests may be reading the file, so it is replaced whole or not at all. */
function keep({ path, text }) {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, text);
  renameSync(temporary, path);
}

async function compile() {
  const { outputFiles } = await build({
    entryPoints: readdirSync(SOURCE, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(SOURCE, name)),
    outbase: SOURCE,
    outdir: COMPILED,
    format: 'esm',
    target: 'node20',
    sourcemap: 'linked',
    sourcesContent: false,
    write: false,
  });
  outputFiles.forEach(keep);
}

/** Vitest's global set-up. */
export async function setup(project) {
  await compile();
  project.onTestsRerun(compile);
}

/** A Vite plugin that sends the tests' imports of src/ to the compiled files, which Vitest leaves to Node. */
export const compiledSource = {
  name: 'compiled-source',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !id.startsWith('.')) return undefined;
    const path = relative(SOURCE, resolve(dirname(importer), id));
    // A file that has left src/ may still be in the cache, and must not be found there.
    const isSource = !path.startsWith('..') && existsSync(join(SOURCE, path.replace(/\.js$/, '.ts')));
    return isSource ? join(COMPILED, path) : undefined;
  },
};
