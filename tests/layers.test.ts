import { ESLint } from 'eslint';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { groupBy } from '../src/collections.ts';
import { ROOT } from './support/workspace.ts';

const eslint = new ESLint({ cwd: ROOT });

it.each([
  ['src/syntax/a.ts', "export * from '../project/disk.ts';", ['no-restricted-imports']],
  ['src/model/react/a.ts', "export type * from '../change/renewal.ts';", ['no-restricted-imports']],
  ['src/engine/a.ts', "export * from '../../rules/index.ts';", ['no-restricted-imports']],
  ['rules/no-a/a.ts', "export * from '../no-b/b.ts';", ['no-restricted-imports']],
  ['src/model/react/a.ts', 'export const a = /drag/;', ['no-restricted-syntax']],
  ['rules/no-a/a.ts', 'export const a = file.text;', ['no-restricted-properties']],
  ['src/model/change/a.ts', "export * from '../react/state.ts';", []],
])('the linter judges %s: %s', async (filePath, code, expected) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(expected);
});

it('no folder holds more than fifteen source files', () => {
  const files = ['src', 'rules'].flatMap((top) =>
    fs
      .readdirSync(join(ROOT, top), { recursive: true })
      .flatMap((name) => (name.endsWith('.ts') ? join(top, name) : [])),
  );
  expect([...groupBy(files, dirname)].filter(([, inside]) => inside.length > 15)).toEqual([]);
});
