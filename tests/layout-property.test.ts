import typescriptParser from '@typescript-eslint/parser';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { check } from './support/lint.ts';
import { ROOT, sourcesIn } from './support/workspace.ts';

const samples = ['runtime', 'demo']
  .flatMap((folder) => sourcesIn(join(ROOT, 'fixtures', folder)))
  .map((path) => readFileSync(path, 'utf8'))
  // A disable comment goes by lines, so layout rightly changes what it hides.
  .filter((code) => !code.includes('eslint-disable'));

/** Through the CLI's checker, and so through each rule's text filter. */
function findings(code) {
  const { fatal, messages } = check(code, { config: { preset: 'strict' } });
  expect(fatal, code).toBeUndefined();
  return messages.map(({ rule, problem, identity }) => [rule, identity, problem.match(/[a-z]+/gi).join(' ')]);
}

// Words that the analysis cares about, and marks that could derail a scan of the text.
const REMARKS = [
  'no delay in this window',
  'typeof ref.current, aborted',
  "don't (",
  ') "',
  '<div',
  'function ',
  'const a =',
  'for (;;) take(1) remove version',
  '{ once: true }',
  'useMemo(() => {}, [])',
];

const filler = fc.oneof(
  fc.constantFrom(...REMARKS).map((remark) => ` /* ${remark} */ `),
  fc.constantFrom(...REMARKS).map((remark) => ` // ${remark}\n`),
  fc.constantFrom(' ', '\n', '\r\n\t'),
);

/** The places between two tokens, and whether a line break there would end a statement or be an error. */
function gapsIn(code) {
  const { tokens } = typescriptParser.parse(code, { range: true, tokens: true, filePath: 'Sample.tsx' });
  const isText = ({ type }) => type === 'JSXText' || type === 'Template';
  return tokens.slice(1).flatMap((next, index) => {
    const previous = tokens[index];
    const isInMarkup = isText(previous) || isText(next) || /[<>/]/.test(previous.value + next.value.replace('=>', ''));
    if (isInMarkup || (previous.value === '}' && next.value === '{')) return [];
    const isOneLine =
      /^(?:return|throw|async|type)$/.test(previous.value) || /^(?:=>|\+\+|--|!|as|\[)$/.test(next.value);
    return { at: previous.range[1], isOneLine };
  });
}

const gapsOf = new Map(samples.map((code) => [code, gapsIn(code)]));
const options = { seed: 20261220 };

it('comments and line breaks between tokens change no finding', () => {
  const fillers = fc.array(fc.option(filler), { minLength: 1, maxLength: 7 });
  const property = fc.property(fc.constantFrom(...samples), fillers, (code, cycle) => {
    const filled = gapsOf.get(code).reduceRight((text, { at, isOneLine }, index) => {
      const added = cycle[index % cycle.length] ?? '';
      return isOneLine && added.includes('\n') ? text : text.slice(0, at) + added + text.slice(at);
    }, code);
    expect(findings(filled), filled).toEqual(findings(code));
  });
  fc.assert(property, { ...options, numRuns: 600 });
});

it('a formatter changes no finding', async () => {
  const style = fc.record({
    printWidth: fc.constantFrom(10, 40, 400),
    semi: fc.boolean(),
    singleQuote: fc.boolean(),
    useTabs: fc.boolean(),
    bracketSpacing: fc.boolean(),
    arrowParens: fc.constantFrom('always', 'avoid'),
    objectWrap: fc.constantFrom('preserve', 'collapse'),
  });
  const property = fc.asyncProperty(fc.constantFrom(...samples), style, async (code, chosen) => {
    const formatted = await format(code, { ...chosen, parser: 'babel-ts' });
    expect(findings(formatted), formatted).toEqual(findings(code));
  });
  await fc.assert(property, { ...options, numRuns: 120 });
});
