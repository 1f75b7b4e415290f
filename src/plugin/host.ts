import type { Rule as ESLintRule } from 'eslint';
import { dirname, resolve } from 'node:path';
import { RULES } from '../../rules/index.ts';
import { cached } from '../collections.ts';
import { Directives } from '../engine/directives.ts';
import { Project } from '../engine/project.ts';
import { ruleFilterFor, type Rule } from '../engine/rule.ts';
import { SourceFile } from '../model/values/source-file.ts';
import { NAMESPACE } from '../package-info.ts';
import { fieldOf } from '../project/disk.ts';
import { brokenManifests } from '../project/manifests.ts';
import { SETTINGS_FIELDS, recordOf, validate, type Settings } from '../project/settings.ts';
import type { TSESTree } from '../syntax/ast.ts';

// State that outlives one lint. An editor keeps this module loaded for days.

/** After a pause this long, manifests are read again and new files are looked for. */
const PAUSE_MS = 1000;
/** While one file is being edited, that is done only this often. Edits to the files that it needs are seen at once. */
const TYPING_MS = 10_000;

const bySettings = new WeakMap<object, Project>();
const projects = new Map<string, Project>();
const files = new WeakMap<object, SourceFile>();
const rounds = new WeakMap<Project, Round>();

/** The lints that share one look at the disk. */
interface Round {
  startedAt: number;
  linted: Set<string>;
  last: { at: number; path: string; text: string };
}

interface Lint {
  project: Project;
  path: string;
  settings: Settings;
  applies: (rule: Rule) => boolean;
}

const lints = new WeakMap<object, Lint>();

/** What all the rules share while one file is linted. Throws if the settings or the config file are not valid. */
export function lintOf(context: ESLintRule.RuleContext): Lint {
  return cached(lints, context.sourceCode, () => {
    const project = projectFor(context);
    const path = resolve(context.cwd, context.filename);
    project.refresh(startsNewRound(project, path, context.sourceCode.text));
    const settings = project.settingsOf({ path });
    return { project, path, settings, applies: ruleFilterFor(path, context.sourceCode.text, settings, project) };
  });
}

function projectFor({ settings }: ESLintRule.RuleContext): Project {
  return cached(bySettings, settings, () => {
    const own = settings[NAMESPACE] ?? {};
    validate(recordOf(SETTINGS_FIELDS), own, `settings["${NAMESPACE}"]`);
    const extra = fieldOf(settings, 'react-hooks', 'additionalEffectHooks');
    const additionalEffectHooks = typeof extra === 'string' && extra ? new RegExp(extra) : undefined;
    return cached(
      projects,
      JSON.stringify([own, extra]),
      () => new Project({ rules: RULES, settings: { ...own, additionalEffectHooks }, tracksProvenance: true }),
    );
  });
}

/** One model for each lint, shared by all the rules. Throws for a file past the nesting limit. */
export function sourceFileFor({ sourceCode }: ESLintRule.RuleContext, path: string, project: Project): SourceFile {
  return cached(files, sourceCode, () => {
    warnOfBrokenManifests(project, path);
    return new SourceFile(path, sourceCode.text, sourceCode.ast as unknown as TSESTree.Program, project);
  });
}

/** A batch run lints each file once and without pause, so anything else is an editor or a watcher. */
function startsNewRound(project: Project, path: string, text: string): boolean {
  const at = performance.now();
  const round = rounds.get(project);
  const isTyping = round?.last.path === path && round.last.text !== text && at - round.startedAt < TYPING_MS;
  const goesOn = round && (isTyping || (!round.linted.has(path) && at - round.last.at <= PAUSE_MS));
  const { startedAt, linted } = goesOn ? round : { startedAt: at, linted: new Set<string>() };
  rounds.set(project, { startedAt, linted: linted.add(path), last: { at, path, text } });
  return !goesOn;
}

const directives = new WeakMap<SourceFile, Directives>();

/** The comments that the host does not know. oxlint applies ESLint's as well as its own. */
export function directivesFor({ sourceCode, languageOptions }: ESLintRule.RuleContext, file: SourceFile): Directives {
  return cached(directives, file, () => {
    const comments = sourceCode
      .getAllComments()
      .map(({ type, value, range: [start, end] = [0, 0] }) => ({ type, value, start, end }));
    return new Directives(
      comments,
      file.lines,
      fieldOf(languageOptions, 'parser', 'name') === 'oxlint' ? ['eslint', 'oxlint'] : ['eslint'],
    );
  });
}

const warnedOf = new Set<string>();

/** A rule can report only in the file being linted, so a broken manifest is a warning of the process. */
function warnOfBrokenManifests({ facts }: Project, path: string): void {
  for (const [manifest, problem] of brokenManifests(facts.disk, [dirname(path)])) {
    if (!warnedOf.has(manifest)) process.emitWarning(`${manifest}: ${problem}.`, NAMESPACE);
    warnedOf.add(manifest);
  }
}
