import type { Environment } from '../../project/environment.ts';
import type { Importer } from '../../project/imports/importers.ts';
import type { FileRole } from '../../project/packages.ts';
import type { Settings } from '../../project/settings.ts';
import { endOf, startOf, type Node, type Span, type TSESTree } from '../../syntax/ast.ts';
import { Lines } from '../../syntax/lines.ts';
import { Outline, type Unit } from '../../syntax/outline.ts';
import { Scopes } from '../../syntax/scopes.ts';
import { Frame } from './frame.ts';

/** What the model may ask about the world outside a file. */
export interface Surroundings {
  /** The project file behind an import. Undefined for packages and for what cannot be resolved or parsed,
   * and for a file whose text shows that it does not export `wanted`. */
  importedFile(importer: SourceFile, specifier: string, wanted?: string): SourceFile | undefined;
  /** The project's files that may import one export of a file, tests aside. Undefined if that cannot be told. */
  importersOf(file: SourceFile, name: string): Importer[] | undefined;
  /** Some other files of the project that call or declare a function of this name, and mention its object. */
  filesMentioning(file: SourceFile, name: string, object: string): Iterable<SourceFile>;
  fileAt(path: string): SourceFile | undefined;
  roleOf(file: Pick<SourceFile, 'path'>): FileRole | undefined;
  environmentOf(file: SourceFile): Environment;
  settingsOf(file: SourceFile): Settings;
}

/** One parsed file, and the home of everything that the model has worked out about it. */
export class SourceFile {
  readonly outline: Outline;
  readonly scopes: Scopes;
  readonly top: Frame;
  private readonly results = new Map<unknown, unknown>();
  private lineTable: Lines | undefined;
  private ownEnvironment: Environment | undefined;
  private ownSettings: Settings | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly program: TSESTree.Program,
    readonly surroundings: Surroundings,
    /** How many faults of syntax the parser has gone on past. */
    readonly faults = 0,
  ) {
    this.outline = new Outline(program);
    this.scopes = new Scopes(this.outline);
    this.top = new Frame(this, this.outline.top, undefined, undefined);
  }

  get environment(): Environment {
    return (this.ownEnvironment ??= this.surroundings.environmentOf(this));
  }

  get settings(): Settings {
    return (this.ownSettings ??= this.surroundings.settingsOf(this));
  }

  get lines(): Lines {
    return (this.lineTable ??= new Lines(this.text));
  }

  textOf(node: Node | Span): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** A function's frame when nothing is known about its caller. */
  homeOf(unit: Unit): Frame {
    return unit.parent ? this.homeOf(unit.parent).inner(unit) : this.top;
  }

  /** The home frame of the code at a node. */
  frameAt(node: Node): Frame {
    return this.homeOf(this.scopes.unitOf(node));
  }

  /** Runs an analysis of this file once. */
  once<Result>(analyse: (file: SourceFile) => Result): Result {
    if (!this.results.has(analyse)) this.results.set(analyse, analyse(this));
    return this.results.get(analyse) as Result;
  }
}

/** Makes an analysis of a file run at most once for each file. */
export function perFile<Result>(analyse: (file: SourceFile) => Result): (file: SourceFile) => Result {
  return (file) => file.once(analyse);
}

/** Makes an analysis of a function run at most once for each frame. */
export function perFrame<Result>(analyse: (frame: Frame) => Result): (frame: Frame) => Result {
  return (frame) => {
    const results = (frame.results ??= new Map());
    if (!results.has(analyse)) results.set(analyse, analyse(frame));
    return results.get(analyse) as Result;
  };
}
