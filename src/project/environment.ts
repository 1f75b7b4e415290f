import type { CompilerMode } from './compiler.ts';

/** What a file is built and run with. An undefined version is unknown, and taken to be the current one. */
export interface Environment {
  versionOf(name: string): string | undefined;
  compilerMode(): CompilerMode;
  hasTypeScriptFlag(flag: string): boolean;
}
