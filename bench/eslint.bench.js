import parser from '@typescript-eslint/parser';

async function withRules(name, rules) {
  const { default: plugin } = await import(name);
  return { plugins: { peer: plugin }, rules: Object.fromEntries(rules.map((rule) => [`peer/${rule}`, 'warn'])) };
}

// Each peer runs the rules that come closest to ours, not its whole preset.
const SETUPS = {
  none: () => ({}),
  idle: () => ({
    plugins: { idle: { rules: { rule: { create: () => ({ Program() {} }) } } } },
    rules: { 'idle/rule': 'warn' },
  }),
  ours: async () => (await import('eslint-plugin-hook-pitfalls')).default.configs.recommended,
  'react-hooks': () => withRules('eslint-plugin-react-hooks', ['exhaustive-deps', 'refs']),
  'eslint-react': () =>
    withRules('@eslint-react/eslint-plugin', [
      'exhaustive-deps',
      'refs',
      'no-unstable-context-value',
      'web-api-no-leaked-event-listener',
      'web-api-no-leaked-interval',
    ]),
};

export default [
  { files: ['**/*.{js,jsx,ts,tsx}'], languageOptions: { parser }, linterOptions: { noInlineConfig: true } },
  await SETUPS[process.env.BENCH_SETUP](),
];
