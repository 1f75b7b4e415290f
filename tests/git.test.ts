import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLEAN, LEAKY, workspace } from './support/workspace.ts';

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
