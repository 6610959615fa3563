// Bundles src/ into dist/. Libraries stay outside the bundle: blessed finds its widgets at run time.
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

const shared = {
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

await build({ ...shared, entryPoints: { api: 'src/cli/api.ts' }, format: 'esm' });
// The command is CommonJS, which Node 20 starts sooner than it does a module.
await build({
  ...shared,
  entryPoints: { modlink: 'src/cli/main.ts', worker: 'src/cli/worker.ts' },
  format: 'cjs',
  // Less to parse before the first frame. Names are kept, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
});
chmodSync('dist/modlink.cjs', 0o755);
