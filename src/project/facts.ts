import { dirname } from 'node:path';
import { cached } from '../collections.ts';
import { findCompilerMode } from './compiler.ts';
import { Configs } from './config-files.ts';
import type { ConfigFile, KnownRule } from './config.ts';
import { Disk } from './disk.ts';
import { Importers, type ImportLists, type Importer } from './imports/importers.ts';
import { Resolver, platformOfFile, type Platform } from './imports/resolver.ts';
import { hasCompilerFlag } from './imports/tsconfig.ts';
import { roleOfFile } from './packages.ts';
import { findVersion } from './versions.ts';

/**
 * Everything that an analysis can learn from outside its file, as a question that can be asked again. A result
 * stays valid while its questions get the same answers, which is all that the caches need to know.
 */
export type Question =
  | [kind: 'import', folder: string, specifier: string, platform: Platform]
  | [kind: 'version', folder: string, name: string]
  | [kind: 'importers', path: string, name: string]
  | [kind: 'mentions', path: string, name: string, object: string]
  | [kind: 'role', path: string]
  | [kind: 'compiler', folder: string]
  | [kind: 'tsconfig', folder: string, flag: string]
  | [kind: 'config', folder: string];

/** A file's stamp when it was read, and the answers that its analysis has used, by question. */
export interface Provenance {
  stamp: string;
  answers: Record<string, string>;
}

const SEPARATOR = '\0';
export const keyOfQuestion = (question: Question): string => question.join(SEPARATOR);

/** The state of the disk at one moment. An empty answer means "none". */
export class Facts {
  readonly configs: Configs;
  private readonly resolver: Resolver;
  private readonly importers: Importers;
  private readonly answers = new Map<string, string>();

  constructor(
    readonly disk: Disk,
    rules: readonly KnownRule[],
    forcedConfig?: ConfigFile,
    importLists?: ImportLists,
  ) {
    this.resolver = new Resolver(disk, (folder) => this.configs.at(folder)?.aliases);
    this.importers = new Importers(this.disk, (path, specifier) => this.importOf(path, specifier), importLists);
    this.configs = new Configs(this.disk, rules, forcedConfig);
  }

  answer(key: string): string {
    return cached(this.answers, key, () => this.lookUp(key.split(SEPARATOR) as Question) ?? '');
  }

  /** The project file behind an import, on whichever platform. */
  importOf(importer: string, specifier: string): string | undefined {
    return (
      this.answer(keyOfQuestion(['import', dirname(importer), specifier, platformOfFile(importer) ?? 'any'])) ||
      undefined
    );
  }

  /** Whether a file, and all that it was found to import, is as it was. `verdicts` is shared between calls. */
  isCurrent(
    path: string,
    provenanceOf: (path: string) => Provenance | undefined,
    verdicts: Map<string, boolean>,
  ): boolean {
    const reached = new Set([path]);
    for (const next of reached) {
      const known = verdicts.get(next);
      if (known) continue;
      const provenance = known === undefined ? provenanceOf(next) : undefined;
      if (provenance?.stamp !== this.disk.stampAt(next) || !this.answersHold(provenance, reached)) {
        verdicts.set(next, false).set(path, false);
        return false;
      }
    }
    for (const next of reached) verdicts.set(next, true);
    return true;
  }

  private answersHold({ answers }: Provenance, imported: Set<string>): boolean {
    return Object.entries(answers).every(([key, answer]) => {
      if (answer && key.startsWith('import')) imported.add(answer);
      return this.answer(key) === answer;
    });
  }

  private lookUp(question: Question): string | undefined {
    switch (question[0]) {
      case 'import':
        return this.resolver.resolve(question[1], question[2], question[3]);
      case 'importers':
        return JSON.stringify(this.importers.of(question[1], question[2]));
      case 'mentions':
        return JSON.stringify(this.importers.mentioning(question[1], question[2], question[3]));
      case 'role':
        return roleOfFile(this.disk, question[1]);
      case 'version':
        return findVersion(this.disk, question[1], question[2]);
      case 'compiler':
        return findCompilerMode(this.disk, question[1]);
      case 'tsconfig':
        return hasCompilerFlag(this.disk, question[1], question[2]) ? 'on' : undefined;
      case 'config':
        return JSON.stringify(this.configs.at(question[1]));
    }
  }
}

/** The `importers` and `mentions` questions of one file's analysis, with their answers. */
export type LookUps = Record<string, string>;

export const importersIn = (answer: string): Importer[] | undefined =>
  answer ? (JSON.parse(answer) as Importer[]) : undefined;

export const filesLookedAt = (lookUps: LookUps = {}): string[] =>
  Object.values(lookUps).flatMap((answer) => importersIn(answer)?.map(([path]) => path) ?? []);
