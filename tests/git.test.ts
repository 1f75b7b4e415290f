import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLEAN, LEAKY, runCli, spawnCli, workspace } from './support/workspace.ts';

const repository = (files) => workspace(files).git('init', '-b', 'main').git('add', '.').git('commit', '-m', 'first');

describe('--changed', () => {
  it('sees a change through a symbolic link', async () => {
    const project = repository({ 'src/a.ts': CLEAN, 'src/b.ts': LEAKY }).write({ 'src/a.ts': LEAKY });
    const outside = workspace();
    fs.symlinkSync(project.path('src'), outside.path('link'));
    expect(await outside.checked('link', '--changed')).toEqual(['link/a.ts']);
    expect((await project.run(outside.path('link'), '--changed')).status).toBe(1);
  });

  it('sees edits and commits in a submodule', async () => {
    const library = repository({ 'a.ts': CLEAN, 'b.ts': CLEAN, 'c.ts': LEAKY });
    const project = repository({ 'app.ts': CLEAN })
      .git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.root, 'lib')
      .git('commit', '-m', 'add');
    project.write({ 'lib/a.ts': LEAKY }).git('-C', 'lib', 'commit', '-am', 'leak').write({ 'lib/b.ts': LEAKY });
    expect(await project.checked('--changed')).toEqual(['lib/a.ts', 'lib/b.ts']);
  });
});

describe('--staged', () => {
  const staged = () =>
    repository({ 'a.ts': CLEAN, 'b.ts': CLEAN })
      .write({ 'a.ts': LEAKY })
      .git('add', 'a.ts')
      .write({ 'a.ts': CLEAN, 'b.ts': LEAKY });

  it('checks what would be committed, not the working copy', async () => {
    const project = staged();
    expect(await project.findings('--staged')).toEqual(['a.ts:3:21 no-leaked-subscription']);
    fs.rmSync(project.path('a.ts'));
    expect((await project.run('--staged')).status).toBe(1);
  });

  it('does not fix a file that is partly staged', async () => {
    const project = staged();
    expect((await project.run('--staged', '--fix-unsafe')).status).toBe(1);
    expect(project.read('a.ts')).toBe(CLEAN);
  });
});

it('ignores just what git ignores', async () => {
  const project = repository({
    '.gitignore': 'gen/\n*.old.ts\n',
    'app/.gitignore': '!gen/\n',
    'gen/kept.ts': CLEAN,
    'x.old.ts': CLEAN,
  })
    .git('add', '-f', 'gen/kept.ts', 'x.old.ts')
    .write({
      'app/gen/a.ts': CLEAN,
      'app/gen/a.old.ts': CLEAN,
      'gen/b.ts': CLEAN,
      'nested/gen/c.ts': CLEAN,
      'scratch.ts': CLEAN,
      '.git/info/exclude': 'scratch.ts',
    })
    .git('init', 'nested');
  const wanted = ['app/gen/a.ts', 'gen/kept.ts', 'nested/gen/c.ts', 'x.old.ts'];
  expect(await project.checked()).toEqual(wanted);
  expect(await project.checked(...wanted, 'app/gen/a.old.ts', 'gen/b.ts', 'scratch.ts')).toEqual(wanted);
});

describe('the gate of a commit', () => {
  const ASYNC =
    "import { useEffect } from 'react';\nexport function useLoad() { useEffect(async () => { await load(); }, []); }";
  const KNOWN = { 'hook-pitfalls.config.json': { baseline: 'known.json' } };

  it('judges what is staged, even where --fix mends the working copy', async () => {
    const project = repository({ 'a.ts': CLEAN }).write({ 'b.ts': ASYNC }).git('add', '.');
    expect(await project.run('--staged', '--fix')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('not staged'),
    });
    expect((await project.git('add', '.').run('--staged')).status).toBe(0);
  });

  it('reads the file that --config names from the base and from the index', async () => {
    const withLevel = (level) => ({ '.gaterc': { rules: { 'no-leaked-subscription': level } } });
    const project = repository({ 'a.ts': LEAKY, ...withLevel('off') })
      .write(withLevel('error'))
      .git('add', '.');
    expect(await project.write(withLevel('off')).findings('--staged', '--config', '.gaterc')).toHaveLength(1);
  });

  it('takes the version of the base from its lockfile', async () => {
    const locked = (version) => ({
      'pnpm-lock.yaml': `packages:\n  react-native@${version}:\n`,
      'node_modules/react-native/package.json': { version },
    });
    const code = `import { useEffect } from 'react'; import { AppState } from 'react-native';
      export function useAwake() { useEffect(() => { AppState.addEventListener('change', wake); return () => AppState.removeEventListener('change', wake); }, []); }`;
    const files = {
      '.gitignore': 'node_modules',
      'package.json': { dependencies: { 'react-native': '*' } },
      'a.ts': code,
    };
    expect(
      await repository({ ...files, ...locked('0.64.4') })
        .write(locked('0.72.6'))
        .findings('--changed'),
    ).toHaveLength(1);
  });

  it('sees a link that brings in a folder', async () => {
    const project = repository({ 'dist/a.ts': LEAKY, 'package.json': {}, 'b.ts': CLEAN });
    fs.symlinkSync('dist', project.path('parts'));
    expect(await project.git('add', '.').findings('--staged')).toEqual(['parts/a.ts:3:21 no-leaked-subscription']);
  });

  it('prunes no entry that has only moved, whatever is changed', async () => {
    const project = workspace({ ...KNOWN, 'a.ts': LEAKY, 'b.ts': CLEAN });
    await project.run('--update-baseline');
    project
      .git('init', '-b', 'main')
      .git('add', '.')
      .git('commit', '-m', 'first')
      .git('mv', 'a.ts', 'c.ts')
      .git('commit', '-m', 'move');
    for (const change of [{}, { 'b.ts': `${CLEAN}\n` }]) {
      await project.write(change).run('--prune-baseline', '--changed');
      expect(await project.findings()).toEqual([]);
    }
  });

  it('finds its root with the variables that a hook of a linked worktree gets', async () => {
    const project = workspace({
      'main/app/a.ts': LEAKY,
      'main/app/hook-pitfalls.config.json': { baseline: 'known.json' },
    });
    await runCli(project.path('main/app'), ['--update-baseline']);
    for (const args of ['init -b main', 'add .', 'commit -m first', 'worktree add ../linked'])
      project.git('-C', 'main', ...args.split(' '));
    project.write({ 'linked/app/a.ts': `${LEAKY}\n` }).git('-C', 'linked', 'add', '.');
    const GIT_DIR = project.path('main/.git/worktrees/linked');
    const { status, stdout } = spawnCli(project.path('linked/app'), ['--staged'], {
      env: { GIT_DIR, GIT_INDEX_FILE: `${GIT_DIR}/index` },
    });
    expect([status, stdout]).toEqual([0, expect.stringContaining('1 known finding')]);
  });
});
