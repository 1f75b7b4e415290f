import typescriptParser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeFix } from '../src/cli/files/write.ts';
import plugin from '../src/plugin/index.ts';
import { check } from './support/lint.ts';
import { LEAKY, workspace } from './support/workspace.ts';

const ASYNC =
  "import { useEffect } from 'react';\nexport function useLoad() {\n  useEffect(async () => {\n    await load('é');\n  }, []);\n}\n";
const fixed = (code, filename = 'A.jsx') =>
  check(code, { filename, fix: 'unsafe', config: { versions: { react: '18.3.1' } } }).fixed?.text;

describe('writing', () => {
  it('--fix applies only safe edits, the same as ESLint does, and --fix-unsafe the rest', async () => {
    const project = workspace({ 'async.ts': ASYNC, 'leaky.ts': LEAKY });
    const byEslint = (code) =>
      new Linter().verifyAndFix(code, [plugin.configs.recommended, { languageOptions: { parser: typescriptParser } }])
        .output;
    expect(await project.run('--fix')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Fixed 1 problem in 1 file'),
    });
    expect([project.read('async.ts'), project.read('leaky.ts')]).toEqual([byEslint(ASYNC), LEAKY]);
    expect(byEslint(LEAKY)).toBe(LEAKY);
    expect((await project.run('--fix-unsafe')).status).toBe(0);
    expect((await project.run('--fix-unsafe')).stdout).not.toContain('Fixed');
  });

  it('--diff writes nothing, and its patch gives what fixing gives', async () => {
    const files = { 'a b.ts': `\uFEFF${ASYNC.replaceAll('\n', '\r\n')}`, 'c"\n.ts': LEAKY.trimEnd() };
    const [patched, direct] = [workspace(files), workspace(files)];
    const { stdout } = await patched.run('--diff', '--fix-unsafe');
    expect(Object.keys(files).map(patched.read)).toEqual(Object.values(files));
    patched.write({ 'fix.patch': stdout }).git('apply', 'fix.patch');
    await direct.run('--fix-unsafe');
    expect(Object.keys(files).map(patched.read)).toEqual(Object.keys(files).map(direct.read));
  });

  it.each([
    ['a BOM and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ])('keeps %s', async (_, save) => {
    const project = workspace({ 'a.ts': save(ASYNC) });
    await project.run('--fix');
    expect(fs.readFileSync(project.path('a.ts'))).toEqual(save(fixed(ASYNC)));
  });

  it('keeps the mode and the link, and leaves nothing behind', async () => {
    const project = workspace({ 'real.ts': ASYNC });
    fs.chmodSync(project.path('real.ts'), 0o751);
    fs.symlinkSync('real.ts', project.path('link.ts'));
    await project.run('link.ts', '--fix');
    expect(project.read('real.ts')).toBe(fixed(ASYNC));
    expect([fs.statSync(project.path('real.ts')).mode & 0o777, fs.readlinkSync(project.path('link.ts'))]).toEqual([
      0o751,
      'real.ts',
    ]);
    expect(fs.readdirSync(project.root)).toEqual(['link.ts', 'real.ts']);
  });

  it('memoises a value in the hook that makes it, if that file is part of the run', async () => {
    const files = {
      'useCart.js':
        "import { useState } from 'react';\nexport function useCart() {\n  const [items, setItems] = useState([]);\n  return { items, setItems };\n}\n",
      'Shop.jsx':
        "import { useCart } from './useCart';\nexport const Shop = () => <Cart.Provider value={useCart()} />;\n",
    };
    const project = workspace(files);
    await project.run('Shop.jsx', '--fix-unsafe');
    expect(Object.keys(files).map(project.read)).toEqual(Object.values(files));
    expect((await project.run('--fix-unsafe')).stdout).toContain('Fixed 1 problem in 1 file');
    expect(project.read('useCart.js')).toContain('useMemo(() => ({ items, setItems }), [items])');
  });

  it('makes no edit that leaves its own finding, whatever else is mended', () => {
    const code = `${LEAKY}function watch(fn) { addEventListener('a', fn); addEventListener('b', fn); return () => removeEventListener('a', fn); }
export function useWatch(fn) { useEffect(() => { const stop = watch(fn); return () => stop(); }, [fn]); }`;
    expect(fixed(code)).toContain('clearInterval');
    expect(fixed(code)).toContain('return () => stop(); }');
  });

  it('leaves alone a file that changed meanwhile', () => {
    const project = workspace({ 'a.ts': `${ASYNC}// typed just now` });
    expect(writeFix(project.path('a.ts'), check(ASYNC, { fix: 'safe' }).fixed)).toContain('changed while');
    expect(project.read('a.ts')).toContain('typed just now');
  });
});

describe("edits follow the file's style", () => {
  const BODY = '\nexport const A = ({ id }) => <C.Provider value={{ id }} />;\n';
  it.each([
    ["import React from 'react';", "import React, { useMemo } from 'react';"],
    ["import * as R from 'react';\nconst C = R.createContext();", '= R.useMemo('],
    ["import {\n  createContext,\n  useState, // soon\n} from 'react';", '  useState, // soon\n  useMemo,\n}'],
    ["import { useMemo as keep } from 'react';", '= keep('],
    ["import { useMemo } from 'other';", "import { useMemo as useMemo2 } from 'react';"],
    ['"use client";\nimport { C } from "./c";', 'from "./c";\nimport { useMemo } from "react";'],
    ["'use client';", "'use client';\nimport { useMemo } from 'react';"],
  ])('%s', (top, expected) => expect(fixed(top + BODY)).toContain(expected));

  it('keeps tabs, comments and the lack of semicolons, and avoids names in use', () => {
    const code = `import { useEffect } from 'react'
import { AppState } from 'react-native'
export function A({ subscription }) {
\tuseEffect(() => {
\t\t// why
\t\tAppState.addEventListener('change', subscription) // how
\t}, [subscription])
}
`;
    expect(fixed(code)).toBe(
      code
        .replace('\t\tAppState', '\t\tconst changeSubscription = AppState')
        .replace('// how', '$&\n\t\treturn () => changeSubscription.remove()'),
    );
  });

  it('does not indent the inside of a template', () => {
    expect(fixed(ASYNC.replace("'é'", '`a\nb`'))).toContain('`a\nb`');
  });
});

it('--diff shows the edits to a second file and of later rounds, and claims nothing as fixed', async () => {
  const files = {
    'useCart.js':
      "import { useState } from 'react';\nexport function useCart() {\n  const [n, setN] = useState(0);\n  const add = () => setN(1);\n  return { n, add };\n}\n",
    'Shop.jsx':
      "import { useCart } from './useCart';\nexport function Shop() {\n  const { n, add } = useCart();\n  return <Cart.Provider value={{ n, add }} />;\n}\n",
  };
  const [patched, fixed] = [workspace(files).git('init'), workspace(files)];
  await patched.run('--baseline', 'known.json', '--update-baseline');
  const { stderr } = await patched.run('--baseline', 'known.json', '--fix-unsafe', '--diff', '--output', 'edits.patch');
  expect(stderr).not.toMatch(/fixed/i);
  patched.git('apply', 'edits.patch');
  await fixed.run('--fix-unsafe');
  for (const name of Object.keys(files)) {
    expect(patched.read(name)).toBe(fixed.read(name));
    expect(patched.read(name)).not.toBe(files[name]);
  }
});

describe('edits that depend on other files', () => {
  const fixed = async (files, name) => {
    const project = workspace(files);
    await project.run('--fix-unsafe', name);
    return project.read(name);
  };

  it.each([
    [true, /\n {4}return \(\) =>/],
    [false, /\n {6}return \(\) =>/],
  ])('returns the cleanup from a branch only if TypeScript allows it (noImplicitReturns: %s)', async (flag, place) => {
    const code = `import { useEffect, useRef } from 'react';
export function Log() {
  const logRef = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (logRef.current) {
      logRef.current.addEventListener('scroll', follow);
    }
  });
  return <Pane ref={logRef} />;
}
`;
    const files = {
      'base.json': { compilerOptions: { noImplicitReturns: true } },
      'tsconfig.json': { extends: './base', compilerOptions: flag ? {} : { noImplicitReturns: false } },
      'a.tsx': code,
    };
    expect(await fixed(files, 'a.tsx')).toMatch(place);
  });

  it.each([
    ['[listen]', false],
    ['[listen, day]', true],
  ])('memoizes a context value only if no consumer relies on its being new (%s)', async (deps, isMemoized) => {
    const files = {
      'package.json': { dependencies: { react: '19.0.0' } },
      'inbox.tsx': `import { createContext, useContext, useState } from 'react';
const Inbox = createContext(null);
export const useInbox = () => useContext(Inbox);
export function InboxProvider({ children }) {
  const [last, setLast] = useState();
  const listen = (listener) => bus.listen(listener);
  return <Inbox.Provider value={{ last, setLast, listen }}>{children}</Inbox.Provider>;
}
`,
      'orders.tsx': `import { useEffect } from 'react';
import { useInbox } from './inbox';
export function Orders({ day }) {
  const { listen } = useInbox();
  useEffect(() => listen(() => reload(day)), ${deps});
  return null;
}
`,
    };
    expect((await fixed(files, 'inbox.tsx')).includes('useMemo')).toBe(isMemoized);
  });
});
