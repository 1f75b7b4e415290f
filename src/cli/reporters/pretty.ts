import { compareText, groupBy } from '../../collections.ts';
import { relativePath } from '../../paths.ts';
import { countAt, type Message } from '../results.ts';
import { plural, printable, wrap } from '../terminal.ts';
import { blocksOf, marksOf } from './blocks.ts';
import { codeFrame } from './code-frame.ts';
import type { Report } from './index.ts';

const PROSE_WIDTH = 100;

export function pretty(report: Report): string {
  const { results, cwd, paint } = report;
  const blocks = results.flatMap(({ filePath, fatal, messages }) => {
    if (!fatal) return blocksOf(messages).map((block) => describeBlock(block, report));
    const place = `${printable(relativePath(cwd, filePath))}:${fatal.line}:${fatal.column}`;
    return [[`${paint('bold', place)} ${paint('red', 'not analysed')}`, `  ${printable(fatal.message)}`]];
  });
  return `${[...blocks, summary(report)].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function describeBlock(block: Message[], { cwd, paint }: Report): string[] {
  const {
    rule,
    level,
    at: { filePath },
  } = block[0] as Message;
  const colour = level === 'error' ? 'red' : 'yellow';
  const nameOf = (path: string): string => printable(relativePath(cwd, path));
  const prose = (text: string): string[] => wrap(printable(text), PROSE_WIDTH).map((line) => `  ${line}`);
  const distinct = (texts: string[]): string[] => [...new Set(texts)].flatMap(prose);
  const byFile = groupBy(marksOf(block), (mark) => mark.filePath);
  const frames = [...new Set([filePath, ...byFile.keys()])].flatMap((path) => [
    path === filePath ? '' : paint('dim', `  in ${nameOf(path)}`),
    ...codeFrame(byFile.get(path) ?? [], colour, paint),
  ]);
  const edits = block.flatMap(({ repair: edit }) =>
    edit ? `${edit.isSafe ? '--fix' : '--fix-unsafe'}: ${edit.description}` : [],
  );
  return [
    ...block.flatMap(({ at, problem }) => [
      `${paint('bold', `${nameOf(filePath)}:${at.line}:${at.column}`)} ${paint(colour, level === 'error' ? 'error' : 'warning')} ${paint('dim', rule)}`,
      ...prose(problem),
    ]),
    ...frames,
    '',
    ...distinct(block.map(({ remedy }) => `Remedy: ${remedy}`)).map((line) => paint('green', line)),
    ...distinct(edits).map((line) => paint('dim', line)),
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
  const heldBack = results.reduce((sum, result) => sum + (result.heldBack ?? 0), 0);
  return [
    ...byRule.map(([rule, messages]) => `${String(messages.length).padStart(5)}  ${rule}`),
    ...notes.map(printable),
    paint(errors + failed > 0 ? 'red' : warnings > 0 ? 'yellow' : 'green', total),
    ...(heldBack > 0
      ? [
          paint(
            'dim',
            `${plural(heldBack, 'latent finding')} held back: see with --preset strict, or the option checkLatent.`,
          ),
        ]
      : []),
  ];
}
