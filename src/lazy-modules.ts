import { createRequire } from 'node:module';
import { cached } from './collections.ts';

// Loaded on first use: most runs need few of these, and a one-file run is mostly start-up.

interface Modules {
  diff: typeof import('diff');
  'hermes-parser': { parse(text: string, options: object): unknown };
  ignore: typeof import('ignore');
  'jsonc-parser': typeof import('jsonc-parser');
  'node:child_process': typeof import('node:child_process');
  'node:crypto': typeof import('node:crypto');
  'node:v8': typeof import('node:v8');
  'node:worker_threads': typeof import('node:worker_threads');
  'oxc-parser': typeof import('oxc-parser');
  'oxc-resolver': typeof import('oxc-resolver');
  picomatch: typeof import('picomatch');
  'vscode-languageserver/node': typeof import('vscode-languageserver/node');
}

export const requireHere = createRequire(import.meta.url);
const loaded = new Map<string, unknown>();

export function load<Name extends keyof Modules>(name: Name): Modules[Name] {
  return cached(loaded, name as string, requireHere) as Modules[Name];
}
