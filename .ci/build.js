// Bundles src/ into dist/. Libraries stay outside the bundle: blessed finds its widgets at run time.
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

import { Script } from 'node:vm';
import { build } from 'esbuild';

const shared = {
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

// V8 matches a cache to its source by length alone, so an old cache must never outlive its bundle.
rmSync('dist/main.cache', { force: true });
await build({ ...shared, entryPoints: { api: 'src/cli/api.ts' }, format: 'esm' });

// The command is CommonJS, which Node 20 starts sooner than it does a module.
const prologue = "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;";
const commonJs = {
  ...shared,
  format: 'cjs',
  // Less to read before the first frame. Names are kept, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'moduleUrl' },
};
await build({
  ...commonJs,
  entryPoints: { worker: 'src/cli/worker.ts' },
  outExtension: { '.js': '.cjs' },
  banner: { js: prologue },
});
// The main bundle is one function, which launcher.cjs compiles and calls.
await build({
  ...commonJs,
  entryPoints: { main: 'src/cli/main.ts' },
  outExtension: { '.js': '.bundle' },
  banner: { js: `(function (require, __filename) {${prologue}` },
  footer: { js: '})' },
});
writeFileSync('dist/main.cache', new Script(readFileSync('dist/main.bundle', 'utf8')).createCachedData());
copyFileSync('.ci/launcher.cjs', 'dist/modlink.cjs');
chmodSync('dist/modlink.cjs', 0o755);
