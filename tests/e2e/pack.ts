import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Builds the tarball once, for all the end-to-end tests. */
export default function pack({ provide }) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'hook-pitfalls-pack-'));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
  });
  provide('tarball', join(folder, fs.readdirSync(folder)[0]));
  return () => fs.rmSync(folder, { recursive: true });
}
