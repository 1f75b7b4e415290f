import { dirname } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { cached } from '../../collections.ts';
import { checkedRepairsOf } from '../../engine/checked-repairs.ts';
import { activeRules, ruleIdOf, type ActiveRule } from '../../engine/presets.ts';
import { Project } from '../../engine/project.ts';
import { allFindingsOf, appliesTo } from '../../engine/rule.ts';
import { FileError, UsageError, causeOf } from '../../errors.ts';
import type { ConfigFile, Level, Preset } from '../../project/config.ts';
import { decodeSource, readSource } from '../../project/read-source.ts';
import type { Decoded } from '../../syntax/encoding.ts';
import { Lines } from '../../syntax/lines.ts';
import { checkSyntax } from '../../syntax/parse.ts';
import { Directives } from '../gate/directives.ts';
import { failure, type FileResult } from '../results.ts';
import { fixText } from './fix-text.ts';
import { isReported, toMessage, type Found } from './messages.ts';

/** Working out an edit reads its whole component, so doing it for every finding of a huge file would be quadratic. */
const MAX_REPAIRS_SHOWN = 50;

/** How to check. Plain data, as workers get a copy. */
export interface Job {
  config: ConfigFile | undefined;
  preset: Preset | undefined;
  rules: Record<string, Level>;
  fix: 'safe' | 'unsafe' | undefined;
  /** Whether the report names the edit on offer, which takes working it out. */
  showsRepairs: boolean;
  isForCache: boolean;
  /** Whether files that cannot have a finding are parsed all the same, to report their syntax errors. */
  checksAllSyntax: boolean;
}

/** Checks files one at a time. Each thread has one. */
export class Checker {
  readonly project: Project;
  private readonly rulesByConfig = new Map<ConfigFile | undefined, ActiveRule[]>();

  constructor(private readonly job: Job) {
    this.project = new Project({ rules: RULES, config: job.config, tracksProvenance: job.isForCache });
  }

  /** `bytes` stands in for the file's content. Whatever is wrong with the file ends up in its result. */
  check(path: string, bytes?: Buffer): FileResult {
    let text = '';
    try {
      if (!bytes) this.project.noteRead(path);
      const source = bytes ? decodeSource(path, bytes) : readSource(path);
      if (!source) return { filePath: path, messages: [], isMinified: true };
      text = source.text;

      return this.checkSource(path, source);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      if (error instanceof FileError) return failure(path, error.message, new Lines(text).positionOf(error.offset));
      if (error instanceof RangeError) return failure(path, 'The code is too deeply nested or chained to analyse');
      return failure(path, `The analysis failed, which is a bug in hook-pitfalls: ${causeOf(error)}`);
    } finally {
      this.project.trim();
    }
  }

  rulesFor(path: string): ActiveRule[] {
    return this.rulesOf(this.project.facts.configs.at(dirname(path)));
  }

  private rulesOf(stored: ConfigFile | undefined): ActiveRule[] {
    return cached(this.rulesByConfig, stored, () =>
      activeRules(RULES, this.job.preset ?? stored?.config.preset ?? 'recommended', [
        stored?.config.rules ?? {},
        this.job.rules,
      ]),
    );
  }

  private checkSource(filePath: string, original: Decoded): FileResult {
    const { fix, showsRepairs } = this.job;
    const folder = dirname(filePath);
    if (this.job.isForCache) this.project.ask(filePath, ['config', folder]);
    this.project.lookUps = {};
    const analyse = (text: string): Found[] => this.analyse(filePath, text, this.project.facts.configs.at(folder));
    const { text, found, count, wishes } = fix
      ? fixText(original.text, fix, analyse, this.project)
      : { text: '', found: analyse(original.text), count: 0, wishes: [] };
    const messages = found.filter(isReported).map(({ finding, active }, index) => {
      const [first] =
        showsRepairs && index < MAX_REPAIRS_SHOWN ? checkedRepairsOf(active.rule, finding, this.project) : [];
      return toMessage(finding, active, first);
    });
    const result: FileResult = { filePath, messages };
    if (found.length > messages.length) result.heldBack = found.length - messages.length;
    if (Object.keys(this.project.lookUps).length > 0) result.lookUps = this.project.lookUps;
    if (count > 0) result.fixed = { original, text, count };
    if (wishes.length > 0) result.wishes = wishes;
    return result;
  }

  private analyse(path: string, text: string, stored: ConfigFile | undefined): Found[] {
    const settings = stored?.config ?? {};
    const rules = this.rulesOf(stored).filter(({ rule }) => appliesTo(rule, path, text, settings, this.project));
    if (rules.length === 0) {
      if (this.job.checksAllSyntax) checkSyntax(path, text);
      return [];
    }
    const { file, comments } = this.project.open(path, text);
    const found = rules.flatMap((active) =>
      allFindingsOf(active.rule, file, active.options).map((finding) => ({ finding, active })),
    );
    if (found.length === 0) return found;
    const directives = new Directives(comments, file.lines);
    return found
      .filter(({ finding, active }) => !directives.silences(ruleIdOf(active.rule), finding.at.span.start))
      .sort((a, b) => a.finding.at.span.start - b.finding.at.span.start);
  }
}
