import { compareText, groupBy } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import type { Confidence } from '../../project/settings.ts';
import { byConfidence, countAt, severityOf, type Message } from '../results.ts';
import { PROSE_WIDTH, inert, plural, printable, widthOf, wrap, wrapIndented } from '../terminal.ts';
import { blocksOf, marksOf, stretchesOf, type Mark } from './blocks.ts';
import { codeFrame } from './code-frame.ts';
import type { Report } from './index.ts';

/** With more findings than this below `high`, each of those takes one line. */
const MAX_IN_FULL = 10;

/** The high findings come first. */
export function pretty(report: Report): string {
  const { results, cwd, paint, isVerbose } = report;
  const blocks = results.flatMap(({ messages }) => blocksOf(messages).map((block) => block.toSorted(byConfidence)));
  const [first, rest] = [true, false].map((isHigh) =>
    blocks.filter(([worst]) => (worst?.confidence === 'high') === isHigh),
  ) as [Message[][], Message[][]];
  rest.sort(([a], [b]) => byConfidence(a as Message, b as Message));
  const isBrief = !isVerbose && rest.flat().length > MAX_IN_FULL;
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
    ...[...first, ...(isBrief ? [] : rest)].map((block) => describeBlock(block, report)),
    ...(isBrief ? briefSections(rest.flat(), report) : []),
    ...failures,
    summary(report),
  ];
  return `${sections.map((lines) => lines.map(inert).join('\n')).join('\n\n')}\n`;
}

function briefSections(messages: Message[], { cwd, paint, width }: Report): string[][] {
  const line = ({ at, level, rule, problem }: Message): string => {
    const place = `${printable(relativePath(cwd, at.filePath))}:${at.line}:${at.column}`;
    const severity = severityOf(level);
    const room = width - widthOf(`${place} ${severity} ${rule} `);
    const [start = '', ...cut] = room < 20 ? [] : wrap(printable(problem), room - 1);
    return `${paint('bold', place)} ${paint(level === 'error' ? 'red' : 'yellow', severity)} ${paint('dim', rule)} ${start}${cut.length > 0 ? '…' : ''}`.trimEnd();
  };
  return [...groupBy(messages.toSorted(byConfidence), ({ confidence }) => confidence)].map(([confidence, own]) => [
    ...wrap(
      `${plural(own.length, 'finding')} of ${confidence} confidence. Run with --verbose to see them in full.`,
      width,
    ),
    ...own.map(line),
  ]);
}

function describeBlock(block: Message[], { cwd, paint, width }: Report): string[] {
  const {
    rule,
    level,
    at: { filePath },
  } = block[0] as Message;
  const colour = level === 'error' ? 'red' : 'yellow';
  const nameOf = (path: string): string => printable(relativePath(cwd, path));
  const prose = (text: string): string[] =>
    wrap(printable(text), Math.min(width - 2, PROSE_WIDTH)).map((line) => `  ${line}`);
  const distinct = (texts: string[]): string[] => [...new Set(texts)].flatMap(prose);
  const severity = severityOf(level);
  // A place is never broken, so that it can be clicked.
  const heading = (place: string, confidence: Confidence): string[] => {
    const kind = `${paint(colour, severity)} ${paint('dim', rule)}`;
    const rank = paint(confidence === 'high' ? 'bold' : 'dim', `(${confidence})`);
    const fits = (text: string): boolean => `${text}${severity} ${rule} (${confidence})`.length <= width;
    return fits(`${place} `)
      ? [`${paint('bold', place)} ${kind} ${rank}`]
      : [paint('bold', place), ...(fits('') ? [`${kind} ${rank}`] : [kind, rank])];
  };
  const frames = stretchesOf(marksOf(block)).flatMap((marks, index) => {
    const { filePath: path } = marks[0] as Mark;
    const title = index === 0 && path === filePath ? '' : paint('dim', `  in ${nameOf(path)}`);
    return [title, ...codeFrame(marks, colour, paint, width)];
  });
  const edits = block.flatMap(({ repair: edit }) =>
    edit ? `${edit.isSafe ? '--fix' : '--fix-unsafe'} has an edit for this; add --diff to see it first.` : [],
  );
  return [
    ...block.flatMap(({ at, problem, confidence }) => [
      ...heading(`${nameOf(filePath)}:${at.line}:${at.column}`, confidence),
      ...prose(problem),
    ]),
    ...frames,
    '',
    ...distinct(block.map(({ remedy }) => `Fix: ${remedy}`)).map((line) => paint('green', line)),
    ...distinct(edits).map((line) => paint('dim', line)),
  ];
}

export function summary(report: Report): string[] {
  const { results, notes, paint, width } = report;
  const byRule = [
    ...groupBy(
      results.flatMap(({ messages }) => messages),
      ({ rule }) => rule,
    ),
  ];
  byRule.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
  const isFailing = countAt('error', results) > 0 || results.some(({ fatal }) => fatal);
  const colour = isFailing ? 'red' : countAt('warn', results) > 0 ? 'yellow' : 'green';
  return [
    ...byRule.map(([rule, messages]) => `${String(messages.length).padStart(5)}  ${rule}`),
    ...notes.flatMap((note) => wrapIndented(printable(note), width)),
    ...wrap(totalOf(report), width).map((line) => paint(colour, line)),
  ];
}

export function totalOf({ results, isRecorded }: Report): string {
  const [errors, warnings] = [countAt('error', results), countAt('warn', results)];
  const failed = results.filter(({ fatal }) => fatal).length;
  const high = results.flatMap(({ messages }) => messages).filter(({ confidence }) => confidence === 'high').length;
  const skipped = results.filter((result) => result.skipped).length;
  const counts = `${plural(errors, 'error')} and ${plural(warnings, 'warning')}${high > 0 ? `, ${high} of high confidence` : ''}`;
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
