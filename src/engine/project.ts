import { dirname } from 'node:path';
import { cached } from '../collections.ts';
import { unlessFileError } from '../errors.ts';
import { SourceFile, type Surroundings } from '../model/values/source-file.ts';
import type { CompilerMode } from '../project/compiler.ts';
import type { ConfigFile } from '../project/config.ts';
import { Disk } from '../project/disk.ts';
import type { Environment } from '../project/environment.ts';
import { Facts, importersIn, keyOfQuestion, type LookUps, type Provenance, type Question } from '../project/facts.ts';
import type { ImportLists, Importer } from '../project/imports/importers.ts';
import { platformOfFile } from '../project/imports/resolver.ts';
import type { Overlay } from '../project/overlay.ts';
import type { FileRole } from '../project/packages.ts';
import { readSource } from '../project/read-source.ts';
import type { Settings } from '../project/settings.ts';
import { spaced } from '../syntax/gaps.ts';
import { isGenerated } from '../syntax/generated.ts';
import { parse, type Comment } from '../syntax/parse.ts';
import type { Rule } from './rule.ts';

/** Past this many characters of imported source the trees are dropped, to be parsed again if they are needed. */
const MAX_RETAINED_TEXT = 3_000_000;

const STAR_EXPORT = spaced(/export \*(?!\/)/);

export interface ProjectOptions {
  /** All the rules: those that a config file may name, and that judge an edit. */
  rules: readonly Rule[];
  /** Used for every file, instead of the nearest config file. */
  config?: ConfigFile;
  /** These win over the config file's. */
  settings?: Settings;
  overlay?: Overlay;
  /** Whether to note what each result depends on. Only what outlives one look at the disk needs that. */
  tracksProvenance?: boolean;
}

/** A file that was read for an import. It is parsed only once something is wanted from it. */
interface Imported {
  text: string | undefined;
  /** An import of it is taken for that of a package. */
  isGenerated?: boolean;
  opened?: Opened;
}

/** What a cache needs to tell later whether results still hold. */
export interface Learnt {
  provenance: Map<string, Provenance>;
  importLists: ImportLists | undefined;
}

export interface Opened {
  file: SourceFile;
  comments: Comment[];
}

/** The files that analyses have imported, and what each was told about the disk. */
export class Project implements Surroundings {
  facts: Facts;
  private readonly provenance = new Map<string, Provenance>();
  /** By importer, the imports that an analysis wanted to follow and could not. */
  readonly unresolved = new WeakMap<SourceFile, Set<string>>();
  private readonly imported = new Map<string, Imported>();
  /** What has been looked up since this was last emptied. It belongs to a result, not to a file that others import. */
  lookUps: LookUps = {};
  /** The files that analyses have wanted since this was last emptied, and that cannot be read or parsed. */
  readonly unread = new Set<string>();
  private readonly importLists: ImportLists | undefined;
  private retainedText = 0;
  /** Which imported files have been found unchanged, once the disk may have changed under us. */
  private verdicts: Map<string, boolean> | undefined;

  constructor(private readonly options: ProjectOptions) {
    this.importLists = options.tracksProvenance ? new Map() : undefined;
    this.facts = this.newFacts();
  }

  get rules(): readonly Rule[] {
    return this.options.rules;
  }

  get learnt(): Learnt {
    return { provenance: this.provenance, importLists: this.importLists };
  }

  /** The project as it would be with other texts in some files. */
  withTexts(texts: Map<string, string>): Project {
    const trial = new Project({ ...this.options, tracksProvenance: false });
    trial.facts = this.facts;
    for (const [path, text] of texts) trial.imported.set(path, { text });
    return trial;
  }

  /** Makes the next analysis notice edits to imported files; with `fully`, new files and manifests too. */
  refresh(fully: boolean): void {
    if (fully) this.facts = this.newFacts();
    this.facts.disk.forgetStamps();
    this.lookUps = {};
    this.verdicts = new Map();
    this.trim();
  }

  /** Call between analyses, to bound memory. */
  trim(): void {
    if (this.retainedText > MAX_RETAINED_TEXT) this.forget();
  }

  /** Parses text as the file at a path, or reuses the tree of an import. Throws a `FileError`. */
  open(path: string, text: string): Opened {
    const known = this.imported.get(path);
    // What the analysis of another file has failed to resolve must not count for this one, or the order would matter.
    if (known?.opened && known.text === text && !this.unresolved.has(known.opened.file)) return known.opened;
    const { program, comments, faults } = parse(path, text);
    return { file: new SourceFile(path, text, program, this, faults), comments };
  }

  /** Call before reading, so that an edit in between makes the stamp old rather than the result. */
  noteRead(path: string): void {
    if (!this.options.tracksProvenance) return;
    const stamp = this.facts.disk.freshStampAt(path);
    if (this.provenance.get(path)?.stamp === stamp) return;
    // The new stamp must not vouch for a tree of the old text.
    if (this.imported.has(path)) this.forget();
    this.provenance.set(path, { stamp, answers: {} });
  }

  /** Answers a question on behalf of a file, and remembers that it was asked. */
  ask(path: string, question: Question): string | undefined {
    const key = keyOfQuestion(question);
    const answer = this.facts.answer(key);
    const provenance = this.provenance.get(path);
    if (provenance) provenance.answers[key] = answer;
    return answer || undefined;
  }

  importedFile(importer: SourceFile, specifier: string, wanted = ''): SourceFile | undefined {
    const platform =
      platformOfFile(importer.path) ?? (importer.environment.versionOf('react-native') ? 'native' : 'any');
    const path = this.ask(importer.path, ['import', dirname(importer.path), specifier, platform]);
    if (!path) cached(this.unresolved, importer, () => new Set<string>()).add(specifier);
    return path && !this.entryFor(path).isGenerated ? this.fileAt(path, wanted) : undefined;
  }

  importersOf({ path }: SourceFile, name: string): Importer[] | undefined {
    return this.lookUp(['importers', path, name]);
  }

  *filesMentioning({ path }: SourceFile, name: string, object: string): Iterable<SourceFile> {
    for (const [other] of this.lookUp(['mentions', path, name, object]) ?? []) {
      const file = this.fileAt(other);
      if (file) yield file;
    }
  }

  private lookUp(question: Question): Importer[] | undefined {
    const key = keyOfQuestion(question);
    const found = importersIn((this.lookUps[key] = this.facts.answer(key)));
    for (const [path] of found ?? []) if (!this.imported.has(path)) this.noteRead(path);
    return found;
  }

  roleOf({ path }: Pick<SourceFile, 'path'>): FileRole | undefined {
    return this.ask(path, ['role', path]) as FileRole | undefined;
  }

  fileAt(path: string, wanted = ''): SourceFile | undefined {
    const known = this.entryFor(path);
    const { text } = known;
    if (text === undefined) this.unread.add(path);
    if (known.opened || text === undefined || !(text.includes(wanted) || STAR_EXPORT.test(text)))
      return known.opened?.file;
    this.retainedText += text.length;
    known.opened = unlessFileError(() => this.open(path, text));
    if (!known.opened) {
      known.text = undefined;
      this.unread.add(path);
    }
    return known.opened?.file;
  }

  settingsOf({ path }: Pick<SourceFile, 'path'>): Settings {
    const folder = dirname(path);
    if (this.options.tracksProvenance) this.ask(path, ['config', folder]);
    const stored = this.facts.configs.at(folder)?.settings;
    const given = this.options.settings;
    return { ...stored, ...given, versions: { ...stored?.versions, ...given?.versions } };
  }

  environmentOf({ path, settings }: SourceFile): Environment {
    const folder = dirname(path);
    const versions = new Map<string, string | undefined>();
    return {
      versionOf: (name) =>
        cached(versions, name, () => settings.versions?.[name] ?? this.ask(path, ['version', folder, name])),
      hasTypeScriptFlag: (flag) => this.ask(path, ['tsconfig', folder, flag]) !== undefined,
      compilerMode: () => {
        const { reactCompiler } = settings;
        if (reactCompiler === undefined) return this.ask(path, ['compiler', folder]) as CompilerMode;
        return reactCompiler === 'annotation' ? reactCompiler : reactCompiler ? 'on' : 'off';
      },
    };
  }

  private entryFor(path: string): Imported {
    if (
      this.verdicts &&
      this.imported.has(path) &&
      !this.facts.isCurrent(path, (next) => this.provenance.get(next), this.verdicts)
    ) {
      this.forget();
      this.provenance.clear();
    }
    return cached(this.imported, path, (): Imported => {
      const text = this.read(path);
      return { text, isGenerated: isGenerated(path, text ?? '') };
    });
  }

  private newFacts(): Facts {
    const { overlay, rules, config } = this.options;
    return new Facts(new Disk(overlay), rules, config, this.importLists);
  }

  private read(path: string): string | undefined {
    this.verdicts?.set(path, true);
    this.noteRead(path);
    return unlessFileError(() => readSource(path, this.facts.disk))?.text;
  }

  private forget(): void {
    this.imported.clear();
    this.verdicts?.clear();
    this.retainedText = 0;
  }
}
