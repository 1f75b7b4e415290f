import { dirname } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { compareText } from '../../collections.ts';
import { Directives, faultyDirectives, inlineLevels, mentionsDirectives } from '../../engine/directives.ts';
import { everyOptionOf, ruleIdOf, type ActiveRule } from '../../engine/presets.ts';
import { isSilenced } from '../../engine/problems.ts';
import { Project } from '../../engine/project.ts';
import { findingsOf, ruleFilterFor, thresholdOf } from '../../engine/rule.ts';
import { mentionsReact } from '../../engine/text-filters.ts';
import { Judge, type Verdict } from '../../engine/verdict.ts';
import { FileError, UsageError, failureText } from '../../errors.ts';
import { isTestFile } from '../../model/react/test-code.ts';
import type { Site } from '../../model/values/frame.ts';
import { SourceFile } from '../../model/values/source-file.ts';
import type { ConfigFile, Level, Preset, RuleEntry } from '../../project/config.ts';
import { seemsOwnCode } from '../../project/imports/unresolved.ts';
import type { Overlay } from '../../project/overlay.ts';
import { UnfitSource, decodeSource, readSource } from '../../project/read-source.ts';
import type { Confidence } from '../../project/settings.ts';
import { startOf } from '../../syntax/ast.ts';
import type { Decoded } from '../../syntax/encoding.ts';
import { isBundleWithoutReact } from '../../syntax/generated.ts';
import { Lines } from '../../syntax/lines.ts';
import { checkSyntax } from '../../syntax/parse.ts';
import type { Places } from '../files/places.ts';
import { failure, type FileResult, type Message } from '../results.ts';
import { fixText } from './fix-text.ts';
import { toMessage, unusedDirectiveMessage, type Found } from './messages.ts';
import { editsOfProblems, problemsFrom } from './problem-edits.ts';
import { RuleSelection } from './rule-selection.ts';

/** How to check. Plain data, as workers get a copy. */
export interface Job {
  config: ConfigFile | undefined;
  preset: Preset | undefined;
  rules: Record<string, Level>;
  only?: string[] | undefined;
  /** In these files only the problems on these lines are fixed. */
  places?: Places | undefined;
  minConfidence?: Confidence | undefined;
  fix: 'safe' | 'unsafe' | undefined;
  /** The problems of this confidence or more get their edits, which takes longer than finding them. */
  editsFrom?: Confidence | undefined;
  /** Whether the report shows each edit, and the lines around each place. */
  isDetailed: boolean;
  /** What becomes of disable comments. `audited` reports those that silence nothing. */
  comments: 'honoured' | 'audited' | 'ignored';
  isForCache: boolean;
  /** Whether a file that has nothing of React is parsed too, as it is once an analysis has needed it. */
  parsesAll?: boolean;
  overlay?: Overlay | undefined;
  /** Finds all that any threshold or option would, to tell whether an entry of a baseline is gone. */
  isThorough?: boolean;
}

interface Analysis {
  found: Found[];
  /** The comments that silence nothing. */
  unused: Message[];
  hints: string[];
  unresolved: string[];
}

const NOTHING: Analysis = { found: [], unused: [], hints: [], unresolved: [] };

/** Checks files one at a time. Each thread has one. */
export class Checker {
  readonly project: Project;
  private readonly selection: RuleSelection;

  constructor(readonly job: Job) {
    this.project = new Project({
      rules: RULES,
      config: job.config,
      overlay: job.overlay,
      tracksProvenance: job.isForCache,
    });
    this.selection = new RuleSelection(job.preset, job.rules, job.only);
  }

  /**
   * `bytes` stands in for the file's content, and `problems` are those that get their edits, whatever the job says.
   * Whatever is wrong with the file ends up in its result.
   */
  check(path: string, bytes?: Uint8Array, problems?: string[]): FileResult {
    let text = '';
    try {
      if (!bytes) this.project.noteRead(path);
      if (this.isLeftAlone(path)) return { filePath: path, messages: [], skipped: 'test or story' };
      const source = bytes ? decodeSource(path, Buffer.from(bytes)) : readSource(path, this.project.facts.disk);
      if (!source) return { filePath: path, messages: [], skipped: 'minified' };
      text = source.text;

      return this.checkSource(path, source, problems);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const read = error instanceof UnfitSource ? error.text : text;
      if (error instanceof FileError && read && !this.mustParse(path, read)) return { filePath: path, messages: [] };
      return failure(
        path,
        failureText(error),
        new Lines(text).positionOf(error instanceof FileError ? error.offset : 0),
      );
    } finally {
      this.project.trim();
    }
  }

  rulesFor(path: string, inline?: Record<string, RuleEntry>): ActiveRule[] {
    return this.selection.rulesFor(path, this.project.facts.configs.at(dirname(path)), inline);
  }

  thresholdFor(path: string, { options }: ActiveRule): Confidence {
    return this.job.minConfidence ?? thresholdOf(this.project.facts.configs.at(dirname(path))?.settings ?? {}, options);
  }

  private mustParse(path: string, text: string): boolean {
    return this.job.parsesAll === true || (mentionsReact(path, text) && !isBundleWithoutReact(path, text));
  }

  /** The recommended rules find nothing in a test or story, so with only those it is not even read. */
  private isLeftAlone(path: string): boolean {
    if (!isTestFile(path, this.project)) return false;
    if (this.job.isForCache) this.project.ask(path, ['config', dirname(path)]);
    return this.job.comments !== 'audited' && this.rulesFor(path).every(({ rule }) => rule.recommended !== 'off');
  }

  private checkSource(filePath: string, original: Decoded, problems: string[] | undefined): FileResult {
    const { project, job } = this;
    const folder = dirname(filePath);
    if (job.isForCache) project.ask(filePath, ['config', folder]);
    project.lookUps = {};
    project.unread.clear();
    const analyze = (text: string): Found[] => this.analyze(filePath, text).found;
    const fix = job.fix && fixText(original.text, job.fix, analyze, project, job.places?.get(filePath));
    const {
      found,
      unused,
      hints,
      unresolved: missed,
    } = fix ? { ...NOTHING, found: fix.found } : this.analyze(filePath, original.text);
    const wanted = problems ?? (job.editsFrom ? problemsFrom(job.editsFrom, found) : []);
    const edits = editsOfProblems(found, wanted, project, job.isDetailed ? analyze : undefined);
    const messages = found.map((one) => toMessage(one, edits.get(one), job.isDetailed));

    const result: FileResult = { filePath, messages: [...messages, ...unused].sort((a, b) => a.at.line - b.at.line) };
    const unresolved = missed.filter((specifier) => seemsOwnCode(project.facts.disk, folder, specifier));

    if (Object.keys(project.lookUps).length > 0) result.lookUps = project.lookUps;
    if (wanted.length > 0) result.triedProblems = wanted;
    if (hints.length > 0) result.hints = hints;
    if (project.unread.size > 0) result.unread = [...project.unread];
    if (unresolved.length > 0) result.unresolved = unresolved.sort(compareText);
    if (fix && fix.text !== original.text) result.fixed = { original, text: fix.text };
    if (fix && fix.wishes.length > 0) result.wishes = fix.wishes;
    return result;
  }

  analyze(path: string, text: string): Analysis {
    const { project, job } = this;
    const settings = project.facts.configs.at(dirname(path))?.settings ?? {};
    const opened = job.comments !== 'ignored' && mentionsDirectives(text) ? project.open(path, text) : undefined;
    const chosen = this.rulesFor(path, opened && inlineLevels(opened.comments));
    const active = job.isThorough ? chosen.map((one) => ({ ...one, options: everyOptionOf(one.rule) })) : chosen;
    const applies = ruleFilterFor(path, text, settings, project);
    const rules = active.filter(({ rule }) => applies(rule));
    if (rules.length === 0 && !opened) {
      if (this.mustParse(path, text)) checkSyntax(path, text);
      return NOTHING;
    }

    const { file, comments } = opened ?? project.open(path, text);
    const all = rules.flatMap((one) =>
      findingsOf(one.rule, file, new Judge(this.thresholdFor(path, one)), one.options).map((finding) => ({
        finding,
        active: one,
      })),
    );
    const unresolved = [...(project.unresolved.get(file) ?? [])];
    if (all.length === 0 && !opened) return { ...NOTHING, unresolved };
    const directives = new Directives(job.comments === 'ignored' ? [] : comments, file.lines);
    const found = all
      .filter(({ finding, active: { rule } }) => !isSilenced(rule, finding, directives, project))
      .sort((a, b) => a.finding.at.span.start - b.finding.at.span.start);
    // A rule that is off here may be on in another host.
    const isOff = (id: string): boolean =>
      RULES.some((rule) => ruleIdOf(rule) === id) && !active.some(({ rule }) => ruleIdOf(rule) === id);
    if (job.comments === 'audited' && opened) for (const one of rules) useCommentsOnDoubts(one, file, directives);
    const unused = job.comments === 'audited' ? directives.unused().filter(({ ruleId }) => !isOff(ruleId)) : [];
    const hints = faultyDirectives(
      opened?.comments ?? [],
      RULES.map(({ name }) => name),
    ).map(({ comment, hint }) => `${file.lines.positionOf(comment.start).line}: ${hint}`);
    return { found, hints, unresolved, unused: unused.map((directive) => unusedDirectiveMessage(directive, file)) };
  }
}

/** A comment on what is `low` or not checked is still of use: under another threshold, or for the callers of a hook. */
function useCommentsOnDoubts({ rule, options }: ActiveRule, file: SourceFile, directives: Directives): void {
  const onVerdict = ({ node, frame }: Site, { level }: Verdict): void => {
    if (level !== 'ruled out' && frame.file === file) directives.silences(ruleIdOf(rule), startOf(node));
  };
  findingsOf(rule, file, new Judge('low', { onVerdict }), options);
}
