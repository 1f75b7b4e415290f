import type { Rule as ESLintRule } from 'eslint';
import type { Repair } from '../edits/edits.ts';
import { AcceptedFindings } from '../engine/baseline/accepted.ts';
import { identityOf } from '../engine/baseline/identity.ts';
import { checkedRepairsOf } from '../engine/checked-repairs.ts';
import { isSilenced } from '../engine/problems.ts';
import { findingsOf, thresholdOf, withConfidence, type Finding, type Rule } from '../engine/rule.ts';
import { Judge } from '../engine/verdict.ts';
import { UsageError, failureText } from '../errors.ts';
import { NAMESPACE, rulePageUrl } from '../package-info.ts';
import type { RuleOptions } from '../project/config.ts';
import { directivesFor, lintOf, sourceFileFor } from './host.ts';

export function toESLintRule(rule: Rule): ESLintRule.RuleModule {
  const messages = Object.fromEntries(
    Object.entries(rule.messages).map(([id, { problem, remedy }]) => [
      id,
      withConfidence(`${problem} ${remedy}`, '{{confidence}}'),
    ]),
  );
  const properties = Object.fromEntries(
    Object.keys(rule.options ?? {}).map((option) => [option, { type: 'boolean' as const }]),
  );
  return {
    meta: {
      type: 'problem',
      docs: {
        description: rule.description,
        recommended: rule.recommended !== 'off',
        url: rulePageUrl(rule.name).href,
      },
      messages: { ...messages, failure: '{{failure}}.', ...(rule.repairs && { repair: '{{description}}' }) },
      schema: [{ type: 'object', properties, additionalProperties: false }],
      defaultOptions: rule.options ? [rule.options] : [],
      hasSuggestions: rule.repairs !== undefined,
      ...(rule.repairs === 'fixes' && { fixable: 'code' }),
    },
    create(context) {
      if (!lintOf(context).applies(rule)) return {};
      return {
        Program(): void {
          try {
            check(context, rule);
          } catch (error) {
            if (error instanceof UsageError) throw error;
            if (!failed.has(context.sourceCode))
              context.report({
                loc: { line: 1, column: 0 },
                messageId: 'failure',
                data: { failure: failureText(error) },
              });
            failed.add(context.sourceCode);
          }
        },
      };
    },
  };
}

/** A fault in the analysis costs its file one message, however many rules meet it. */
const failed = new WeakSet<object>();

const accepted = new AcceptedFindings((problem) => process.emitWarning(problem, NAMESPACE));

function check(context: ESLintRule.RuleContext, rule: Rule): void {
  const { project, path, settings } = lintOf(context);
  const file = sourceFileFor(context, path, project);
  const options = context.options[0] as RuleOptions | undefined;
  const found = findingsOf(rule, file, new Judge(thresholdOf(settings, options)), options).filter(
    (finding) => !isSilenced(rule, finding, directivesFor(context, file), project),
  );
  for (const finding of accepted.newAmong(found, path, project, (one) => ({
    rule: rule.name,
    identity: identityOf(one),
  }))) {
    report(
      context,
      finding,
      [...checkedRepairsOf(rule, finding, project)].filter(({ elsewhere }) => !elsewhere),
    );
  }
}

function report(context: ESLintRule.RuleContext, finding: Finding, repairs: Repair[]): void {
  const { sourceCode } = context;
  const { start, end } = finding.at.span;

  const fixWith =
    ({ edits }: Repair): ESLintRule.ReportFixer =>
    (fixer) =>
      edits.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text));
  const safe = repairs.find((repair) => repair.isSafe);
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId: finding.messageId,
    data: { ...finding.data, confidence: finding.verdict.level },
    fix: safe && fixWith(safe),
    suggest: repairs.map((repair) => ({
      messageId: 'repair',
      data: { description: repair.description },
      fix: fixWith(repair),
    })),
  });
}
