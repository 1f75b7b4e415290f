import { entriesOf } from './entries.ts';
import type { Report } from './index.ts';
import { toJson } from './json.ts';

/** A GitLab Code Quality report. */
export function gitlab(report: Report): string {
  const issues = entriesOf(report).map(({ path, line, endLine, rule, checkName, isError, text, fingerprint }) => ({
    description: text,
    check_name: checkName,
    fingerprint,
    severity: !rule ? 'blocker' : isError ? 'major' : 'minor',
    location: { path, lines: { begin: line, end: endLine } },
  }));
  return toJson(issues, 2);
}
