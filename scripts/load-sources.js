import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The exports of some TypeScript modules of the project, which the package itself does not export. */
export function loadSources(...names) {
  const { outputFiles } = buildSync({
    stdin: { contents: names.map((name) => `export * from './${name}.ts';`).join('\n'), resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    packages: 'external',
    define: { 'import.meta.url': JSON.stringify(import.meta.url) },
    write: false,
  });
  const module = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
}
