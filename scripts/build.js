import { build } from 'esbuild';
import { copyFile, rm } from 'node:fs/promises';

// One CommonJS file for each face: it loads fastest, and eslintrc can only `require`.
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
  packages: 'external',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  logLevel: 'warning',
};

await rm('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...common, entryPoints: { cli: 'src/cli/main.ts', worker: 'src/cli/run/worker.ts' } }),
  build({
    ...common,
    entryPoints: { plugin: 'src/plugin/index.ts' },
    // The second statement never runs; it is how Node learns the names that an ES module may import.
    footer: { js: 'module.exports = module.exports.default;\n0 && (module.exports = { meta, rules, configs });' },
  }),
]);
await copyFile('src/plugin/plugin.d.cts', 'dist/plugin.d.cts');
