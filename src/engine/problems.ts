import { startOf } from '../syntax/ast.ts';
import { Directives, mentionsDirectives } from './directives.ts';
import { ruleIdOf } from './presets.ts';
import { Project } from './project.ts';
import type { Finding, Rule } from './rule.ts';

/** The same for the findings of one problem, and for no other finding of their file. */
export function problemOf(rule: Rule, { at, problem }: Finding): string {
  const { line, column } = at.file.lines.positionOf(problem ? startOf(problem.cause) : at.span.start);
  return `${line}:${column}:${(problem ? rulesOfProblem(rule).sort() : [rule.name])[0]}`;
}

const rulesOfProblem = ({ name, sharesProblemsWith: other }: Rule): string[] => (other ? [name, other] : [name]);

/** Whether a comment silences the finding: at its own line, for its whole problem, or in the hook that freezes it. */
export function isSilenced(rule: Rule, finding: Finding, directives: Directives, project: Project): boolean {
  const { at, problem, frozenAt } = finding;
  if (directives.silences(ruleIdOf(rule), at.span.start)) return true;
  const { commentAt } = problem ?? {};
  if (
    commentAt &&
    rulesOfProblem(rule).some((name) => directives.ignoresProblem(ruleIdOf({ name }), startOf(commentAt)))
  )
    return true;
  if (!frozenAt?.standsForCallers || !mentionsDirectives(frozenAt.file.text)) return false;
  const { file, span } = frozenAt;
  return new Directives(project.open(file.path, file.text).comments, file.lines).silences(ruleIdOf(rule), span.start);
}
