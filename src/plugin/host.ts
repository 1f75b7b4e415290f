import type { Rule as ESLintRule } from 'eslint';
import { resolve } from 'node:path';
import { cached } from '../collections.ts';
import { NAMESPACE } from '../engine/rule.ts';
import { SourceFile } from '../model/source-file.ts';
import { fieldOf } from '../project/disk.ts';
import { Project } from '../project/project.ts';
import { SETTINGS_FIELDS, recordOf, validate } from '../project/settings.ts';
import type { TSESTree } from '../syntax/ast.ts';
import { NestingError } from '../syntax/outline.ts';

// State that outlives one lint. An editor keeps this module loaded for days.

/** A batch run looks at manifests and for new files this often; an editor does so at every lint. */
const FULL_REFRESH_MS = 2000;

const bySettings = new WeakMap<object, Project>();
const projects = new Map<string, Project>();
const files = new WeakMap<object, SourceFile | undefined>();
const rounds = new WeakMap<Project, { startedAt: number; linted: Set<string> }>();

/** Throws if the settings are not valid. */
export function projectFor({ settings }: ESLintRule.RuleContext): Project {
  return cached(bySettings, settings, () => {
    const own = settings[NAMESPACE] ?? {};
    validate(recordOf(SETTINGS_FIELDS), own, `settings["${NAMESPACE}"]`);
    const extra = fieldOf(settings, 'react-hooks', 'additionalEffectHooks');
    const additionalEffectHooks = typeof extra === 'string' && extra ? new RegExp(extra) : undefined;
    return cached(
      projects,
      JSON.stringify([own, extra]),
      () => new Project({ settings: { ...own, additionalEffectHooks } }),
    );
  });
}

/** One model for each lint, shared by all the rules. Undefined for a file past the nesting limit. */
export function sourceFileFor(context: ESLintRule.RuleContext, project: Project): SourceFile | undefined {
  const { ast, text } = context.sourceCode;
  return cached(files, ast, () => {
    const path = resolve(context.cwd, context.filename);
    project.refresh(startsNewRound(project, path));
    try {
      return new SourceFile(path, text, ast as unknown as TSESTree.Program, project);
    } catch (error) {
      if (error instanceof NestingError) return undefined;
      throw error;
    }
  });
}

/** A batch run lints each file once and without pause, so anything else is an editor or a watcher. */
function startsNewRound(project: Project, path: string): boolean {
  const round = rounds.get(project);
  const isNew = !round || round.linted.has(path) || performance.now() - round.startedAt > FULL_REFRESH_MS;
  if (isNew) rounds.set(project, { startedAt: performance.now(), linted: new Set([path]) });
  else round.linted.add(path);
  return isNew;
}
