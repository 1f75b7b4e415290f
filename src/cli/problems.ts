import { groupBy } from '../collections.ts';
import { relativePath } from '../paths.ts';
import { byConfidence, type FileResult, type Message } from './results.ts';
import { plural, shellWord } from './terminal.ts';

/** The findings of one problem, as the reports for people tell it. */
export interface ReportedProblem {
  /** The finding that speaks for it: of the highest confidence, and with the edit if it can be. */
  lead: Message;
  /** All its findings, the lead first. */
  messages: Message[];
  level: Message['level'];
  remedy: string;
  /** The finding that has the edit. */
  mended: Message | undefined;
}

export const problemsIn = (results: FileResult[]): ReportedProblem[] =>
  results.flatMap(({ messages }) => [...groupBy(messages, ({ problem }) => problem).values()].map(toProblem));

function toProblem(findings: Message[]): ReportedProblem {
  const messages = findings.toSorted((a, b) => byConfidence(a, b) || Number(!a.repair) - Number(!b.repair));
  const lead = messages[0] as Message;
  const mended = messages.find(({ repair }) => repair);
  const level = messages.some((message) => message.level === 'error') ? 'error' : 'warn';
  return { lead, messages, level, mended, remedy: remedyOf(messages, mended ?? lead) };
}

/** Remedies that differ in one name become one, as in "Add `a` and `b` to the dependency array." */
function remedyOf(messages: Message[], { remedy }: Message): string {
  const parts = remedy.split('`');
  const others = messages.map((message) => message.remedy.split('`')).filter(({ length }) => length === parts.length);
  const place = parts.findIndex((part, index) => others.some((other) => other[index] !== part));
  if (place % 2 !== 1) return remedy;
  const alike = others.filter((other) => other.every((part, index) => index === place || part === parts[index]));
  const names = [...new Set([parts, ...alike].map((each) => each[place]))];
  const listed = names.length > 1 ? `${names.slice(0, -1).join('`, `')}\` and \`${names.at(-1)}` : names.join();
  return /\bit\b/.test(remedy) ? remedy : parts.with(place, listed).join('`');
}

/** "It has 2 more findings, on lines 12 and 14." */
export function otherFindingsOf({ lead, messages }: ReportedProblem): string | undefined {
  const others = messages.filter((message) => message !== lead);
  const lines = [...new Set(others.map(({ at }) => at.line))].sort((a, b) => a - b);
  const listed = lines.length > 1 ? `lines ${lines.slice(0, -1).join(', ')} and ${lines.at(-1)}` : `line ${lines[0]}`;
  return others.length > 0 ? `The same cause gives ${plural(others.length, 'more finding')}, on ${listed}.` : undefined;
}

/** The arguments that show its edit. */
export const editCommandOf = ({ mended }: ReportedProblem, cwd: string): string | undefined =>
  mended &&
  `${mended.repair?.isSafe ? '--fix' : '--fix-unsafe'} --diff ${shellWord(`${relativePath(cwd, mended.at.filePath)}:${mended.at.line}`)}`;
