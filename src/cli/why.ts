import { resolve } from 'node:path';
import { RULES } from '../../rules/index.ts';
import { uniqueBy } from '../collections.ts';
import { capitalised } from '../edits/names.ts';
import { Directives, inlineLevels } from '../engine/directives.ts';
import { placeOf, quote, quoteCallee } from '../engine/labels.ts';
import { ruleIdOf } from '../engine/presets.ts';
import type { Opened, Project } from '../engine/project.ts';
import { findingsOf, ruleFilterFor, type Rule } from '../engine/rule.ts';
import { Judge, rankOf, type Verdict } from '../engine/verdict.ts';
import { UsageError, causeOf } from '../errors.ts';
import { isForOtherFramework } from '../model/react/framework.ts';
import type { Site } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import { relativePath } from '../paths.ts';
import type { RuleOptions } from '../project/config.ts';
import { readSource } from '../project/read-source.ts';
import { contains, isCall, spanOf, startOf, type Call, type Span } from '../syntax/ast.ts';
import type { Checker } from './run/checker.ts';
import { PROSE_WIDTH, inert, printable, wrapIndented } from './terminal.ts';

interface Conclusion {
  rule: Rule;
  site: Site;
  verdict: Verdict;
}

/** What each rule concludes about the code at `file:line`, and why. */
export function explainPlace(place: string, checker: Checker, cwd: string, width: number): string {
  const [, name, digits] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
  if (!name) throw new UsageError(`--why takes a file and a line, as in "src/App.tsx:12", not "${place}".`);
  const path = resolve(cwd, name);
  const { file, comments } = openFile(path, checker.project);
  const line = Number(digits);
  if (line < 1 || line > file.lines.positionOf(file.text.length).line)
    throw new UsageError(`${path} has no line ${line}.`);
  const active = checker.rulesFor(path, inlineLevels(comments));
  const directives = new Directives(comments, file.lines);
  const regions = regionsAt(file, line);
  const all = RULES.flatMap((rule) => conclusionsOf(rule, file, active.find((one) => one.rule === rule)?.options));
  const conclusions =
    regions
      .map((region) =>
        all.filter(({ site }) => contains(region, { start: startOf(site.node), end: startOf(site.node) })),
      )
      .find(({ length }) => length > 0) ?? [];

  function outcomeOf({ rule, site, verdict: { level } }: Conclusion): string {
    const on = active.find((one) => one.rule === rule);
    if (level === 'ruled out' || level === 'not checked') return `${capitalised(level)}.`;
    if (!on) return `Not reported: its confidence is ${level}, but the rule is off.`;
    if (!ruleFilterFor(path, file.text, file.settings, checker.project)(rule) || isForOtherFramework(file))
      return 'Not reported: the file is a test, a story, or for another framework.';
    if (rankOf(level) < rankOf(checker.thresholdFor(path, on)))
      return `Not reported: its confidence is ${level}. See it with --min-confidence ${level}.`;
    if (directives.silences(ruleIdOf(rule), startOf(site.node)))
      return `Not reported: its confidence is ${level}, but a comment silences it.`;
    return `Reported with ${level} confidence, unless a baseline lists it.`;
  }

  const blocks = conclusions.map((conclusion) => {
    const { rule, site, verdict } = conclusion;
    const subject = isCall(site.node) ? quoteCallee(site as Site<Call>) : quote(site);
    const reason = `${capitalised(verdict.basis)} (${verdict.id}): ${verdict.sentence}`;
    return [`${rule.name}: \`${subject}\` on ${placeOf(site, file)}`, `  ${outcomeOf(conclusion)}`, `  ${reason}`];
  });
  const others = active
    .filter(({ rule }) => !conclusions.some((conclusion) => conclusion.rule === rule))
    .map(({ rule }) => rule.name);
  const rest = [`These rules see nothing here of the kind that they judge: ${others.join(', ')}.`];
  const heading = [`${relativePath(cwd, path)}:${line}: ${file.lines.textOf(line).trim().slice(0, 160)}`];
  const lines = [heading, ...blocks, ...(others.length > 0 ? [rest] : [])].map((block) =>
    block
      .flatMap((text) => wrapIndented(printable(text), Math.min(width, PROSE_WIDTH)))
      .map(inert)
      .join('\n'),
  );
  return `${lines.join('\n\n')}\n`;
}

function openFile(path: string, project: Project): Opened {
  try {
    const source = readSource(path, project.facts.disk);
    if (!source) throw new Error('It is minified');
    return project.open(path, source.text);
  } catch (error) {
    throw new UsageError(`${path}: ${causeOf(error)}.`);
  }
}

/** The line itself, or on the first line of a hook that whole hook; and then the hook around the line. */
function regionsAt(file: SourceFile, line: number): Span[] {
  const own = { start: file.lines.offsetOf(line), end: file.lines.offsetOf(line + 1) - 1 };
  const hooks = [...file.outline.units.values()]
    .flatMap(({ hookCalls }) => hookCalls.map(spanOf))
    .filter(({ start, end }) => start <= own.end && own.start < end);
  const starting = hooks.filter(({ start }) => start >= own.start);
  return [{ start: own.start, end: Math.max(own.end, ...starting.map(({ end }) => end)) }, ...hooks.toReversed()];
}

function conclusionsOf(rule: Rule, file: SourceFile, options: RuleOptions | undefined): Conclusion[] {
  const conclusions: Conclusion[] = [];
  const onVerdict = (site: Site, verdict: Verdict): void => void conclusions.push({ rule, site, verdict });
  findingsOf(rule, file, new Judge('low', { onVerdict }), options);
  return uniqueBy(
    conclusions.filter(({ site }) => site.frame.file === file),
    ({ site, verdict }) => `${startOf(site.node)} ${verdict.id}`,
  );
}
