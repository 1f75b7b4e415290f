import fc from 'fast-check';

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { RULES } from '../rules/index.ts';
import { Project } from '../src/engine/project.ts';
import { consumerOf, isFunction, methodOf, writeTo } from '../src/syntax/ast.ts';
import { applyFix, check, lint } from './support/lint.ts';
import { ROOT, sourcesIn } from './support/workspace.ts';

const samples = ['runtime', 'demo']
  .flatMap((folder) => sourcesIn(join(ROOT, 'fixtures', folder)))
  .map((path) => ({ name: basename(path), code: readFileSync(path, 'utf8') }))
  // A disable comment goes by lines, which these rewrites move.
  .filter(({ code }) => !code.includes('eslint-disable'));

const open = (code) => new Project({ rules: RULES }).open('/Sample.tsx', code).file;
const config = { preset: 'strict' };

function verdicts(code) {
  const { fatal, messages } = check(code, { config });
  expect(fatal, code).toBeUndefined();
  return messages.map(({ rule, messageId }) => `${rule} ${messageId}`).sort();
}

const rewrite = (code, edits) => edits.sort((a, b) => b.range[0] - a.range[0]).reduce(applyFix, code);
const pick = (items, choice) => items[choice % items.length];
const bindingsOf = (file) => [...file.outline.declarations.values()].flat();

const unusedName = (file, name) => (file.text.includes(name) ? unusedName(file, `${name}2`) : name);

function renameBinding(file, binding, name) {
  const places = [binding.id, ...file.scopes.referencesTo(binding)];
  const edits = places.map(({ start, parent }) => {
    const prefix =
      parent.type === 'ImportSpecifier'
        ? `${binding.name} as `
        : parent.shorthand || parent.parent?.shorthand
          ? `${binding.name}: `
          : '';
    return { range: [start, start + binding.name.length], text: prefix + name };
  });
  return rewrite(file.text, edits);
}

/** Each keeps what the code does. `choice` says where. */
const CHANGES = {
  rename(file, choice) {
    const binding = pick(
      bindingsOf(file).filter(({ unit, name }) => unit.parent && /^[a-z]/.test(name)),
      choice,
    );
    return binding ? renameBinding(file, binding, unusedName(file, 'renamed')) : file.text;
  },
  aliasImport(file, choice) {
    const isPlain = ({ id, name }) =>
      id.parent.type === 'ImportSpecifier' && id.parent.imported.name === name && !file.text.includes(`</${name}`);
    const binding = pick(bindingsOf(file).filter(isPlain), choice);
    return binding ? renameBinding(file, binding, unusedName(file, 'Aliased')) : file.text;
  },
  cast(file, choice) {
    const calls = [...file.outline.units.values()].flatMap((unit) => unit.calls);
    const nodes = [
      ...file.outline.references.filter(({ type, parent }) => type === 'Identifier' && !parent.shorthand),
      ...calls,
      ...calls.flatMap((call) => call.arguments),
    ];
    const node = pick(
      nodes.filter((candidate) => !writeTo(candidate)),
      choice,
    );
    const text = pick(['($)', '($) as any', '($)!', '($) satisfies unknown'], choice >> 8).replace('$', () =>
      file.textOf(node ?? file.program),
    );
    return node ? rewrite(file.text, [{ range: [node.start, node.end], text: `(${text})` }]) : file.text;
  },
  moveHandler(file, choice) {
    const handlers = [...file.outline.units.values()].flatMap(({ calls }) =>
      calls
        .filter((call) => methodOf(call)?.startsWith('add') || call.callee.name === 'setInterval')
        .flatMap((call) => call.arguments.filter(isFunction)),
    );
    const handler = pick(handlers, choice);
    let statement = handler && consumerOf(handler);
    while (statement && statement.parent.type !== 'BlockStatement') statement = statement.parent;
    if (!statement) return file.text;
    const name = unusedName(file, 'moved');
    return rewrite(file.text, [
      { range: [handler.start, handler.end], text: name },
      { range: [statement.start, statement.start], text: `const ${name} = ${file.textOf(handler)};\n` },
    ]);
  },
};

const sample = fc.constantFrom(...samples);
const changes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat()), { minLength: 1, maxLength: 5 });
const disguise = (code, steps) => steps.reduce((text, [change, choice]) => CHANGES[change](open(text), choice), code);
const holds = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 20261220, numRuns });

it('renaming, casts, aliased imports and moving a handler do not change the verdicts', () => {
  holds(1000, sample, changes, ({ code }, steps) => {
    const disguised = disguise(code, steps);
    expect(verdicts(disguised), disguised).toEqual(verdicts(code));
  });
});

it('every edit parses, mends its finding and adds none', () => {
  holds(200, sample, changes, ({ code }, steps) => {
    const disguised = disguise(code, steps);
    const before = verdicts(disguised);
    for (const { fix } of lint(disguised).flatMap(({ suggestions = [] }) => suggestions)) {
      const edited = applyFix(disguised, fix);
      const after = verdicts(edited);
      expect(after.length, edited).toBeLessThan(before.length);
      expect(before, edited).toEqual(expect.arrayContaining(after));
    }
  });
});

it('cut source never crashes either face', () => {
  holds(300, sample, fc.nat(), fc.nat(), ({ code }, from, to) => {
    // Cutting out whole lines leaves code that often still parses, and so reaches the rules.
    const lines = code.split('\n');
    for (const cut of [
      code.slice(0, from % code.length),
      lines.toSpliced(from % lines.length, 1 + (to % 3)).join('\n'),
    ]) {
      expect(check(cut, { config, fix: 'unsafe' }).fatal?.message ?? 'Syntax error').toMatch(/^Syntax error/);
      expect(() => lint(cut)).not.toThrow();
    }
  });
});
