import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { ROOT, workspace } from '../support/workspace.ts';

/** What `npm run` sets describes this repository, not the project under test. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_local_prefix)|^NODE_PATH$/.test(name),
  ),
);

/** A user's project outside the checkout, holding the demo app, with our package and some others installed. */
export function consumer(packages, files = {}, ours = inject('tarball')) {
  const project = workspace({ 'package.json': { name: 'consumer', private: true }, ...files });
  fs.cpSync(join(ROOT, 'fixtures/demo/src'), project.path('src'), { recursive: true });
  const exec = (command, ...args) => spawnSync(command, args, { cwd: project.root, encoding: 'utf8', env });
  const install = exec(
    'npm',
    'install',
    '--save-dev',
    '--strict-peer-deps',
    '--prefer-offline',
    '--no-audit',
    ours,
    ...packages,
  );
  expect(install.status, install.stderr).toBe(0);
  return { ...project, exec, npx: (...args) => exec('npx', '--no', '--', ...args) };
}

export const DEMO_FINDINGS = [
  'src/components/NoteSaver.tsx:8:45 no-stale-closure',
  'src/context/CourierContext.tsx:7:35 no-unstable-context-value',
  'src/hooks/useSyncOnResume.ts:7:5 no-leaked-subscription',
  'src/screens/RouteScreen.tsx:8:3 no-async-effect',
  'src/screens/RouteScreen.tsx:14:18 no-removed-listener-api',
  'src/screens/ScanScreen.tsx:10:14 no-ref-in-render',
  'src/screens/ShiftScreen.tsx:10:48 no-stale-closure',
];

export const FLAT_CONFIG = `import parser from '@typescript-eslint/parser';
import hookPitfalls from 'eslint-plugin-hook-pitfalls';
export default [{ files: ['**/*.{ts,tsx}'], languageOptions: { parser } }, hookPitfalls.configs.recommended];`;

export const ESLINT_10 = ['eslint@10.17.0', '@typescript-eslint/parser@8.76.0', 'typescript@6.0'];
