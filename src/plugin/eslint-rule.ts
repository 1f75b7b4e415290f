import type { Rule as ESLintRule } from 'eslint';
import type { Repair } from '../edits/edits.ts';
import { checkedRepairsOf } from '../engine/checked-repairs.ts';
import { ruleIdOf } from '../engine/presets.ts';
import { appliesTo, findingsOf, type Finding, type Rule } from '../engine/rule.ts';
import { rulePageUrl } from '../package-info.ts';
import type { RuleOptions } from '../project/config.ts';
import { directivesFor, lintOf, sourceFileFor } from './host.ts';

export function toESLintRule(rule: Rule): ESLintRule.RuleModule {
  const messages = Object.fromEntries(
    Object.entries(rule.messages).map(([id, { problem, remedy }]) => [id, `${problem} ${remedy}`]),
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
      messages: rule.repairs ? { ...messages, repair: '{{description}}' } : messages,
      schema: rule.options ? [{ type: 'object', properties, additionalProperties: false }] : [],
      defaultOptions: rule.options ? [rule.options] : [],
      hasSuggestions: rule.repairs !== undefined,
      ...(rule.repairs === 'fixes' && { fixable: 'code' }),
    },
    create(context) {
      const { project, path, settings } = lintOf(context);
      if (!appliesTo(rule, path, context.sourceCode.text, settings, project)) return {};
      return {
        Program(): void {
          const file = sourceFileFor(context, path, project);
          const options = context.options[0] as RuleOptions | undefined;
          const found = file ? findingsOf(rule, file, options) : [];
          for (const finding of found.filter(
            ({ at }) => !directivesFor(context, at.file).silences(ruleIdOf(rule), at.span.start),
          ))
            report(
              context,
              finding,
              [...checkedRepairsOf(rule, finding, project)].filter(({ elsewhere }) => !elsewhere),
            );
        },
      };
    },
  };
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
    data: finding.data,
    fix: safe && fixWith(safe),
    suggest: repairs.map((repair) => ({
      messageId: 'repair',
      data: { description: repair.description },
      fix: fixWith(repair),
    })),
  });
}
