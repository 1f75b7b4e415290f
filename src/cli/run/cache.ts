import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { cached } from '../../collections.ts';
import type { Project } from '../../engine/project.ts';
import { causeOf } from '../../errors.ts';
import { PACKAGE_VERSION, builtFile } from '../../package-info.ts';
import { Disk, statOf } from '../../project/disk.ts';
import { filesLookedAt, type Facts, type Provenance } from '../../project/facts.ts';
import type { ImportLists } from '../../project/imports/importers.ts';
import { writeAtomically } from '../files/write.ts';
import type { Options } from '../options.ts';
import type { FileResult } from '../results.ts';
import type { Job } from './checker.ts';
import type { Checked } from './pool.ts';

/** A file's provenance, and its result if it was checked and not only imported. */
interface Entry extends Provenance {
  result?: FileResult;
}

/** Questions repeat from file to file, so they are stored once. A clean result is stored as 0. */
type Stored = [
  questions: [string, string][],
  entries: [path: string, stamp: string, asked: number[], result?: FileResult | 0][],
  importLists: [path: string, stamp: string, specifiers: string][],
];

/** Unasked, the cache is used only where it has a place that git ignores, and where the next run will find it. */
export const usesCache = ({ cache, stdinFilename }: Options, cwd: string): boolean =>
  stdinFilename === undefined && (cache ?? (!process.env.CI && modulesHome(new Disk(), cwd) !== undefined));

const modulesHome = (disk: Disk, cwd: string): string | undefined => disk.foldersWith(cwd, 'node_modules')[0];

/** Results of earlier runs. Anything that is wrong with the file just means starting again. */
export class ResultCache {
  private readonly path: string;
  private readonly key: string;
  private readonly facts: Facts;
  /** Shared with the project, which then reads again only the files that have changed. */
  private readonly importLists: ImportLists;
  private entries = new Map<string, Entry>();
  private readonly verdicts = new Map<string, boolean>();

  constructor(cwd: string, job: Job, project: Project) {
    this.facts = project.facts;
    this.importLists = project.learnt.importLists ?? (new Map() as ImportLists);
    const home = modulesHome(this.facts.disk, cwd);
    this.path = home
      ? join(home, 'node_modules', '.cache', 'hook-pitfalls', 'results')
      : join(cwd, '.hook-pitfalls-cache', 'results');
    this.key = JSON.stringify([
      PACKAGE_VERSION,
      crc32(fs.readFileSync(builtFile('cli.cjs'))),
      job.preset,
      job.rules,
      job.only,
      job.minConfidence,
      job.comments,
      job.isDetailed,
    ]);
    try {
      this.entries = this.decode(fs.readFileSync(this.path));
    } catch {
      // Missing or corrupt.
    }
  }

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  /** The stored result, if nothing that it depends on has changed. */
  resultFor(path: string): FileResult | undefined {
    const result = this.isCurrent(path) ? this.entries.get(path)?.result : undefined;
    return result && this.lookUpsHold(result) ? result : undefined;
  }

  /** Returns why the cache could not be written, if it could not. */
  save({ results, learnt }: Checked): string | undefined {
    if (results.length === 0 || !learnt) return undefined;
    // Judged before anything is replaced: an entry must not be vouched for by a newer copy of what it imports.
    const kept = new Map([...this.entries].filter(([path]) => this.isCurrent(path)));
    for (const entry of kept.values()) if (entry.result && !this.lookUpsHold(entry.result)) entry.result = undefined;
    for (const [path, { stamp, answers }] of learnt.flatMap((part) => [...part.provenance])) {
      const known = kept.get(path);
      // Two stamps for one file mean that it was edited during the run.
      kept.set(path, {
        ...known,
        stamp: known && known.stamp !== stamp ? 'changed' : stamp,
        answers: { ...known?.answers, ...answers },
      });
    }
    for (const [path, list] of learnt.flatMap((part) => [...(part.importLists ?? [])]))
      this.importLists.set(path, list);
    for (const result of results) {
      const entry = kept.get(result.filePath);
      if (entry && !result.fatal) entry.result = result;
    }
    try {
      const folder = dirname(this.path);
      // An older release kept a file under the folder's name.
      if (statOf(folder)?.isFile()) fs.rmSync(folder);
      if (!statOf(join(folder, '.gitignore'))) writeAtomically(join(folder, '.gitignore'), '*\n');
      writeAtomically(this.path, this.encode(kept));
      return undefined;
    } catch (error) {
      return `The cache ${this.path} cannot be written: ${causeOf(error)}.`;
    }
  }

  private lookUpsHold({ lookUps = {} }: FileResult): boolean {
    const isSame = Object.entries(lookUps).every(([question, answer]) => this.facts.answer(question) === answer);
    return isSame && filesLookedAt(lookUps).every((path) => this.isCurrent(path));
  }

  private isCurrent(path: string): boolean {
    return this.facts.isCurrent(path, (next) => this.entries.get(next), this.verdicts);
  }

  private headerFor(body: string | Buffer): string {
    return `${this.key} ${crc32(body)}`;
  }

  private encode(entries: Map<string, Entry>): string {
    const questions: Stored[0] = [];
    const numbers = new Map<string, number>();
    const rows = [...entries].map(([path, { stamp, answers, result }]): Stored[1][number] => {
      const asked = Object.entries(answers).map((pair) =>
        cached(numbers, pair.join('\n'), () => questions.push(pair) - 1),
      );
      return result
        ? [path, stamp, asked, result.messages.length > 0 || Object.keys(result).length > 2 ? result : 0]
        : [path, stamp, asked];
    });
    const lists = [...this.importLists]
      .filter(([path, { stamp }]) => stamp === this.facts.disk.stampAt(path))
      .map(([path, { stamp, specifiers }]): Stored[2][number] => [path, stamp, specifiers]);
    const body = JSON.stringify([questions, rows, lists] satisfies Stored);
    return `${this.headerFor(body)}\n${body}`;
  }

  private decode(content: Buffer): Map<string, Entry> {
    const body = content.subarray(content.indexOf('\n') + 1);
    if (content.toString('utf8', 0, content.indexOf('\n')) !== this.headerFor(body)) return new Map();
    const [questions, rows, lists] = JSON.parse(body.toString()) as Stored;
    for (const [path, stamp, specifiers] of lists) this.importLists.set(path, { stamp, specifiers });
    return new Map(
      rows.map(([filePath, stamp, asked, result]) => {
        const answers = Object.fromEntries(asked.map((number) => questions[number] as [string, string]));
        return [filePath, { stamp, answers, result: result === 0 ? { filePath, messages: [] } : result }];
      }),
    );
  }
}
