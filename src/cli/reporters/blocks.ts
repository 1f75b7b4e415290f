import { compareText, groupBy, uniqueBy } from '../../collections.ts';
import type { Marker, Message } from '../results.ts';

/** A marker in a block: a numbered step of the story, a related place, or what a finding underlines. */
export interface Mark extends Marker {
  isFinding: boolean;
}

/** The story of the first finding in numbered steps, and then the places of the others. Without a story, the places go by file and line. */
export function marksOf(block: Message[]): Mark[] {
  const placeKey = ({ filePath, line, column }: Marker): string => `${filePath}:${line}:${column}`;
  const story = block[0]?.trace ?? [];
  const steps = [...groupBy(story, (step) => `${step.stage} ${placeKey(step)}`).values()].map((same, index) => ({
    ...(same[0] as Marker),
    label: `${index + 1}. ${[...new Set(same.map(({ label }) => label))].join('; ')}`,
  }));
  const told = new Set(steps.map(placeKey));
  const others = block
    .flatMap(({ at, related }) => [at, ...(story.length > 0 ? [] : related)])
    .filter((marker) => !told.has(placeKey(marker)));
  const findings = new Set(block.map(({ at }) => placeKey(at)));
  const isHome = ({ filePath }: Marker): number => Number(filePath === block[0]?.at.filePath);
  const rest = uniqueBy(others, placeKey).sort(
    (a, b) => isHome(b) - isHome(a) || compareText(a.filePath, b.filePath) || a.line - b.line || b.column - a.column,
  );
  return [...steps, ...rest].map((marker) => ({
    ...marker,
    isFinding: findings.has(placeKey(marker)),
  }));
}

/** Splits marks wherever the file changes. */
export function stretchesOf(marks: Mark[]): Mark[][] {
  const stretches: Mark[][] = [];
  for (const mark of marks) {
    const last = stretches.at(-1);
    if (last?.[0]?.filePath === mark.filePath) last.push(mark);
    else stretches.push([mark]);
  }
  return stretches;
}

export type Excerpt = Record<'before' | 'marked' | 'after', string>;

/** A marker's line, split around what it marks. */
export function partsOf({ line, column, endLine, endColumn, sourceLine, sourceColumn }: Marker): Excerpt {
  const start = column - sourceColumn;
  const marked = sourceLine.slice(start, endLine === line ? endColumn - sourceColumn : undefined).trimEnd();
  return {
    before: (sourceColumn > 1 ? '…' : '') + sourceLine.slice(0, start),
    marked,
    after: sourceLine.slice(start + marked.length),
  };
}
