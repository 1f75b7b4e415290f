import { describe, expect, it } from 'vitest';
import { RULES } from '../../rules/index.ts';
import { findingsOf, thresholdOf } from '../../src/engine/rule.ts';
import { Judge } from '../../src/engine/verdict.ts';
import { Project } from '../../src/engine/project.ts';
import { NOWHERE, applyFix, check, essentials, essentialsOf, lint } from './lint.ts';

const IMPORTS = `import React, { createContext, createRef, forwardRef, memo, use, useCallback, useContext, useEffect, useEffectEvent, useImperativeHandle, useLayoutEffect, useMemo, useReducer, useRef, useState } from 'react';
import { Animated, AppState, BackHandler, DeviceEventEmitter, Dimensions, Keyboard, Linking, PanResponder } from 'react-native';
`;

/** A component with some state, around `body`. `top` goes before it. */
export const component = (body, top = '') =>
  `${IMPORTS}${top}\nexport function Example({ id, onDone, items }) {\n  const [count, setCount] = useState(0);\n  ${body}\n  return <b onClick={() => setCount(count + 1)}>{count}</b>;\n}\n`;

export const effect = (body, deps = '[]', top = '') =>
  component(`useEffect(() => {\n    ${body}\n  }${deps && `, ${deps}`});`, top);

export const source = (code) => IMPORTS + code;

function parseMarks(marked) {
  const spans = [];
  let removed = 0;
  const code = marked.replace(/«(.*?)»/gs, (_, text, index) => {
    spans.push([index - removed, text]);
    removed += 2;
    return text;
  });
  return { code, spans };
}

const offsetOf = (code, line, column) =>
  code
    .split('\n')
    .slice(0, line - 1)
    .reduce((sum, text) => sum + text.length + 1, 0) +
  column -
  1;

/**
 * Each case is code in which «…» marks exactly what the rule must underline, or `[code, expectations]`.
 * `silent` and `low` cases are grouped by the reason that must apply; `no-candidate` is for code that a rule does not judge.
 * A `low` case is silent by default, and reported with `checkLatent`.
 * Every case goes through both faces, and through the rule with its text test switched off.
 */
export function ruleCases(name, { silent, reported, low = {} }) {
  const rule = RULES.find((candidate) => candidate.name === name);

  function run(entry, isReported, reason) {
    const [marked, { says, offers, confidence, settings = {}, options, filename = 'Example.tsx' } = {}] = [
      entry,
    ].flat();
    const { code, spans } = parseMarks(marked);
    expect(spans.length > 0).toBe(isReported);
    const level = options ? ['error', options] : 'error';
    const rules = { [`hook-pitfalls/${name}`]: level };

    const messages = lint(code, { rules, settings, filename });
    expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
    const underlined = messages.map(({ line, column, endLine, endColumn }) => {
      const start = offsetOf(code, line, column);
      return [start, code.slice(start, offsetOf(code, endLine, endColumn))];
    });
    expect(underlined).toEqual(spans);
    for (const { message } of messages) expect(message).not.toMatch(/\{\{\w+\}\}|`undefined`|``/);
    if (says) expect(messages[0].message).toContain(says);

    const only = Object.fromEntries(RULES.map((other) => [other.name, other === rule ? level : 'off']));
    expect(essentialsOf(check(code, { filename, config: { ...settings, rules: only } }))).toEqual(
      messages.map(essentials),
    );
    const { file } = new Project({ rules: RULES, settings }).open(`${NOWHERE}/${filename}`, code);
    const verdicts = [];
    const judge = new Judge(thresholdOf(settings, options), { onVerdict: (_, { id }) => verdicts.push(id) });
    const found = findingsOf(rule, file, judge, options);
    expect(found).toHaveLength(spans.length);

    if (confidence) expect(found[0].verdict.level).toBe(confidence);
    if (reason && isReported) expect(found.map(({ verdict }) => verdict.id)).toContain(reason);
    else if (reason) expect(verdicts.length > 0 ? verdicts : ['no-candidate']).toContain(reason);

    const edited = (messages[0]?.suggestions ?? []).map(({ fix }) => applyFix(code, fix));
    for (const output of edited) {
      const after = lint(output, { rules, settings, filename });
      expect(
        after.filter(({ fatal }) => fatal),
        output,
      ).toEqual([]);
      expect(after.length, output).toBeLessThan(messages.length);
    }
    if (!offers) return;
    expect(edited, edited.join('\n')).toHaveLength(offers.length);
    offers.forEach((text, index) => expect(edited[index].replace(/\s+/g, ' ')).toContain(text));
  }

  const LOW = { options: { checkLatent: true } };
  for (const [reason, cases] of Object.entries(silent)) {
    describe(`${name} rules out (${reason})`, () =>
      it.each(Object.entries(cases))('%s', (_, entry) => {
        const [code, expectations] = [entry].flat();
        run(
          [parseMarks(code).code, { ...expectations, options: { ...expectations?.options, ...LOW.options } }],
          false,
          reason,
        );
      }));
  }
  for (const [reason, cases] of Object.entries(low)) {
    describe(`${name} ranks low (${reason})`, () =>
      it.each(Object.entries(cases))('%s', (_, entry) => {
        const [marked, expectations = {}] = [entry].flat();
        run([parseMarks(marked).code, { ...expectations, says: undefined, offers: undefined }], false);
        run([marked, { ...expectations, ...LOW, confidence: 'low' }], true, reason);
      }));
  }
  describe(`${name} reports`, () => it.each(Object.entries(reported))('%s', (_, entry) => run(entry, true)));
}
