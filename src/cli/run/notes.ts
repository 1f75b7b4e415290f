import { compareText } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import type { Discovery } from '../files/discover.ts';
import type { Places } from '../files/places.ts';
import type { FileResult } from '../results.ts';
import { plural } from '../terminal.ts';

/** What a reader should know about what a run could not see. `isVerbose` lists it all. */
export function notesOn(
  results: FileResult[],
  ignored: Discovery['ignored'],
  isVerbose: boolean,
  cwd: string,
): string[] {
  const nameOf = (path: string): string => relativePath(cwd, path);
  const hints = results.flatMap(({ filePath, hints: own = [] }) => own.map((hint) => `${nameOf(filePath)}:${hint}`));
  const unresolved = results.flatMap(({ filePath, unresolved: own = [] }) =>
    own.map((specifier) => `"${specifier}" in ${nameOf(filePath)}`),
  );
  const skipped = [
    ...results.flatMap(({ filePath, skipped: reason }) => (reason ? [[filePath, reason] as const] : [])),
    ...ignored,
  ];
  const minified = skipped.filter(([, reason]) => reason === 'minified').length;
  const listed = (heading: string, lines: string[]): string[] =>
    isVerbose && lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`).sort(compareText)] : [];
  return [
    ...hints,
    ...listed(
      'Skipped:',
      skipped.map(([path, reason]) => `${nameOf(path)}: ${reason}`),
    ),
    ...(minified > 0 ? [`${plural(minified, 'minified file')} skipped.`] : []),
    ...listed('Not resolved:', unresolved),
    ...unresolved
      .slice(0, 1)
      .map(
        (first) =>
          `${plural(unresolved.length, 'import')} could not be resolved, such as ${first}, so findings may be missing. See "aliases" in the config.`,
      ),
  ];
}

export const notesOnPlaces = (places: Places, results: FileResult[], cwd: string): string[] =>
  [...places].flatMap(([path, lines]) => {
    const messages = results.find(({ filePath }) => filePath === path)?.messages ?? [];
    return lines
      .filter((line) => !messages.some(({ at }) => at.line === line))
      .map((line) => `${relativePath(cwd, path)} has no finding on line ${line}. Run with --why to see the reason.`);
  });
