import fc from 'fast-check';
import ignore from 'ignore';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { ignoreLayer, isIgnored } from '../src/project/ignores.ts';

const joined = (parts, separator) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((chosen) => chosen.join(separator));
const pattern = joined(
  ['a', 'ab', 'b', '.ts', '/', '*', '**', '?', '[a-c]', '[!b]', '!', '#', '\\', ' ', '-', 'é'],
  '',
);
const path = joined(['a', 'ab', 'b', 'c.ts', 'a-b', 'a b', '#a', '!a', 'é'], '/');

it('the quick test before the patterns never changes the answer', () => {
  const root = resolve('/app');
  const property = fc.property(fc.array(pattern, { minLength: 1, maxLength: 3 }), path, (patterns, name) => {
    const text = patterns.join('\r\n');
    const expected = ignore({ ignorecase: false }).add(text).ignores(name);
    expect(isIgnored(ignoreLayer(root, text), join(root, name), false)).toBe(expected);
  });
  fc.assert(property, { seed: 20261221, numRuns: 5000 });
});
