import { compareText, groupBy } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import { countAt, type Message } from '../results.ts';
import { PROSE_WIDTH, inert, plural, printable, wrap, wrapIndented } from '../terminal.ts';
import { blocksOf, marksOf } from './blocks.ts';
import { codeFrame } from './code-frame.ts';
import type { Report } from './index.ts';

export function pretty(report: Report): string {
  const { results, cwd, paint } = report;
  const blocks = results.flatMap(({ filePath, fatal, messages }) => {
    if (!fatal) return blocksOf(messages).map((block) => describeBlock(block, report));
    const place = `${printable(relativePath(cwd, filePath))}:${fatal.line}:${fatal.column}`;
    return [
      [
        `${paint('bold', place)} ${paint('red', 'not analysed')}`,
        ...wrapIndented(`  ${printable(fatal.message)}`, report.width),
      ],
    ];
  });
  return `${[...blocks, summary(report)].map((lines) => lines.map(inert).join('\n')).join('\n\n')}\n`;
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
  const severity = level === 'error' ? 'error' : 'warning';
  // A place is never broken, so that it can be clicked.
  const heading = (place: string): string[] => {
    const parts = [paint('bold', place), `${paint(colour, severity)} ${paint('dim', rule)}`];
    return `${place} ${severity} ${rule}`.length > width ? parts : [parts.join(' ')];
  };
  const byFile = groupBy(marksOf(block), (mark) => mark.filePath);
  const frames = [...new Set([filePath, ...byFile.keys()])].flatMap((path) => [
    path === filePath ? '' : paint('dim', `  in ${nameOf(path)}`),
    ...codeFrame(byFile.get(path) ?? [], colour, paint, width),
  ]);
  const edits = block.flatMap(({ repair: edit }) =>
    edit ? `${edit.isSafe ? '--fix' : '--fix-unsafe'}: ${edit.description}` : [],
  );
  return [
    ...block.flatMap(({ at, problem }) => [
      ...heading(`${nameOf(filePath)}:${at.line}:${at.column}`),
      ...prose(problem),
    ]),
    ...frames,
    '',
    ...distinct(block.map(({ remedy }) => `Remedy: ${remedy}`)).map((line) => paint('green', line)),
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
  const heldBack = results.reduce((sum, result) => sum + (result.heldBack ?? 0), 0);
  return [
    ...byRule.map(([rule, messages]) => `${String(messages.length).padStart(5)}  ${rule}`),
    ...notes.flatMap((note) => wrapIndented(printable(note), width)),
    ...wrap(totalOf(report), width).map((line) => paint(colour, line)),
    ...(heldBack > 0
      ? wrap(
          `${plural(heldBack, 'latent finding')} held back: see with --preset strict, or the option checkLatent.`,
          width,
        ).map((line) => paint('dim', line))
      : []),
  ];
}

export function totalOf({ results, isRecorded }: Report): string {
  const [errors, warnings] = [countAt('error', results), countAt('warn', results)];
  const failed = results.filter(({ fatal }) => fatal).length;
  const found =
    errors + warnings > 0
      ? `${plural(errors, 'error')} and ${plural(warnings, 'warning')}`
      : isRecorded
        ? 'Baseline updated'
        : 'No findings';
  return `${found}; ${plural(results.length - failed, 'file')} checked${failed > 0 ? `, ${failed} not analysed` : ''}.`;
}
