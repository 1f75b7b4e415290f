import Ajv from 'ajv';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseJsonc } from '../src/project/disk.ts';
import { CLEAN, LEAKY, ROOT, workspace } from './support/workspace.ts';

const CONFIG = 'hook-pitfalls.config.json';
const RULE = 'no-leaked-subscription';

describe('in a monorepo', () => {
  it('a package extends the root, whose patterns keep their folder', async () => {
    const project = workspace({
      [CONFIG]: {
        rules: { [RULE]: 'warn' },
        ignore: ['web/gen'],
        overrides: [{ files: 'web/legacy/**', rules: { [RULE]: 'off' } }],
      },
      [`web/${CONFIG}`]: {
        extends: `../${CONFIG}`,
        overrides: [{ files: ['*.{core,base}.ts'], rules: { [RULE]: 'error' } }],
      },
      ...Object.fromEntries(['a', 'b.core', 'gen/c', 'legacy/d'].map((name) => [`web/${name}.ts`, LEAKY])),
    });
    expect((await project.json()).map(({ messages }) => messages[0]?.severity)).toEqual([1, 2, undefined]);
  });

  it.each([
    [`./${CONFIG}`, 'extends itself'],
    ['./base.json', 'base.json, which'],
  ])('a bad base (%s) is named', async (base, cause) => {
    const run = await workspace({ [CONFIG]: { extends: base }, 'a.ts': CLEAN }).run();
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });

  it('the config names the baseline', async () => {
    const project = workspace({ [CONFIG]: { baseline: 'ci/known.json' }, 'a.ts': LEAKY });
    await project.run('--update-baseline');
    expect([(await project.run()).status, project.read('ci/known.json')]).toEqual([
      0,
      expect.stringContaining('../a.ts'),
    ]);
  });
});

it('takes members of a result as stable', async () => {
  const code = `function useApi() { const [n, setN] = useState(0); show(() => setN(1)); return { get: n, put: n }; }
export function A() { const { get, put } = useApi(); useEffect(() => feed.subscribe(() => { send(get, put); }), []); return <p />; }`;
  const project = workspace({ 'a.tsx': code });
  expect(await project.findings()).toHaveLength(2);
  expect(await project.write({ [CONFIG]: { stableHooks: ['useApi().get'] } }).findings()).toHaveLength(1);
});

it.each([
  [
    {
      extends: [],
      aliases: { '@': 'src' },
      overrides: [{ files: 'a', rules: { [RULE]: 'off' } }],
      stableHooks: ['useToggle().1'],
    },
    true,
  ],
  [{ rules: { 'hook-pitfalls/no-stale-memo': ['warn', { checkLatent: true }] }, $schema: 'x' }, true],
  [parseJsonc(fs.readFileSync(join(ROOT, 'fixtures/stored/config.json'), 'utf8')), true],
  [{ minConfidence: 'high' }, true],
  [{ minConfidence: 'all' }, false],
  [{ rules: { [RULE]: ['warn', { checkWrites: true }] } }, false],
  [{ overrides: [{ files: 'a' }] }, false],
  [{ aliases: { '@': 1 } }, false],
  [{ stableHooks: ['useApi.get'] }, false],
])('the JSON schema and the CLI agree on a config (%#)', async (config, isValid) => {
  const fits = new Ajv({ strict: false }).compile(JSON.parse(fs.readFileSync(join(ROOT, 'schema.json'), 'utf8')));
  expect([fits(config), (await workspace({ [CONFIG]: config, 'a.ts': CLEAN }).run()).status === 0]).toEqual([
    isValid,
    isValid,
  ]);
});

describe('imports', () => {
  const importing = (specifier, more) =>
    workspace({
      'package.json': { name: 'app', dependencies: { 'react-native': '0.81.0' } },
      'src/load.ts': 'export async function load() {}',
      'a.ts': `import { load } from '${specifier}'; export function useA() { useEffect(load, []); }`,
      ...more,
    });

  it.each([
    ['~/load', { [CONFIG]: { aliases: { '~': './src' } } }],
    [
      '@app/load',
      {
        'babel.config.js':
          "module.exports = { plugins: [['module-resolver', { alias: { '^@app/(.+)': './src/\\\\1' } }]] };",
      },
    ],
    ['load', { '.babelrc': { plugins: [['module-resolver', { root: ['./src'] }]] } }],
    [
      '@/load',
      { 'vite.config.ts': "throw 1; export default { resolve: { alias: { '@': path.resolve(__dirname, 'src') } } };" },
    ],
    [
      '@/load',
      {
        'vite.config.js':
          "export default { resolve: { alias: [{ find: '@', replacement: fileURLToPath(new URL('./src', import.meta.url)) }] } };",
      },
    ],
    [
      '@/load',
      {
        'tsconfig.json': { extends: './base/all.json' },
        'base/all.json': { compilerOptions: { paths: { '@/*': ['${configDir}/src/*'] } } },
      },
    ],
    ['kit/load', { 'pnpm-workspace.yaml': "packages: ['src']", 'src/package.json': { name: 'kit' } }],
    ['./src/load', { 'src/load.native.tsx': 'export function load() {}' }],
  ])('%s is followed (%#)', async (specifier, more) => {
    expect(await importing(specifier, more).findings()).toEqual([expect.stringContaining('no-async-effect')]);
  });

  it('one that matters and cannot be resolved is told in a line, unlike a package', async () => {
    expect((await importing('~/load').run()).stdout).toContain(
      '1 import could not be resolved, such as "~/load" in a.ts',
    );
    expect((await importing('some-package').run()).stdout).not.toContain('resolved');
  });

  it.each(['package.json', 'tsconfig.json'])('a %s that does not parse is named', async (name) => {
    const project = workspace({ 'b.ts': LEAKY, [name]: '{ "name": ' });
    expect(await project.findings()).toEqual(['b.ts:3:21 no-leaked-subscription', `${name}:1:1 fatal`]);
  });
});

it.each([
  ['vite.config.js', 'plugins: [react({ compiler: true })]'],
  ['webpack.config.js', 'loader: reactCompilerLoader'],
])('sees the compiler in %s', async (name, setting) => {
  const project = workspace({
    'package.json': { name: 'app' },
    'a.tsx': 'export const A = () => <Theme.Provider value={{}} />;',
  });
  expect(await project.findings()).toHaveLength(1);
  expect(await project.write({ [name]: `export default { ${setting} };` }).findings()).toEqual([]);
});

it('a stored config with extends and overrides still applies', async () => {
  const stored = (name) => fs.readFileSync(join(ROOT, 'fixtures/stored', name), 'utf8');
  const project = workspace({
    [CONFIG]: stored('config-extends.json'),
    'config.json': stored('config.json'),
    'legacy/a.ts': LEAKY,
    'b.ts': LEAKY,
  });
  expect(await project.findings()).toEqual(['b.ts:3:21 no-leaked-subscription']);
});
