import { printable } from '../terminal.ts';
import { entriesOf } from './entries.ts';
import type { Report } from './index.ts';

const escapeMessage = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeParameter = (text: string): string => escapeMessage(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github(report: Report): string {
  const commands = entriesOf(report).map(({ path, line, column, endLine, endColumn, checkName, isError, text }) => {
    // GitHub takes columns only for an annotation on one line.
    const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
    const parameters = `file=${escapeParameter(path)},line=${line},endLine=${endLine}${columns},title=${checkName}`;
    return `::${isError ? 'error' : 'warning'} ${parameters}::${escapeMessage(text)}\n`;
  });
  return commands.join('');
}
