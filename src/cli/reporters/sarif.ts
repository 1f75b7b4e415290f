import { RULES } from '../../../rules/index.ts';
import { ruleIdOf } from '../../engine/presets.ts';
import type { Rule } from '../../engine/rule.ts';
import { NAMESPACE, PACKAGE_VERSION } from '../../package-info.ts';
import { repositoryRoot } from '../../project/disk.ts';
import { rulePage } from '../explain.ts';
import { UNUSED_DIRECTIVE, type Marker, type Place } from '../results.ts';
import { entriesOf, lineHashesOf, type ReportEntry } from './entries.ts';
import type { Report } from './index.ts';
import { toJson } from './json.ts';

/** In a SARIF message, brackets make links and braces make placeholders. */
const sarifText = (text: string): { text: string } => ({
  text: text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&'),
});

function physicalLocation({ path, line, column, endLine, endColumn }: Place & { path: string }): object {
  return {
    artifactLocation: { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

const labelledLocation = (marker: Marker & { path: string }): object => ({
  message: sarifText(marker.label),
  physicalLocation: physicalLocation(marker),
});

function descriptorOf(rule: Rule): object {
  const page = rulePage(rule);
  return {
    id: ruleIdOf(rule),
    name: rule.name,
    shortDescription: { text: rule.description },
    fullDescription: { text: `${rule.description}.` },
    help: { text: page, markdown: page },
    defaultConfiguration: {
      level: rule.recommended === 'warn' ? 'warning' : 'error',
      enabled: rule.recommended !== 'off',
    },
  };
}

const UNUSED_DIRECTIVE_DESCRIPTOR = {
  id: ruleIdOf({ name: UNUSED_DIRECTIVE }),
  name: UNUSED_DIRECTIVE,
  shortDescription: { text: 'A comment silences nothing' },
  fullDescription: { text: 'A comment silences a rule that has no finding where the comment applies.' },
  help: { text: 'Remove the rule from the comment.' },
  defaultConfiguration: { level: 'error', enabled: false },
};

export function sarif(report: Report): string {
  const entries = entriesOf(report);
  const failures = entries.filter(({ rule }) => !rule);
  const ruleNames = [...RULES.map(({ name }) => name), UNUSED_DIRECTIVE];
  const rules = [...RULES.map(descriptorOf), UNUSED_DIRECTIVE_DESCRIPTOR];
  const lineHashes = lineHashesOf(entries, repositoryRoot(report.cwd));
  const shared = (entry: ReportEntry): object => ({
    level: entry.isError ? 'error' : 'warning',
    message: sarifText(entry.text),
    locations: [{ physicalLocation: physicalLocation(entry) }],
  });
  const results = entries
    .filter(({ rule }) => rule)
    .map((entry) => ({
      ruleId: entry.checkName,
      ruleIndex: ruleNames.findIndex((name) => name === entry.rule),
      ...shared(entry),
      // GitHub shows a related location only where the message links to it.
      message: {
        text: [
          sarifText(entry.text).text,
          ...entry.related.map(({ label }, index) => `[${sarifText(label).text}](${index + 1})`),
        ].join('\n'),
      },
      properties: { confidence: entry.confidence },
      relatedLocations: entry.related.map((marker, index) => ({ id: index + 1, ...labelledLocation(marker) })),
      codeFlows: entry.trace && [
        { threadFlows: [{ locations: entry.trace.map((step) => ({ location: labelledLocation(step) })) }] },
      ],
      partialFingerprints: {
        'hookPitfalls/v1': entry.fingerprint,
        // GitHub reads no other key.
        primaryLocationLineHash: lineHashes.get(entry) ?? entry.fingerprint,
      },
    }));
  const run = {
    tool: { driver: { name: NAMESPACE, semanticVersion: PACKAGE_VERSION, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures.map(shared) }],
    columnKind: 'utf16CodeUnits',
    results,
  };
  return toJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2);
}
