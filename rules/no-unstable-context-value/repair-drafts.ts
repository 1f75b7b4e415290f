import { basename } from 'node:path';
import { cached } from '../../src/collections.ts';
import { repair, type Edit, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';

/** The edits that one repair makes in one file. */
export interface Draft {
  imports: ReactImports;
  edits: (Edit | undefined)[];
}

export class Drafts {
  private readonly byPath = new Map<string, Draft & { file: SourceFile }>();

  of(owner: Frame): Draft {
    return cached(this.byPath, owner.file.path, () => ({
      file: owner.file,
      imports: new ReactImports(owner),
      edits: [],
    }));
  }

  toRepair(home: SourceFile): Repair | undefined {
    const drafts = [...this.byPath.values()].filter(({ edits }) => edits.length > 0);
    const parts = drafts.flatMap(({ file: { path, text }, edits, imports }) => {
      const made = repair('', [...edits, imports.edits()]);
      return made ? { path, text, edits: made.edits } : [];
    });
    if (parts.length === 0 || parts.length < drafts.length) return undefined;
    const elsewhere = parts.filter(({ path }) => path !== home.path);
    const where = elsewhere.map(({ path }) => basename(path)).join(' and ');
    return {
      description: where ? `Memoize the value, and what it gets from ${where}` : 'Memoize the value',
      edits: parts.find(({ path }) => path === home.path)?.edits ?? [],
      isSafe: false,
      ...(where && { elsewhere }),
    };
  }
}
