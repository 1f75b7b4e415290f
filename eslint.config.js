import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the top down. Code imports from its own layer and from those below it. */
const LAYERS = [
  'src/cli',
  'src/plugin',
  'rules',
  'src/reasons',
  'src/engine',
  'src/edits',
  'src/model/resources',
  'src/model/change',
  'src/model/time',
  'src/model/react',
  'src/model/values',
  'src/project',
  'src/syntax',
  'src/libraries',
];

function importsOnlyBelow(files, above, ...more) {
  const folders = above.map((layer) => layer.split('/').at(-1));
  const upwards = {
    regex: `^\\.(?:.*/)?(?:${folders.join('|')})/`,
    message: 'Imports point down: see ARCHITECTURE.md.',
  };
  return {
    files: [files],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [upwards, ...more] }] },
  };
}

const ASK_THE_TREE = 'Ask the tree, not the text. A guess from a name belongs in src/libraries/conventions.ts.';

export default defineConfig(
  globalIgnores(['**/dist', 'fixtures']),
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'rules/**/*.ts', 'editors/*/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importsOnlyBelow('src/cli/**/*.ts', ['src/plugin']),
  LAYERS.slice(1).map((layer, index) => importsOnlyBelow(`${layer}/**/*.ts`, LAYERS.slice(0, index + 1))),
  importsOnlyBelow('src/*.ts', LAYERS),
  importsOnlyBelow('rules/*/**/*.ts', ['src/cli', 'src/plugin'], {
    regex: '^(?:\\.\\./)+no-',
    message: 'What two rules need belongs in src/model/, src/reasons/ or src/edits/.',
  }),
  {
    files: ['src/{model,reasons}/**/*.ts', 'rules/*/**/*.ts'],
    ignores: ['**/{*.test,filter,rule,source-file}.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Literal[regex], NewExpression[callee.name="RegExp"]', message: ASK_THE_TREE },
      ],
    },
  },
  {
    // Repairs copy text, but they too decide by the tree.
    files: ['src/{model,reasons}/**/*.ts', 'rules/*/**/*.ts'],
    ignores: ['**/{*.test,filter,rule,source-file,repair*}.ts', '**/repairs/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['text', 'textOf'].map((property) => ({ property, message: ASK_THE_TREE })),
      ],
    },
  },
  { files: ['src/plugin/*.ts', 'rules/**/*.ts'], extends: [eslintPlugin.configs.recommended] },
  { files: ['bin/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
