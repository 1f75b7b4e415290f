import fc from 'fast-check';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { source } from './support/cases.ts';
import { workspace } from './support/workspace.ts';

/** The versions of each file of a small project. Null is a file that does not exist. */
const VERSIONS = {
  'useOnce.js': ['() => { run(); }', '() => run()'].map(
    (callback) => `export function useOnce(run) { useEffect(${callback}, []); }`,
  ),
  'useRate.js': [
    'export const useRate = () => 1;',
    'export function useRate() { const [rate, setRate] = useState(1); useEffect(() => feed(setRate), []); return rate; }',
    null,
  ],
  'Meter.jsx': ['[]', '[rate]'].map(
    (deps) =>
      `export function Meter({ rate }) { useEffect(() => bus.subscribe(() => send(rate)), ${deps}); return null; }`,
  ),
  'Panel.jsx': [
    ...['1', 'useRate()'].map(
      (rate) =>
        `import { Meter } from './Meter'; import { useRate } from './useRate'; export const Panel = () => <Meter rate={${rate}} />;`,
    ),
    null,
  ],
  'Page.jsx': ['', 'async'].map(
    (kind) =>
      `import { useOnce } from './useOnce'; export function Page() { useOnce(${kind} () => { load(); }); return <i />; }`,
  ),
  'Clock.jsx': [null, 'export function useClock() { useEffect(() => { setInterval(tick); }, []); }'],
  // With the one above, a file that is renamed or copied.
  'Watch.jsx': [null, 'export function useClock() { useEffect(() => { setInterval(tick); }, []); }'],
  'Awake.jsx': [
    "export function useAwake() { useEffect(() => { AppState.addEventListener('change', wake); return () => AppState.removeEventListener('change', wake); }, []); }",
  ],
  'package.json': ['0.64.4', '0.72.6'].map((version) => ({ private: true, dependencies: { 'react-native': version } })),
  'hook-pitfalls.config.json': [
    {},
    { baseline: 'known.json' },
    { baseline: 'known.json', ignore: ['Clock.jsx', 'Page.jsx'] },
    { baseline: 'known.json', rules: { 'no-leaked-subscription': 'off' } },
    { baseline: 'known.json', minConfidence: 'low' },
  ],
  'known.json': [[], ['Clock.jsx'], ['Watch.jsx']].map((files) => ({
    version: 1,
    findings: files.map((file) => ({ file, rule: 'no-leaked-subscription', in: 'useClock', code: 'setInterval' })),
  })),
};

const state = fc.record(
  Object.fromEntries(Object.entries(VERSIONS).map(([name, texts]) => [name, fc.constantFrom(...texts)])),
);

function bringTo(project, files) {
  for (const [name, text] of Object.entries(files)) {
    if (text === null) fs.rmSync(project.path(name), { force: true });
    else project.write({ [name]: typeof text === 'string' ? source(text) : text });
  }
  // What is installed follows the working copy.
  const version = files['package.json']?.dependencies['react-native'];
  if (version) project.write({ 'node_modules/react-native/package.json': { version } });
  return project;
}

it('--changed and --staged report every finding that a change adds to a full run, and none that it lacks', async () => {
  let added = 0;
  await fc.assert(
    fc.asyncProperty(
      state,
      state,
      fc.subarray(Object.keys(VERSIONS), { minLength: 1, maxLength: 3 }),
      state,
      async (first, other, edited, unstaged) => {
        const project = bringTo(workspace({ '.gitignore': 'node_modules' }), first)
          .git('init', '-b', 'main')
          .git('add', '.')
          .git('commit', '-m', 'first');
        const before = await project.findings();
        bringTo(project, Object.fromEntries(edited.map((name) => [name, other[name]])));
        const after = await project.findings();
        const changed = await project.findings('--changed');
        bringTo(project.git('add', '-A'), unstaged);
        const fresh = after.filter((finding) => !before.includes(finding));
        added += fresh.filter((finding) => !edited.some((name) => finding.startsWith(name))).length;
        for (const reported of [changed, await project.findings('--staged')]) {
          expect(reported).toEqual(expect.arrayContaining(fresh));
          expect(after).toEqual(expect.arrayContaining(reported));
        }
      },
    ),
    { seed: 4, numRuns: Number(process.env.RUNS ?? 60) },
  );
  expect(added).toBeGreaterThan(5);
}, 600_000);

it('a cached run prints what a fresh one does, after any series of changes and partial runs', async () => {
  const change = fc.record({
    files: fc.tuple(state, fc.subarray(Object.keys(VERSIONS), { maxLength: 2 })),
    args: fc.constantFrom([], [], ['--format', 'json'], ['Meter.jsx'], ['useOnce.js', 'Page.jsx'], ['--no-baseline']),
  });
  const reports = new Set();
  await fc.assert(
    fc.asyncProperty(state, fc.array(change, { minLength: 5, maxLength: 8 }), async (first, changes) => {
      const project = bringTo(workspace(), first);
      for (const {
        files: [versions, edited],
        args,
      } of changes) {
        bringTo(project, Object.fromEntries(edited.map((name) => [name, versions[name]])));
        const fresh = await project.run('--no-cache', ...args);
        expect(await project.run('--cache', ...args)).toEqual(fresh);
        reports.add(fresh.stdout);
      }
    }),
    { seed: 7, numRuns: Number(process.env.RUNS ?? 30) },
  );
  expect(reports.size).toBeGreaterThan(30);
}, 600_000);
