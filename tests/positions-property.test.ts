import typescriptParser from '@typescript-eslint/parser';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { applyFix, lint } from './support/lint.ts';

/** `$` is the position's code, and `FAULT` one statement of it. */
const EFFECT = 'useEffect(() => { $ }, [id]);';
const FAULTS = [
  [EFFECT, "AppState.addEventListener('change', onDone)"],
  [EFFECT, "return AppState.addEventListener('change', onDone)"],
  [EFFECT, "player.video.addEventListener('stalled', () => onDone(id))"],
  [EFFECT, "bus.on('tick', onDone)"],
  [EFFECT, 'setInterval(poll, 9)'],
  [EFFECT, 'return fetch(url)'],
  [
    'useEffect(() => { let timer; (async () => { await ready(); $ })(); return () => clearInterval(timer); }, []);',
    'timer = setInterval(poll, 9)',
  ],
  ['useEffect(() => { (async () => { await ready(); $ })(); }, []);', 'setInterval(poll, 9)'],
  [
    'useEffect(() => { const timer = setInterval(() => { $ }, 9); return () => clearInterval(timer); }, []);',
    'setList([...list, drawNumber()])',
  ],
  ['useEffect(() => bus.subscribe(() => { $ }), []);', 'send(list, player)'],
  ['const add = () => { $ }; show(list.length);', '{ list.push(id); setList(list); send(list); }'],
  ['const taps = useRef(0); show(<b onClick={() => { $ }}>{taps.current}</b>);', 'taps.current += 1'],
  [
    "useEffect(() => { $ return () => AppState.removeEventListener('change', onDone); }, []);",
    "AppState.addEventListener('change', onDone)",
  ],
];

const POSITIONS = [
  'FAULT;',
  'if (first) FAULT;',
  'if (first) FAULT; else other();',
  'if (first) other(); else FAULT;',
  'if (first)\n  FAULT;\nelse if (second)\n  other();',
  'if (first) { FAULT; } after();',
  'if (first) // why\n  FAULT;',
  'for (const row of rows()) FAULT;',
  'while (first()) FAULT;',
  'do FAULT; while (first());',
  'switch (first) { case 1: FAULT; break; default: other(); }',
  'try { FAULT; } catch { other(); } finally { after(); }',
  'done: FAULT;',
  'done: { if (first) break done; FAULT; }',
  '/* before */ FAULT; // after\n',
  '// above\nFAULT /* inside */;\n// below\n',
  'if (first) return; FAULT;',
  'later(() => FAULT);',
  'first && FAULT;',
];

/** A call through a ref, as `onDoneRef.current()`, is still a call of `onDone`. */
const calleeOf = ({ callee }) =>
  callee.property?.name === 'current' ? callee.object.name.replace(/Ref$/, '') : (callee.property?.name ?? callee.name);

/** The conditions, calls and comments of some code. Each call comes with the conditions that it stands under. */
function contentsOf(code) {
  const ast = typescriptParser.parse(code, { range: true, comment: true, filePath: 'A.tsx' });
  const found = ast.comments.map(({ value }) => `comment ${value}`);
  const textOf = ({ range }) => code.slice(...range);
  (function visit(node, guards) {
    if (node.type === 'CallExpression') found.push(`${calleeOf(node)} under ${guards}`);
    const test = node.test ?? node.discriminant ?? (node.type === 'LogicalExpression' ? node.left : undefined);
    const isOwn = test && /first|second/.test(textOf(test));
    if (isOwn) found.push(`condition ${textOf(test)}`);
    for (const [key, children] of Object.entries(node)) {
      const inside = isOwn && children !== test ? [...guards, `${key} of ${textOf(test)}`] : guards;
      for (const child of [children].flat()) if (child?.type && key !== 'comments') visit(child, inside);
    }
  })(ast, []);
  return found;
}

/** What an edit is there to replace. */
const REPLACED = /^(?:push|useRef|removeEventListener|undefined) under/;

function sourceOf([frame, fault], positions) {
  const nested = positions.reduce((inner, outer) => outer.replace('FAULT;', () => `{ ${inner} }`));
  return `import { useEffect, useRef, useState } from 'react';
import { AppState } from 'react-native';
export function A({ id, onDone, player }) {
  const [list, setList] = useState([]);
  show(<i onClick={() => setList([1])} />);
  ${frame.replace('$', () => nested.replace(fault.startsWith('{') ? /FAULT;?/ : 'FAULT', () => fault))}
}`;
}

/** Returns how many edits there were to check. */
function checkEdits(code) {
  const messages = lint(code);
  if (messages.some(({ fatal }) => fatal)) return 0;
  const fixes = messages.flatMap(({ suggestions = [] }) => suggestions.map(({ fix }) => fix));
  const kept = fixes.length > 0 ? contentsOf(code).filter((part) => !REPLACED.test(part)) : [];
  for (const edited of fixes.map((fix) => applyFix(code, fix)))
    expect(contentsOf(edited), edited).toEqual(expect.arrayContaining(kept));
  return fixes.length;
}

it.each(FAULTS.map((fault) => [fault[1], fault]))('in no position does the edit for `%s` lose anything', (_, fault) => {
  const counts = POSITIONS.map((position) => checkEdits(sourceOf(fault, [position])));
  expect(counts.filter(Boolean).length).toBeGreaterThan(3);
});

it('nor in positions within positions', () => {
  const outer = fc.constantFrom(
    ...POSITIONS.filter(
      (position) => position.includes('FAULT;') && !position.includes('done') && !position.includes('&&'),
    ),
  );
  const positions = fc.tuple(fc.constantFrom(...POSITIONS), outer, outer);
  let edits = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...FAULTS),
      positions,
      (fault, nested) => void (edits += checkEdits(sourceOf(fault, nested))),
    ),
    { seed: 20261220, numRuns: 200 },
  );
  expect(edits).toBeGreaterThan(40);
});
