import typescriptParser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Checker } from '../../src/cli/run/checker.ts';
import { fullText } from '../../src/cli/results.ts';
import { configIn } from '../../src/project/config-files.ts';
import plugin from '../../src/plugin/index.ts';

/** A folder with no manifest or config file of ours above it. */
export const NOWHERE = join(tmpdir(), 'hook-pitfalls-nowhere');

export function lint(
  code,
  { rules, filename = 'Example.tsx', settings = {}, parser = typescriptParser, cwd = NOWHERE, extra = {} } = {},
) {
  const config = {
    files: ['**/*.{js,jsx,ts,tsx}'],
    plugins: { 'hook-pitfalls': plugin },
    languageOptions: { ...(parser && { parser }), parserOptions: { ecmaFeatures: { jsx: true } } },
    linterOptions: { reportUnusedDisableDirectives: 'off' },
    settings: { 'hook-pitfalls': settings, ...extra },
    rules: rules ?? plugin.configs.recommended.rules,
  };
  return new Linter({ cwd })
    .verify(code, [config], filename)
    .filter(({ ruleId, fatal }) => fatal || ruleId?.startsWith('hook-pitfalls/'));
}

/** The CLI's engine, in this process. */
export function check(code, { filename = 'Example.tsx', config = {}, fix } = {}) {
  const job = {
    config: configIn(NOWHERE, config),
    preset: undefined,
    rules: {},
    fix,
    repairs: 'named',
    comments: 'honoured',
  };
  return new Checker(job).check(join(NOWHERE, filename), Buffer.from(code));
}

/** What the two faces must agree on. */
export const essentials = ({ ruleId, severity, message, line, column, endLine, endColumn }) => ({
  ruleId,
  severity,
  message,
  line,
  column,
  endLine,
  endColumn,
});

export const essentialsOf = (result) =>
  result.messages.map((message) =>
    essentials({
      ruleId: `hook-pitfalls/${message.rule}`,
      severity: message.level === 'error' ? 2 : 1,
      message: fullText(message),
      ...message.at,
    }),
  );

export const applyFix = (code, { range, text }) => code.slice(0, range[0]) + text + code.slice(range[1]);
