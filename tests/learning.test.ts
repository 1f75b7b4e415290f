import { describe, expect, it } from 'vitest';
import { workspace } from './support/workspace.ts';

const app = (files) => workspace({ 'package.json': { name: 'app', private: true }, ...files });
const user = (top, call, before = '') => `import { useContext, useEffect } from 'react';
${top}
export function Feed() { ${before}
  useEffect(() => { ${call}((item) => show(item)); }, []);
  return <ul />;
}`;
const KEEPS = '{ all.add(fn); return () => all.delete(fn); }';
const leaksIn = async (project) => (await project.findings()).filter((found) => found.includes('leaked'));

describe("a project's own subscription is learned", () => {
  it.each([
    [
      'from the source of a singleton',
      {
        'news.ts': `const all = new Set(); class News { static get() { return new News(); } follow(fn) ${KEEPS} } export const news = News.get();`,
        'Feed.tsx': user("import { news } from './news';", 'news.follow'),
      },
    ],
    [
      'from the value of a provider',
      {
        'news.tsx': `import { createContext } from 'react'; const all = new Set(); export const News = createContext(null);
          const value = { follow(fn) ${KEEPS} };
          export const Provider = ({ children }) => <News.Provider value={value}>{children}</News.Provider>;`,
        'Feed.tsx': user("import { News } from './news';", 'news.follow', 'const news = useContext(News);'),
      },
    ],
    [
      'from a factory that passes the callback on',
      {
        'news.ts': `function make(names) { const client = {};
            for (const name of names) client[name] = (fn) => { if (!window.bridge) return () => {}; return window.bridge.on(name, fn); };
            return client; }
          export const news = make(['onItem']);`,
        'Feed.tsx': user("import { news } from './news';", 'news.onItem'),
      },
    ],
    [
      'from the declared type of a preload bridge',
      {
        'bridge.ts':
          'export interface Desktop { onItem(fn: (item: string) => void): () => void }\ndeclare global { var desktop: Desktop }',
        'Feed.tsx': user('', 'window.desktop.onItem'),
      },
    ],
    [
      'from what a preload script exposes',
      {
        'package.json': { name: 'app', private: true, devDependencies: { electron: '41.0.0' } },
        'slots.ts': `const slot = (name) => (fn) => { ipcRenderer.on(name, fn); return () => { ipcRenderer.off(name, fn); }; };
          export const whenItemComes = slot('item');`,
        'preload.ts': `import { contextBridge } from 'electron'; import * as slots from './slots';
          contextBridge.exposeInMainWorld('desktop', { ...slots });`,
        'Feed.tsx': user('', 'window.desktop.whenItemComes'),
      },
    ],
    [
      'from another effect that releases the same call',
      {
        'Badge.tsx': `import { useEffect } from 'react'; import { news } from 'wire';
          export function Badge() { useEffect(() => news.onItem(count), []); return <i />; }`,
        'Feed.tsx': user("import { news } from 'wire';", 'news.onItem'),
      },
    ],
  ])('%s, with its repair', async (_, files) => {
    const project = app(files);
    expect(await leaksIn(project)).toEqual(['Feed.tsx:4:21 no-leaked-subscription']);
    expect((await project.run('--diff', '--fix-unsafe', 'Feed.tsx')).stdout).toContain('return unsubscribe');
  });

  it('from the name that its result is given, which proves no repair', async () => {
    const project = app({ 'Feed.tsx': user("import { news } from 'wire';", 'const unsubscribe = news.onItem') });
    expect(await leaksIn(project)).toHaveLength(1);
    expect((await project.run('--diff', '--fix-unsafe')).stdout).not.toContain('return unsubscribe');
  });

  it.each([
    ['only calls its callback', 'export const news = { onItem(fn) { fn(1); } };'],
    [
      'only waits once',
      'export const news = new (class { onItem(fn) { const id = setTimeout(fn); return () => clearTimeout(id); } })();',
    ],
    ['is out of sight', "export { news } from 'wire';"],
  ])('but not for a function that %s', async (_, news) => {
    const project = app({ 'news.ts': news, 'Feed.tsx': user("import { news } from './news';", 'news.onItem') });
    expect(await leaksIn(project)).toEqual([]);
  });
});

describe("a project's own service", () => {
  const service = (start) => `import { AppState } from 'react-native';
    class Radio { start() { ${start} this.sub = AppState.addEventListener('change', tune); } stop() { this.sub?.remove(); } }
    export const radio = new Radio();`;
  const player = (cleanup) => `import { useEffect } from 'react'; import { radio } from './radio';
export function Player() { useEffect(() => { radio.start(); ${cleanup} }, []); return <p />; }`;

  it.each([
    ['leaks at the call that starts it', '', '', ['Player.tsx:2:46 no-leaked-subscription']],
    ['is released by its own stop', '', 'return () => radio.stop();', []],
    ['may be meant to stay if it starts only once', 'if (this.sub) return;', '', []],
  ])('%s', async (_, start, cleanup, expected) => {
    expect(await leaksIn(app({ 'radio.ts': service(start), 'Player.tsx': player(cleanup) }))).toEqual(expected);
  });
});

it('the stale rule learns from the project too that a call keeps its callback', async () => {
  const project = app({
    'news.ts': `const all = new Set(); export const news = new (class { follow(fn) ${KEEPS} })();`,
    'Feed.tsx': `import { useEffect, useState } from 'react'; import { news } from './news';
export function Feed() { const [page, setPage] = useState(0);
useEffect(() => { news.follow(() => load(page)); }, []); return <b onClick={() => setPage(1)} />; }`,
  });
  expect(await project.findings()).toEqual(['Feed.tsx:3:19 no-leaked-subscription', 'Feed.tsx:3:42 no-stale-closure']);
});
