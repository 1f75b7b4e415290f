import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

// Each tool's findings in one form: { path, line, rule, message }, with an absolute path and a rule without its prefix.

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const jsonFrom = (args, cwd) => JSON.parse(spawnSync(process.execPath, args, { cwd, maxBuffer: 1 << 30 }).stdout);

/** Also gives the files that were checked, to which the other tools are then held. */
export function runOurs(app, ...flags) {
  const results = jsonFrom([here('../../bin/hook-pitfalls.js'), '--format', 'json', ...flags], app);
  const findings = results.flatMap(({ filePath: path, messages }) =>
    messages.flatMap(({ line, ruleId, message, confidence, problem }) =>
      ruleId ? { path, line, rule: ruleId.split('/')[1], message, confidence, problem } : [],
    ),
  );
  return {
    findings,
    files: results.map(({ filePath }) => filePath).filter((path) => !NOT_SHIPPED.test(path.slice(app.length))),
  };
}

const NOT_SHIPPED = /\/(?:__tests__|__mocks__|tests?|e2e|cypress)\/|\.(?:test|spec|stories)\./;

export function runOxlint(app, files) {
  const args = [here('../../node_modules/oxlint/bin/oxlint'), '-c', here('../oxlint.json'), '-f', 'json', ...files];
  return jsonFrom(args, app).diagnostics.map(({ filename, labels, code = '', message }) => ({
    path: resolve(app, filename),
    line: labels[0]?.span.line,
    rule: /\((.*)\)/.exec(code)?.[1],
    message,
  }));
}

/** Disable comments are honored, so the plugin goes by the name that apps know it by. */
export async function runPlugin(name, prefix, rules, files) {
  const { default: plugin } = await import(name);
  const config = {
    files: ['**/*.{js,jsx,mjs,ts,tsx}'],
    languageOptions: { parser },
    plugins: { [prefix]: plugin },
    rules: Object.fromEntries(rules.map((rule) => [`${prefix}/${rule}`, 'warn'])),
  };
  const linter = new Linter({ cwd: '/' });
  return files.flatMap((path) => {
    const text = fs.readFileSync(path, 'utf8');
    return (/\buse[A-Z]/.test(text) ? linter.verify(text, config, path) : [])
      .filter(({ ruleId }) => Object.hasOwn(config.rules, ruleId))
      .map(({ line, ruleId, message }) => ({ path, line, rule: ruleId.slice(prefix.length + 1), message }));
  });
}

export const appsIn = (folder) =>
  fs
    .readdirSync(folder)
    .sort()
    .map((name) => fs.realpathSync(resolve(folder, name)));
