import { join } from 'node:path';
import { groupBy, uniqueBy } from '../../collections.ts';
import { ruleIdOf } from '../../engine/presets.ts';
import { load } from '../../lazy-modules.ts';
import { NAMESPACE } from '../../package-info.ts';
import { relativePath } from '../../paths.ts';
import { readText, repositoryRoot } from '../../project/disk.ts';
import type { Confidence } from '../../project/settings.ts';
import { fullText, type Marker, type Place } from '../results.ts';
import type { Report } from './index.ts';

/** A finding or a failure, as the CI formats need it. */
export interface ReportEntry extends Place {
  /** Relative to the repository. */
  path: string;
  /** Undefined for a file that could not be analysed. */
  rule: string | undefined;
  checkName: string;
  isError: boolean;
  confidence?: Confidence;
  text: string;
  related: (Marker & { path: string })[];
  trace?: (Marker & { path: string })[];
  /** Unique within the report, and the same after code is moved or reformatted. */
  fingerprint: string;
}

export function entriesOf({ results, cwd }: Report): ReportEntry[] {
  const root = repositoryRoot(cwd);
  const located = (marker: Marker): Marker & { path: string } => ({
    ...marker,
    path: relativePath(root, marker.filePath),
  });
  const copies = new Map<string, number>();
  function fingerprintOf(...parts: string[]): string {
    const key = JSON.stringify(parts);
    copies.set(key, (copies.get(key) ?? 0) + 1);
    return load('node:crypto')
      .createHash('sha256')
      .update(`${key}${copies.get(key)}`)
      .digest('hex')
      .slice(0, 32);
  }

  return results.flatMap(({ filePath, fatal, messages }): ReportEntry[] => {
    if (!fatal && messages.length === 0) return [];
    const path = relativePath(root, filePath);
    if (fatal) {
      const { line, column, message: text } = fatal;
      const place = { line, column, endLine: line, endColumn: column };
      return [
        {
          ...place,
          path,
          rule: undefined,
          checkName: NAMESPACE,
          isError: true,
          text,
          related: [],
          fingerprint: fingerprintOf(path),
        },
      ];
    }
    return messages.map((message) => ({
      ...message.at,
      path,
      rule: message.rule,
      checkName: ruleIdOf({ name: message.rule }),
      isError: message.level === 'error',
      confidence: message.confidence,
      text: fullText(message),
      related: message.related.map(located),
      trace: message.trace?.map(located),
      fingerprint: fingerprintOf(path, message.rule, message.identity.scope, message.identity.code),
    }));
  });
}

const HASHED_LENGTH = 100;

/**
 * The fingerprints that GitHub's upload action would compute. It warns of any other value, and alerts that it has
 * uploaded before are known by these. An entry gets none if its line is not on the disk, or if an earlier entry of
 * its rule has that line, as GitHub could not tell the two apart.
 */
export function lineHashesOf(entries: ReportEntry[], root: string): Map<ReportEntry, string> {
  const hashes = new Map<ReportEntry, string>();
  for (const [path, inFile] of groupBy(entries, (entry) => entry.path)) {
    const text = readText(join(root, path));
    const stretches = text === undefined ? [] : hashedStretchesOf(text);
    for (const entry of uniqueBy(inFile, ({ rule, line }) => `${rule}:${line}`)) {
      const stretch = stretches[entry.line - 1];
      if (stretch === undefined) continue;
      const hash = stretch
        .split('')
        .reduce((sum, unit) => BigInt.asUintN(64, sum * 37n + BigInt(unit.charCodeAt(0))), 0n);
      const occurrence = stretches.slice(0, entry.line).filter((other) => other === stretch).length;
      hashes.set(entry, `${hash.toString(16)}:${occurrence}`);
    }
  }
  return hashes;
}

/** For each line, the text from its start on, without blanks. GitHub ends a file with U+FFFF and then zeros. */
function hashedStretchesOf(text: string): string[] {
  const dense = `${text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '')}\uFFFF`;
  const starts = [0, ...Array.from(dense.matchAll(/\n/g), ({ index }) => index + 1)];
  return starts.map((start) => dense.slice(start, start + HASHED_LENGTH).padEnd(HASHED_LENGTH, '\0'));
}
