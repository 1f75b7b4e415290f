import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const PACKAGE_NAME = 'eslint-plugin-hook-pitfalls';

/**
 * The script of the nearest installation at or above a folder. It is the package's own file, because on Windows the
 * one in `.bin` needs a shell. Links are resolved, so that the packages of a pnpm workspace share one server.
 */
export function installedServerFor(folder: string): string | undefined {
  const script = join(folder, 'node_modules', PACKAGE_NAME, 'bin', 'hook-pitfalls.js');
  if (existsSync(script)) return realpathSync(script);
  return dirname(folder) === folder ? undefined : installedServerFor(dirname(folder));
}
