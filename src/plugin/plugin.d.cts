import type { Linter, Rule } from 'eslint';

interface LegacyPreset {
  plugins: string[];
  rules: Linter.RulesRecord;
}

declare const plugin: {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: {
    recommended: Linter.Config;
    strict: Linter.Config;
    'legacy-recommended': LegacyPreset;
    'legacy-strict': LegacyPreset;
  };
};

export = plugin;
