import { relativePath } from '../../paths.ts';
import { ruleIdOf } from '../../engine/presets.ts';
import { NAMESPACE } from '../../package-info.ts';
import { fullText } from '../results.ts';
import { inert, printable } from '../terminal.ts';
import type { Report } from './index.ts';

/** One line for each finding, in the form of ESLint's formatter of that name, which editors can jump from. */
export function unix({ results, cwd }: Report): string {
  const lines = results.flatMap(({ filePath, fatal, messages }) => {
    const path = relativePath(cwd, filePath);
    if (fatal) return `${path}:${fatal.line}:${fatal.column}: ${fatal.message} [Error/${NAMESPACE}]`;
    return messages.map((message) => {
      const { at, level, rule } = message;
      return `${path}:${at.line}:${at.column}: ${fullText(message)} [${level === 'error' ? 'Error' : 'Warning'}/${ruleIdOf({ name: rule })}]`;
    });
  });
  return lines.map((line) => `${inert(printable(line))}\n`).join('');
}
