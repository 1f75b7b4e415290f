import { compareText, groupBy } from '../../collections.ts';
import { UsageError, causeOf } from '../../errors.ts';
import { fieldOf, parseJsonc, type Disk } from '../../project/disk.ts';
import { decode } from '../../syntax/encoding.ts';

const FORMAT_VERSION = 1;

/** One accepted finding. Two copies of a fault are two equal entries. */
export interface BaselineEntry {
  /** Relative to the baseline file. */
  file: string;
  rule: string;
  in: string;
  code: string;
  /** Older files have none. */
  near?: string | undefined;
}

export interface BaselineFile {
  entries: BaselineEntry[];
  text: string;
  /** It has merge conflict markers, and `entries` are those of both sides. */
  isConflicted: boolean;
}

const lineOf = ({ file, rule, in: scope, code, near }: BaselineEntry): string =>
  `    ${JSON.stringify({ file, rule, in: scope, code, near })}`;

const isEntry = (entry: unknown): entry is BaselineEntry =>
  ['file', 'rule', 'in', 'code'].every((field) => typeof fieldOf(entry, field) === 'string');

const CONFLICT = /^<{7}.*\r?\n([^]*?)(?:^\|{7}[^]*?)?^={7}.*\r?\n([^]*?)^>{7}.*$/gm;

/** Throws for a file that is corrupt or from a newer release, so that it is never overwritten. */
export function readBaseline(path: string, disk: Disk): BaselineFile {
  try {
    const { text } = decode(disk.bytesOf(path));
    const ours = text.replace(CONFLICT, '$1');
    if (ours === text) return { entries: entriesIn(text, path), text, isConflicted: false };
    const sides = [ours, text.replace(CONFLICT, '$2')].map((side) =>
      groupBy(entriesIn(withCommasMended(side), path), lineOf),
    );
    // Of equal entries, as many as the side that has more.
    const entries = new Map(sides.flatMap((side) => [...side]).sort(([, a], [, b]) => a.length - b.length));
    return { entries: [...entries.values()].flat(), text, isConflicted: true };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(
      `The baseline ${path} cannot be used: ${causeOf(error)}. Fix it, or delete it and run with --update-baseline.`,
    );
  }
}

/** One side of a conflict, beside the changes that did merge, may have a comma too many or too few. */
const withCommasMended = (text: string): string => text.replace(/^\s*,\s*$/gm, '').replace(/\}(?=\s*\n\s*\{)/g, '},');

function entriesIn(text: string, path: string): BaselineEntry[] {
  const stored = parseJsonc(text);
  const version = fieldOf(stored, 'version');
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new UsageError(
      `The baseline ${path} has format version ${version}, which needs a newer hook-pitfalls. Upgrade to read it.`,
    );
  }
  const findings = fieldOf(stored, 'findings');
  if (version !== FORMAT_VERSION || !Array.isArray(findings)) throw new Error('it lacks "version" or "findings"');
  if (!findings.every(isEntry))
    throw new Error(`entry ${findings.findIndex((entry) => !isEntry(entry)) + 1} is incomplete`);
  return findings;
}

const HEAD = `{\n  "version": ${FORMAT_VERSION},\n  "findings": [\n`;
const TAIL = '\n  ]\n}\n';
const COMMA = '    ,';

/**
 * Git merges two changes only if an unchanged line lies between them. So entries and commas stand between blank
 * lines, which stay when an entry is dropped, until an addition has the file written afresh.
 */
export function baselineText(entries: BaselineEntry[], previous: BaselineFile | undefined): string {
  const lines = entries.map(lineOf).sort(compareText);
  const old = previous?.isConflicted ? undefined : previous?.text.replaceAll('\r\n', '\n');
  const kept =
    old?.startsWith(HEAD) && old.endsWith(TAIL) && reducedTo(lines, old.slice(HEAD.length, -TAIL.length).split('\n'));
  return HEAD + (kept ? kept.join('\n') : lines.join(`\n\n${COMMA}\n\n`)) + TAIL;
}

/** The old lines without the other entries and their commas. Undefined if they lack one that is wanted. */
function reducedTo(wanted: string[], old: string[]): string[] | undefined {
  const waiting = groupBy(wanted, (line) => line);
  let left = wanted.length;
  let needsComma = false;
  const kept = old.filter((line) => {
    const isKept = line === COMMA ? needsComma : !needsComma && waiting.get(line)?.pop() !== undefined;
    if (isKept) needsComma = line !== COMMA && --left > 0;
    return isKept || line === '';
  });
  return left === 0 ? kept : undefined;
}
