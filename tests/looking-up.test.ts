import fs from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { essentials, lint } from './support/lint.ts';
import { LEAKY, workspace } from './support/workspace.ts';

const METER = `import { useEffect } from 'react';
export default function Meter({ rate, unit }) {
  useEffect(() => bus.subscribe(() => bill(rate, unit)), []);
  return null;
}`;

const caller = (top, use = '<Meter rate={rate} unit="kWh" />') => `import { lazy, useState } from 'react';
${top}
export function Panel() {
  const [rate, setRate] = useState(1);
  return <b onClick={() => setRate(2)}>${use}</b>;
}`;

const DIRECT = "import Meter from './ui/Meter';";
const CHANGING = caller(DIRECT);
const CONSTANT = caller(DIRECT, '<Meter rate={1} />');
const FINDING = ['ui/Meter.tsx:3:44 no-stale-closure'];

const app = (files) => workspace({ 'package.json': { name: 'app', private: true }, 'ui/Meter.tsx': METER, ...files });
const inEslint = (project) => lint(METER, { cwd: project.root, filename: 'ui/Meter.tsx' });

describe('a changing caller is found', () => {
  it.each([
    ['directly', { 'Panel.tsx': CHANGING }],
    [
      'through barrels that rename it',
      {
        'ui/index.ts': "export { default as Gauge } from './Meter';",
        'kit.ts': "export * from './ui';",
        'Panel.tsx': caller("import { Gauge as Meter } from './kit';"),
      },
    ],
    ['through a namespace', { 'Panel.tsx': caller("import * as ui from './ui/Meter';", '<ui.default rate={rate} />') }],
    ['through lazy', { 'Panel.tsx': caller("const Meter = lazy(() => import('./ui/Meter'));") }],
    ['through require', { 'Panel.tsx': caller("const Meter = require('./ui/Meter').default;") }],
    ['through an alias that no config shows', { 'Panel.tsx': caller("import Meter from '~/ui/Meter';") }],
  ])('%s, whichever files are checked and by either face', async (_, files) => {
    const project = app(files);
    expect(await project.findings()).toEqual(FINDING);
    const [{ messages }] = await project.json('ui/Meter.tsx');
    expect(messages).toMatchObject([{ message: expect.stringContaining('`setRate` runs (Panel.tsx:5)') }]);
    expect(inEslint(project).map(essentials)).toEqual(messages.map(essentials));
  });

  it('in the app around a package that installs nothing itself', async () => {
    const project = app({
      'package.json': { name: 'app', dependencies: { react: '19.0.0' } },
      'ui/package.json': { name: 'ui' },
      'Panel.tsx': CHANGING,
    });
    expect(inEslint(project)).toMatchObject([{ message: expect.stringContaining('`setRate`') }]);
  });

  it('in another package of the workspace', async () => {
    const project = workspace({
      'package.json': { workspaces: ['*'] },
      'ui/package.json': { name: '@acme/ui', private: true, main: 'Meter.tsx' },
      'ui/Meter.tsx': METER,
      'shop/package.json': { name: 'shop' },
      'shop/Panel.tsx': caller("import Meter from '@acme/ui';"),
    });
    expect(await project.findings('ui')).toEqual(FINDING);
  });
});

describe('without a changing caller', () => {
  it('the finding is low, as tests and build output are no callers', async () => {
    const project = app({
      'Panel.tsx': CONSTANT,
      'Panel.test.tsx': CHANGING,
      'dist/Panel.js': caller("import Meter from '../ui/Meter';"),
    });
    expect(await project.findings()).toEqual([]);
    expect(await project.findings('--preset', 'strict')).toEqual(expect.arrayContaining(FINDING));
    expect((await project.run('--why', 'ui/Meter.tsx:3')).stdout).toContain('(held-still)');
  });

  it("a public package's export is reported for its outside users", async () => {
    const project = app({
      'package.json': { name: 'kit', exports: { '.': { import: './dist/esm/index.mjs' } } },
      'src/index.ts': "export { default as Meter } from '../ui/Meter';",
      'Panel.tsx': CONSTANT,
    });
    expect(inEslint(project).map(({ message }) => message)).toEqual(
      Array(2).fill(expect.stringContaining('if a caller changes it')),
    );
  });

  it('a page counts as used by its framework', async () => {
    expect(await workspace({ 'package.json': { name: 'app' }, 'app/meter.tsx': METER }).findings()).toEqual([]);
  });

  it('the answer past the bound on uses is unknown', async () => {
    const uses = (count) => caller(DIRECT, `${'<Meter rate={1} />'.repeat(count)}<Meter rate={rate} />`);
    expect(await app({ 'Panel.tsx': uses(199) }).findings()).toEqual(FINDING);
    expect(await app({ 'Panel.tsx': uses(200) }).findings()).toEqual([]);
  });
});

it('the editor and the cache notice a new, an edited and a deleted caller', async () => {
  const project = app({ 'Panel.tsx': CONSTANT });
  const counts = async () => [inEslint(project).length, (await project.findings('ui', '--cache')).length];
  expect(await counts()).toEqual([0, 0]);
  for (const [code, count] of [
    [CHANGING, 1],
    [CONSTANT, 0],
    [CHANGING, 1],
  ]) {
    project.write({ 'Other.tsx': code });
    await project.run('Other.tsx', '--cache');
    expect(await counts()).toEqual([count, count]);
  }
  fs.rmSync(project.path('Other.tsx'));
  expect(await counts()).toEqual([0, 0]);
});

it('while one file is typed in, an edited caller is seen at once, and a new one within ten seconds', () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
  onTestFinished(() => clock.mockRestore());
  const project = app({ 'Panel.tsx': CONSTANT });
  let edits = 0;
  const typed = () => lint(`${METER}\n// ${edits++}`, { cwd: project.root, filename: 'ui/Meter.tsx' }).length;
  const afterWriting = (files) => project.write(files) && typed();
  expect([typed(), afterWriting({ 'Panel.tsx': CHANGING }), afterWriting({ 'Panel.tsx': CONSTANT })]).toEqual([
    0, 1, 0,
  ]);
  project.write({ 'Other.tsx': CHANGING });
  clock.mockReturnValue(performance.now() + 10_000);
  expect(typed()).toBe(1);
});

it('--changed checks what a changed caller can alter, and no other import', async () => {
  const project = app({ 'Panel.tsx': CONSTANT, 'old.ts': LEAKY })
    .git('init')
    .git('add', '.')
    .git('commit', '-m', 'first');
  project.write({ 'Panel.tsx': caller(`${DIRECT} import './old';`) });
  expect(await project.checked('--changed', 'HEAD')).toEqual(['Panel.tsx', 'ui/Meter.tsx']);
  expect(await project.findings('--changed', 'HEAD')).toEqual(FINDING);
});

it('a trace is the same whether or not another file has imported the checked one before', async () => {
  const project = workspace({
    'package.json': { name: 'app', private: true },
    'Dialog.tsx': `import { useEffect } from 'react';
export function Dialog({ count, onPress }) {
  useEffect(() => bus.subscribe(() => send(count)), []);
  return <b onClick={() => onPress()} />;
}`,
    'App.tsx': `import { useState } from 'react';
import { Dialog } from './Dialog';
export function App() {
  const [count, setCount] = useState(0);
  return <Dialog count={count} onPress={() => setCount(count + 1)} />;
}`,
  });
  const [{ messages }] = await project.json('Dialog.tsx');
  expect(messages).toMatchObject([{ confidence: 'high' }]);
  expect((await project.json()).flatMap((file) => file.messages)).toEqual(messages);
});

describe('the trace', () => {
  const STEPS = [
    'registered here',
    'clicked here',
    'changed here',
    'passed down here',
    '`rate` is not in this dependency array',
    'reads the stale `rate`',
  ];

  it('is in order in JSON and SARIF', async () => {
    const project = app({ 'Panel.tsx': CHANGING });
    const [{ messages }] = await project.json('ui');
    expect(messages[0].trace.map(({ message }) => message)).toEqual(STEPS);
    expect(messages[0].trace[2]).toMatchObject({ filePath: project.path('Panel.tsx'), line: 5, column: 28 });
    const [result] = JSON.parse((await project.run('--format', 'sarif')).stdout).runs[0].results;
    expect(result.codeFlows[0].threadFlows[0].locations.map(({ location }) => location.message.text)).toEqual(STEPS);
  });

  it('is numbered in the pretty report, with one block for a callback', async () => {
    const { stdout } = await app({ 'Panel.tsx': caller(DIRECT, '<Meter rate={rate} unit={rate} />') }).run();
    expect(stdout).toMatchInlineSnapshot(`
      "ui/Meter.tsx:3:44 error no-stale-closure (high)
        The callback given to \`bus.subscribe\` (line 3) uses a stale \`rate\` after \`setRate\` runs
        (Panel.tsx:5). The same cause gives 1 more finding, on line 3.

        3 │   useEffect(() => bus.subscribe(() => bill(rate, unit)), []);
          │                   ------------- 1. registered here
        in Panel.tsx
        5 │   return <b onClick={() => setRate(2)}><Meter rate={rate} unit={rate} /></b>;
          │             ------- 2. clicked here
          │                            ------- 3. changed here
          │                                               ---- 4. passed down here
        in ui/Meter.tsx
        3 │   useEffect(() => bus.subscribe(() => bill(rate, unit)), []);
          │                                                          -- 5. \`rate\` is not in this dependency array
          │                                            ^^^^ 6. reads the stale \`rate\`
          │                                                  ^^^^ reads the stale \`unit\`

        Fix: Move the callback into \`useEffectEvent\`.
        It has an edit. To see it, run with:
        --fix-unsafe --diff ui/Meter.tsx:3

          1  no-stale-closure
      1 problem, 1 of high confidence (2 errors and 0 warnings); 2 files checked.
      "
    `);
  });
});

it('tests are told by the path within the package', async () => {
  const project = workspace({
    'tests/app/package.json': { name: 'app' },
    'tests/app/src/a.ts': LEAKY,
    'tests/app/tests/b.ts': LEAKY,
    'tests/app/src/c.stories.ts': LEAKY,
  });
  expect(await project.findings()).toEqual(['tests/app/src/a.ts:3:21 no-leaked-subscription']);
});

it("an imported helper's release counts when the cleanup calls it", async () => {
  const using = (cleanup) => `import { useEffect } from 'react';
import { watchPrinting } from './printing';
export function usePrinting(fn) { useEffect(() => { const stop = watchPrinting(fn); ${cleanup} }, [fn]); }`;
  const project = workspace({
    'printing.ts':
      "export function watchPrinting(fn) { addEventListener('beforeprint', fn); return () => removeEventListener('beforeprint', fn); }",
    'good.ts': using('return () => stop();'),
    'bad.ts': using(''),
  });
  expect(await project.findings()).toEqual(['bad.ts:3:66 no-leaked-subscription']);
});

it("code that is not React's is left alone", async () => {
  const PROVIDER = 'export const A = () => <Theme.Provider value={{}} />;';
  const project = workspace({
    'solid/package.json': { dependencies: { 'solid-js': '^1.9.0' } },
    'solid/a.tsx': PROVIDER,
    'mixed/a.tsx': `import { createSignal } from 'solid-js'; ${PROVIDER}`,
    'mixed/b.tsx': `import 'preact'; ${PROVIDER}`,
  });
  expect(await project.findings()).toEqual(['mixed/b.tsx:1:57 no-unstable-context-value']);
});

it('an old translator is current before react-i18next 16', async () => {
  const code = `import { useTranslation } from 'react-i18next';
export function A() { const { t } = useTranslation(); useEffect(() => bus.subscribe(() => toast(t('a'))), []); }`;
  const countOn = async (version) =>
    (await workspace({ 'package.json': { dependencies: { 'react-i18next': version } }, 'a.ts': code }).findings())
      .length;
  expect([await countOn('15.7.4'), await countOn('16.2.0')]).toEqual([0, 1]);
});

it.each([
  ['3.9.0', 1],
  ['3.11.0', 0],
])('takes the cleanup of useMount as ahooks %s does', async (ahooks, count) => {
  const project = workspace({
    'package.json': JSON.stringify({ dependencies: { react: '19.1.0', ahooks } }),
    'a.js':
      "import { useMount } from 'ahooks'; export function useA() { useMount(() => { const t = setInterval(log); return () => clearInterval(t); }); }",
  });
  expect(await project.findings()).toHaveLength(count);
});
