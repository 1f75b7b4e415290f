import { compareText, groupBy } from '../../collections.ts';
import { relativePath } from '../files/paths.ts';
import { countAt, type Message } from '../results.ts';
import { plural, printable, wrap } from '../terminal.ts';
import { codeFrame } from './code-frame.ts';
import type { Report } from './index.ts';

const PROSE_WIDTH = 100;

export function pretty(report: Report): string {
  const { results, cwd, paint } = report;
  const blocks = results.flatMap(({ filePath, fatal, messages }) => {
    if (!fatal) return messages.map((message) => describeMessage(message, report));
    const place = `${printable(relativePath(cwd, filePath))}:${fatal.line}:${fatal.column}`;
    return [[`${paint('bold', place)} ${paint('red', 'not analysed')}`, `  ${printable(fatal.message)}`]];
  });
  return `${[...blocks, summary(report)].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function describeMessage(
  { rule, level, problem, remedy, at, related, repair: edit }: Message,
  { cwd, paint }: Report,
): string[] {
  const colour = level === 'error' ? 'red' : 'yellow';
  const nameOf = (path: string): string => printable(relativePath(cwd, path));
  const prose = (text: string): string[] => wrap(printable(text), PROSE_WIDTH).map((line) => `  ${line}`);
  const frames = [...groupBy([at, ...related], ({ filePath }) => filePath)].flatMap(([path, markers]) => [
    path === at.filePath ? '' : paint('dim', `  in ${nameOf(path)}`),
    ...codeFrame(markers, (marker) => (marker === at ? colour : undefined), paint),
  ]);
  return [
    `${paint('bold', `${nameOf(at.filePath)}:${at.line}:${at.column}`)} ${paint(colour, level === 'error' ? 'error' : 'warning')} ${paint('dim', rule)}`,
    ...prose(problem),
    ...frames,
    '',
    ...prose(`Remedy: ${remedy}`).map((line) => paint('green', line)),
    ...(edit
      ? prose(`${edit.isSafe ? '--fix' : '--fix-unsafe'}: ${edit.description}`).map((line) => paint('dim', line))
      : []),
  ];
}

function summary({ results, notes, paint }: Report): string[] {
  const byRule = [
    ...groupBy(
      results.flatMap(({ messages }) => messages),
      ({ rule }) => rule,
    ),
  ];
  byRule.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
  const [errors, warnings] = [countAt('error', results), countAt('warn', results)];
  const failed = results.filter(({ fatal }) => fatal).length;
  const found = errors + warnings > 0 ? `${plural(errors, 'error')} and ${plural(warnings, 'warning')}` : 'No findings';
  const total = `${found}; ${plural(results.length - failed, 'file')} checked${failed > 0 ? `, ${failed} not analysed` : ''}.`;
  return [
    ...byRule.map(([rule, messages]) => `${String(messages.length).padStart(5)}  ${rule}`),
    ...notes.map(printable),
    paint(errors + failed > 0 ? 'red' : warnings > 0 ? 'yellow' : 'green', total),
  ];
}
