import { resolve } from 'node:path';
import { append, groupBy } from '../../collections.ts';
import { UsageError } from '../../errors.ts';
import { isUnderPath } from '../../paths.ts';
import { statOf } from '../../project/disk.ts';
import type { FileResult, Message } from '../results.ts';

/** By file, the lines that were given as `file:line`. A file that is also named as a whole is not among them. */
export type Places = Map<string, number[]>;

/** Takes the line off each `file:line` and `file:line:column`. A name that exists as it is written stays a path. */
export function splitPlaces(given: string[], cwd: string): { paths: string[]; places: Places } {
  const places: Places = new Map();
  const whole: string[] = [];
  const paths = given.map((path) => {
    const [, name, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(path) ?? [];
    if (!name || statOf(resolve(cwd, path))) {
      whole.push(resolve(cwd, path));
      return path;
    }
    if (!statOf(resolve(cwd, name))?.isFile()) throw new UsageError(`${name} is not a file, so ${path} names no line.`);
    append(places, resolve(cwd, name), Number(line));
    return name;
  });
  for (const file of places.keys()) if (whole.some((path) => isUnderPath(file, path))) places.delete(file);
  return { paths: [...new Set(paths)], places };
}

/** The findings of the problems that have a finding on one of the lines. */
function problemsOnLines(messages: Message[], lines: number[]): Message[] {
  const wanted = new Set(messages.filter(({ at }) => lines.includes(at.line)).map(({ problem }) => problem));
  return messages.filter(({ problem }) => wanted.has(problem));
}

/** Returns a function that keeps only the problems at the places. It knows them again after edits have moved them. */
export function selectionOf(places: Places, results: FileResult[]): (results: FileResult[]) => FileResult[] {
  const kindOf = ({ rule, identity: { scope, code, near } }: Message): string =>
    JSON.stringify([rule, scope, code, near]);
  const before = new Map(results.map(({ filePath, messages }) => [filePath, messages]));
  return (all) =>
    all.map((result) => {
      const lines = places.get(result.filePath);
      if (!lines) return result;
      const earlier = before.get(result.filePath) ?? [];
      const chosen = problemsOnLines(earlier, lines);
      const others = groupBy(
        earlier.filter((message) => !chosen.includes(message)),
        kindOf,
      );
      const isChosen = (message: Message): boolean =>
        earlier.includes(message)
          ? chosen.includes(message)
          : !others.get(kindOf(message))?.pop() && chosen.some((one) => kindOf(one) === kindOf(message));
      return { ...result, messages: result.messages.filter(isChosen) };
    });
}
