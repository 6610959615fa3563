// Bundles src/ into dist/. Libraries stay outside the bundle: blessed finds its widgets at run time.
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { modlink: 'src/cli/main.ts', 'soak-worker': 'src/cli/soak-worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
chmodSync('dist/modlink.js', 0o755);
