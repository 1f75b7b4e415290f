import { expect, it } from 'vitest';
import { component, effect, ruleCases, source } from '../../tests/support/cases.ts';
import { workspace } from '../../tests/support/workspace.ts';

const FOCUS = "import { useFocusEffect } from '@react-navigation/native';";

const leaving = (hook, routes) =>
  source(`import { BrowserRouter, Route, createHashRouter, useNavigate } from 'react-router-dom';
function Gone() { const go = useNavigate(); ${hook}(() => go('/'), [go]); return null; }
${routes}`);
const DATA_ROUTES =
  "const routes = [{ path: '/old', Component: Gone }]; export const router = createHashRouter(routes);";
const routed = (hook, from) =>
  component(
    `const router = useRouter(); ${hook}(() => router.replace('/in'), [router]);`,
    `import { useRouter } from '${from}';`,
  );

ruleCases('no-async-effect', {
  silent: {
    'no-candidate': {
      'navigating under a plain router': leaving(
        'useEffect',
        'export const App = () => <BrowserRouter><Route element={<Gone />} /></BrowserRouter>;',
      ),
      "navigating with Next's App Router": routed('useEffect', 'next/navigation'),
      "a native list's scroll method": component(
        'const list = useRef(); useEffect(() => list.current.scrollTo(0), []); show(<List ref={list} />);',
      ),
      'an inner async function': effect('const run = async () => { await load(); }; run();'),
      'a discarded promise': component('useEffect(() => void fetch(url), []);'),
      'a call whose result is not known': component('useEffect(() => load(), []);'),
      "a library's hook for async callbacks": component(
        'useAsyncEffect(async () => {}, []);',
        "import { useAsyncEffect } from 'ahooks';",
      ),
      'a wrapper that drops the promise': component(
        'useLater(async () => {});',
        'function useLater(fn) { useEffect(() => { fn(); }, [fn]); }',
      ),
      'a wrapper that checks the result': component(
        'useLater(async () => {});',
        "function useLater(fn) { useEffect(() => { const r = fn(); if (typeof r === 'function') return r; }, [fn]); }",
      ),
      'a function that is only named useEffect':
        "import { useEffect } from 'other'; export function A() { useEffect(async () => {}); }",
      'an async cleanup': effect('return async () => { await close(); };'),
    },
  },
  reported: {
    'navigating under a data router': leaving('«useEffect»', DATA_ROUTES),
    "navigating with Next's Pages Router": routed('«useEffect»', 'next/router'),
    'invalidating queries': component(
      'const client = useQueryClient(); «useEffect»(() => client.invalidateQueries(), [id]);',
      "import { useQueryClient } from '@tanstack/react-query';",
    ),
    'refetching a query': component(
      'const query = useQuery(options); «useEffect»(() => query.refetch(), [id]);',
      "import { useQuery } from '@tanstack/react-query';",
    ),
    'a Tauri event': component(
      "«useEffect»(() => listen('quit', onDone), [onDone]);",
      "import { listen } from '@tauri-apps/api/event';",
    ),
    "a listener of Tauri's window": component(
      '«useEffect»(() => getCurrentWindow().onResized(onDone), [onDone]);',
      "import { getCurrentWindow } from '@tauri-apps/api/window';",
    ),
    'a snippet outside any component': [
      source('«useEffect»(async () => { await load(); }, []);'),
      { confidence: 'high' },
    ],
    'scrolling the window': [
      component('«useEffect»(() => window.scrollTo(0, 0), []);'),
      { says: 'Chrome 150', offers: ['void window.scrollTo(0, 0);'] },
    ],
    'scrolling an element': component(
      'const end = useRef(); «useEffect»(() => end.current?.scrollIntoView(), []); show(<p ref={end} />);',
    ),
    'an async method of a class': component(
      '«useEffect»(() => api.load(), []);',
      'class Api { async load() {} } const api = new Api();',
    ),
    'an inline callback': [
      component('«useEffect»(async () => { await load(); }, []);'),
      { says: 'React throws', offers: ['const run = async () => { await load(); }; void run();'] },
    ],
    'a callback with a cleanup, which the edit keeps': [
      component('«useEffect»(async () => { const s = await open(); return () => s.close(); }, []);'),
      { offers: ["if (typeof cleanup === 'function') cleanup();"] },
    ],
    'a layout effect, through the namespace': component('«React.useLayoutEffect»(async function () {});'),
    'a callback by name': [
      component('async function start() { await load(); } «useEffect»(start, []);'),
      { offers: ['useEffect(() => { void start(); }, [])'] },
    ],
    'a callback through useCallback': component(
      'const start = useCallback(async () => {}, []); «useEffect»(start, [start]);',
    ),
    'a focus effect': [
      component('«useFocusEffect»(useCallback(async () => { await load(); }, []));', FOCUS),
      { says: 'no cleanup ever runs', offers: ['void run();'] },
    ],
    'a returned request': [component('«useEffect»(() => fetch(url), []);'), { offers: ['{ void fetch(url); }'] }],
    'a returned chain on one path': [
      component('«useEffect»(() => { if (id) return load().then(log); hide(); }, []);'),
      { offers: ['return void load().then(log); hide();'] },
    ],
    'a promise or a cleanup, where no edit is right': [
      component('«useEffect»(() => (id ? fetch(url) : () => hide()), []);'),
      { offers: [] },
    ],
    'a promise of a cleanup, where no edit is right': [
      component('«useEffect»(() => open().then((s) => () => s.close()), []);'),
      { offers: [] },
    ],
    'a function declared to return a promise': component(
      '«useEffect»(() => save(), []);',
      'function save(): Promise<void> { return api.save(); }',
    ),
    'a wrapper that forwards the callback': component(
      '«useOnce»(async () => {});',
      'function useOnce(fn) { useEffect(fn, []); }',
    ),
    'an isomorphic effect': component(
      '«useBrowserEffect»(async () => {}, []);',
      "const useBrowserEffect = typeof window === 'undefined' ? useEffect : useLayoutEffect;",
    ),
  },
});

it.each([
  ['a data router of version 6', { 'react-router-dom': '6.30.0' }, DATA_ROUTES, 0],
  ['framework mode', { 'react-router': '7.9.0', '@react-router/dev': '7.9.0' }, '', 1],
])('a returned `navigate` under %s', async (_, dependencies, routes, count) => {
  const project = workspace({ 'package.json': { dependencies }, 'Gone.tsx': leaving('useEffect', routes) });
  expect(await project.findings()).toHaveLength(count);
});
