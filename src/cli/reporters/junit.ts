import { groupBy } from '../../collections.ts';
import { NAMESPACE } from '../../package-info.ts';
import { entriesOf, type ReportEntry } from './entries.ts';
import type { Report } from './index.ts';
import { escapeMarkup } from './markup.ts';

function testCase({ path, line, column, rule, checkName, isError, text }: ReportEntry): string {
  const tag = rule ? 'failure' : 'error';
  // GitLab keeps only one of the cases that share a class name and a name.
  return [
    `    <testcase classname="${escapeMarkup(path)}" name="${checkName} at ${line}:${column}" file="${escapeMarkup(path)}" time="0">`,
    `      <${tag} type="${isError ? 'error' : 'warning'}" message="${escapeMarkup(text)}">${escapeMarkup(`${path}:${line}:${column}: ${text}`)}</${tag}>`,
    '    </testcase>',
  ].join('\n');
}

function counts(entries: ReportEntry[]): string {
  const failures = entries.filter(({ rule }) => rule).length;
  return `tests="${Math.max(1, entries.length)}" failures="${failures}" errors="${entries.length - failures}"`;
}

/** A suite for each file with findings. A clean run has one passing case, as some consumers reject an empty report. */
export function junit(report: Report): string {
  const entries = entriesOf(report);
  const suite = (name: string, own: ReportEntry[], cases: string[]): string[] => [
    `  <testsuite name="${escapeMarkup(name)}" ${counts(own)}>`,
    ...cases,
    '  </testsuite>',
  ];
  const suites =
    entries.length > 0
      ? [...groupBy(entries, ({ path }) => path)].flatMap(([path, own]) => suite(path, own, own.map(testCase)))
      : suite(NAMESPACE, [], [`    <testcase classname="${NAMESPACE}" name="no findings" time="0"/>`]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="${NAMESPACE}" ${counts(entries)}>`,
    ...suites,
    '</testsuites>\n',
  ].join('\n');
}
