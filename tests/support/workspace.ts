import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { runCommand } from '../../src/cli/command.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/hook-pitfalls.js');

/** One leak, at 3:21. */
export const LEAKY = `import { useEffect } from 'react';
export function useBeat() {
  useEffect(() => { setInterval(beat, 9); }, []);
}
`;
export const CLEAN = 'export const one = 1;\n';
export const WARNING = 'export const A = () => <Theme.Provider value={{}} />;\n';

/** The CLI in this process, which spares starting one. */
export async function runCli(cwd, args = [], { env } = {}) {
  const output = { stdout: '', stderr: '' };
  const spies = Object.keys(output).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => Boolean((output[stream] += text))),
  );
  for (const [name, value] of Object.entries({ FORCE_COLOR: '0', NO_COLOR: undefined, COLUMNS: undefined, ...env }))
    vi.stubEnv(name, value);
  try {
    const status = await runCommand(args, cwd);
    return { status, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** The built CLI in a process of its own. */
export function spawnCli(cwd, args = [], { env, ...options } = {}) {
  const colourless = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, COLUMNS: undefined, ...env };
  return spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: colourless,
    ...options,
  });
}

/** `file:line:column rule` for each message of ESLint-shaped results. */
export const brief = (results, root) =>
  results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, column, ruleId }) =>
        `${relative(root, filePath)}:${line}:${column} ${ruleId?.replace('hook-pitfalls/', '') ?? 'fatal'}`,
    ),
  );

export const sourcesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.[jt]sx?$/.test(name))
    .sort()
    .map((name) => join(folder, name));

/** A temporary project. Objects are written as JSON. */
export function workspace(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'hook-pitfalls-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  const project = {
    root,
    path,
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(dirname(path(name)), { recursive: true });
        fs.writeFileSync(
          path(name),
          typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
        );
      }
      return project;
    },
    run: (...args) => runCli(root, args),
    json: async (...args) => JSON.parse((await project.run(...args, '--format', 'json')).stdout),
    findings: async (...args) => brief(await project.json(...args), root),
    checked: async (...args) => (await project.json(...args)).map(({ filePath }) => relative(root, filePath)),
    git(...args) {
      const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
      const run = spawnSync('git', [...identity, ...args], { cwd: root, encoding: 'utf8' });
      if (run.status !== 0) throw new Error(run.stderr);
      return project;
    },
  };
  return project.write(files);
}
