import { compareText, groupBy } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import { editCommandOf, otherFindingsOf, problemsIn, type ReportedProblem } from '../problems.ts';
import { byConfidence, countAt, severityOf } from '../results.ts';
import { PROSE_WIDTH, inert, plural, printable, widthOf, wrap, wrapIndented } from '../terminal.ts';
import { marksOf, stretchesOf, type Mark } from './blocks.ts';
import { codeFrame } from './code-frame.ts';
import type { Report } from './index.ts';

/** With more problems than this below `high`, each of those takes one line. */
const MAX_IN_FULL = 10;

export function printedInFull(problems: ReportedProblem[], isVerbose: boolean): ReportedProblem[] {
  const high = problems.filter(({ lead }) => lead.confidence === 'high');
  return isVerbose || problems.length - high.length <= MAX_IN_FULL ? problems : high;
}

/** The high problems come first. */
export function pretty(report: Report): string {
  const { results, cwd, paint, isVerbose } = report;
  const problems = problemsIn(results).sort((a, b) => byConfidence(a.lead, b.lead));
  const inFull = printedInFull(problems, isVerbose);
  const failures = results.flatMap(({ filePath, fatal }) => {
    const place = fatal && `${printable(relativePath(cwd, filePath))}:${fatal.line}:${fatal.column}`;
    return place
      ? [
          [
            `${paint('bold', place)} ${paint('red', 'not analyzed')}`,
            ...wrapIndented(`  ${printable(fatal.message)}`, report.width),
          ],
        ]
      : [];
  });
  const sections = [
    ...inFull.map((problem) => describeProblem(problem, report)),
    ...briefSections(problems.slice(inFull.length), report),
    ...failures,
    summary(report),
  ];
  return `${sections.map((lines) => lines.map(inert).join('\n')).join('\n\n')}\n`;
}

function briefSections(problems: ReportedProblem[], { cwd, paint, width }: Report): string[][] {
  const line = ({ lead: { at, rule, text }, level }: ReportedProblem): string => {
    const place = `${printable(relativePath(cwd, at.filePath))}:${at.line}:${at.column}`;
    const severity = severityOf(level);
    const room = width - widthOf(`${place} ${severity} ${rule} `);
    const [start = '', ...cut] = room < 20 ? [] : wrap(printable(text), room - 1);
    return `${paint('bold', place)} ${paint(level === 'error' ? 'red' : 'yellow', severity)} ${paint('dim', rule)} ${start}${cut.length > 0 ? '…' : ''}`.trimEnd();
  };
  return [...groupBy(problems, ({ lead }) => lead.confidence)].map(([confidence, own]) => [
    ...wrap(
      `${plural(own.length, 'problem')} of ${confidence} confidence. To see one in full, pass its file:line. --verbose shows them all.`,
      width,
    ),
    ...own.map(line),
  ]);
}

function describeProblem(problem: ReportedProblem, { cwd, paint, width }: Report): string[] {
  const { lead, messages, level, remedy } = problem;
  const { rule, at, confidence } = lead;
  const { filePath } = at;
  const colour = level === 'error' ? 'red' : 'yellow';
  const nameOf = (path: string): string => printable(relativePath(cwd, path));
  const prose = (text: string): string[] =>
    wrap(printable(text), Math.min(width - 2, PROSE_WIDTH)).map((line) => `  ${line}`);
  const severity = severityOf(level);
  // A place is never broken, so that it can be clicked.
  const heading = (place: string): string[] => {
    const kind = `${paint(colour, severity)} ${paint('dim', rule)}`;
    const rank = paint(confidence === 'high' ? 'bold' : 'dim', `(${confidence})`);
    const fits = (text: string): boolean => `${text}${severity} ${rule} (${confidence})`.length <= width;
    return fits(`${place} `)
      ? [`${paint('bold', place)} ${kind} ${rank}`]
      : [paint('bold', place), ...(fits('') ? [`${kind} ${rank}`] : [kind, rank])];
  };
  const frames = stretchesOf(marksOf(messages)).flatMap((marks, index) => {
    const { filePath: path } = marks[0] as Mark;
    const title = index === 0 && path === filePath ? '' : paint('dim', `  in ${nameOf(path)}`);
    return [title, ...codeFrame(marks, colour, paint, width)];
  });
  const command = editCommandOf(problem, cwd);
  return [
    ...heading(`${nameOf(filePath)}:${at.line}:${at.column}`),
    ...prose([lead.text, otherFindingsOf(problem)].filter(Boolean).join(' ')),
    ...frames,
    '',
    ...prose(`Fix: ${remedy}`).map((line) => paint('green', line)),
    // A command is never broken, so that it can be copied.
    ...(command ? [...prose('It has an edit. To see it, run with:'), `  ${printable(command)}`] : []).map((line) =>
      paint('dim', line),
    ),
  ];
}

export function summary(report: Report): string[] {
  const { results, notes, paint, width } = report;
  const byRule = [...groupBy(problemsIn(results), ({ lead }) => lead.rule)];
  byRule.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
  const isFailing = countAt('error', results) > 0 || results.some(({ fatal }) => fatal);
  const colour = isFailing ? 'red' : countAt('warn', results) > 0 ? 'yellow' : 'green';
  return [
    ...byRule.map(([rule, problems]) => `${String(problems.length).padStart(5)}  ${rule}`),
    ...notes.flatMap((note) => wrapIndented(printable(note), width)),
    ...wrap(totalOf(report), width).map((line) => paint(colour, line)),
  ];
}

export function totalOf({ results, isRecorded }: Report): string {
  const [errors, warnings] = [countAt('error', results), countAt('warn', results)];
  const failed = results.filter(({ fatal }) => fatal).length;
  const problems = problemsIn(results);
  const high = problems.filter(({ lead }) => lead.confidence === 'high').length;
  const skipped = results.filter((result) => result.skipped).length;
  const findings = `${plural(errors, 'error')} and ${plural(warnings, 'warning')}`;
  const counts = `${plural(problems.length, 'problem')}${high > 0 ? `, ${high} of high confidence` : ''} (${findings})`;
  const found =
    errors + warnings > 0
      ? counts
      : isRecorded
        ? 'Baseline updated'
        : failed > 0
          ? 'The check is incomplete'
          : 'No findings';
  const files = [
    `${plural(results.length - failed - skipped, 'file')} checked`,
    ...(skipped > 0 ? [`${skipped} skipped as tests or stories`] : []),
    ...(failed > 0 ? [`${failed} not analyzed`] : []),
  ];
  return `${found}; ${files.join(', ')}.`;
}
