import type { ESLint, Linter } from 'eslint';
import { RULES } from '../../rules/index.ts';
import { presetEntry, ruleIdOf } from '../engine/presets.ts';
import { NAMESPACE, PACKAGE_NAME, PACKAGE_VERSION } from '../package-info.ts';
import { PRESETS, type Preset } from '../project/config.ts';
import { toESLintRule } from './eslint-rule.ts';

function rulesOf(preset: Preset): Linter.RulesRecord {
  const entries = RULES.map((rule) => [ruleIdOf(rule), presetEntry(rule, preset)] as const);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== 'off'));
}

const configs: NonNullable<ESLint.Plugin['configs']> = {};

const plugin: ESLint.Plugin = {
  meta: { name: PACKAGE_NAME, version: PACKAGE_VERSION, namespace: NAMESPACE },
  rules: Object.fromEntries(RULES.map((rule) => [rule.name, toESLintRule(rule)])),
  configs,
};

for (const preset of PRESETS) {
  configs[preset] = { name: `${NAMESPACE}/${preset}`, plugins: { [NAMESPACE]: plugin }, rules: rulesOf(preset) };
  configs[`legacy-${preset}`] = { plugins: [NAMESPACE], rules: rulesOf(preset) };
}

export default plugin;
