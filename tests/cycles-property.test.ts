import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { RULES } from '../rules/index.ts';
import { source } from './support/cases.ts';
import { check, lint } from './support/lint.ts';
import { LEAKY, workspace } from './support/workspace.ts';

const NAMES = ['a', 'b', 'c'];

/** Ways of making one value out of another. */
const DERIVATIONS = [
  (x) => x,
  (x) => `${x}.next`,
  (x) => `({ ...${x}, color })`,
  (x) => `({ inner: ${x}.inner.inner, onTap: ${x} })`,
  (x) => `[...${x}]`,
  (x) => `(color ? ${x} : 1)`,
  (x) => `(${x} ?? {})`,
  (x) => `!${x}`,
  (x) => `${x}()`,
  (x) => `${x}.find(Boolean)`,
  (x) => `${x}.sort()`,
  (x) => `${x}.then(() => ${x})`,
  (x) => `(() => ${x}())`,
  (x) => `(() => ${x})`,
  (x) => `debounce(${x})`,
  (x) => `${x}.bind(null)`,
  (x) => `memo(${x})`,
  (x) => `Gesture.Pan().onEnd(${x})`,
  (x) => `useMemo(() => ${x}, [${x}])`,
  (x) => `useMemo(() => ({ ...${x} }), [])`,
  (x) => `useCallback(() => ${x}(), [${x}])`,
  (x) => `useRef(${x}).current`,
  (x) => `useState(${x})[0]`,
];

/** Places in which a rule asks about a value. */
const USES = [
  (x) => `useEffect(() => bus.subscribe(() => send(${x})), []);`,
  (x) => `useEffect(() => { bus.subscribe(${x}); }, [${x}]);`,
  (x) => `useEffect(() => { ${x}.on('a', ${x}); return () => ${x}.off('a', ${x}); }, []);`,
  (x) => `useEffect(() => ${x}, ${x});`,
  (x) => `useEffect(() => { setColor(${x}); }, [${x}]);`,
  (x) => `useEffect(() => { const run = (flag) => { if (flag) send(color); }; setInterval(() => run(${x})); }, []);`,
  (x) => `show(useCallback(() => ${x}(color), []), useRef(${x}), useMemo(() => ${x}, []));`,
  (x) => `show(<b ref={${x}} onClick={() => { ${x}.list.push(1); setColor(${x}); }}>{${x}.current}</b>);`,
  (x) => `show(<Theme.Provider value={${x}} />, <${x}.Part ref={box} />, createElement(${x}, { ref: box }));`,
  (x) => `${x}();`,
];

const pick = (list) => fc.constantFrom(...list);
const ring = fc.array(pick(DERIVATIONS), { minLength: 1, maxLength: NAMES.length });
const uses = fc
  .array(pick(USES), { minLength: 2, maxLength: 4 })
  .map((chosen) => chosen.map((use) => use('a')).join('\n'));
const HEAD =
  "import { debounce } from 'lodash'; import { Gesture } from 'react-native-gesture-handler'; import { createElement } from 'react';";
const STATE = 'const [color, setColor] = useState(0); const box = useRef();';

function expectToEnd(code) {
  expect(check(source(`${HEAD}\n${code}`), { config: { preset: 'strict' } }).fatal, code).toBeUndefined();
}

it('values that are made from each other are analyzed to the end', () => {
  fc.assert(
    fc.property(ring, uses, pick(['const', 'let']), (steps, used, keyword) => {
      const lines = steps.map((derive, index) => `${NAMES[index]} = ${derive(NAMES[(index + 1) % steps.length])};`);
      const declared =
        keyword === 'let' ? `let a = start, b, c; ${lines.join(' ')}` : lines.map((line) => `const ${line}`).join(' ');
      expectToEnd(
        `const Theme = createContext(); export function A({ start }) { ${STATE} ${declared}\n${used}\n return <i />; }`,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('so are contexts that provide themselves, and components and hooks that use each other', () => {
  const shapes = [
    (derive, used) =>
      `export function A() { ${STATE} const a = useContext(Theme); ${used} return <Theme.Provider value={${derive('a')}}><A /></Theme.Provider>; }`,
    (derive, used) =>
      `export function A({ a }) { ${STATE} ${used} return <B a={${derive('a')}} />; } const B = memo(({ a }) => <><A a={${derive('a')}} /><A {...a} /><B a={a} /></>);`,
    (derive, used) =>
      `function useA(given) { ${STATE} const a = useB(${derive('given')}); ${used} return ${derive('a')}; } function useB(b) { return useA(${derive('b')}); } export const A = () => <i>{useA(1)}</i>;`,
  ];
  fc.assert(
    fc.property(pick(shapes), pick(DERIVATIONS), uses, (shape, derive, used) =>
      expectToEnd(`const Theme = createContext(); ${shape(derive, used)}`),
    ),
    { seed: 2, numRuns: 150 },
  );
});

it('so are circular imports', async () => {
  await fc.assert(
    fc.asyncProperty(pick(DERIVATIONS), pick(DERIVATIONS), uses, async (first, second, used) => {
      const project = workspace({
        'a.jsx': source(
          `${HEAD} import { b, B } from './b'; export * from './b'; export const a = ${first('b')}; export function A({ n }) { ${STATE} ${used} return <B n={n} />; }`,
        ),
        'b.jsx': source(
          `${HEAD} import { a, A } from './a'; export * from './a'; export const b = ${second('a')}; export const B = ({ n }) => <A n={n.next} />;`,
        ),
      });
      expect((await project.run('--preset', 'strict')).status, project.read('a.jsx')).not.toBe(2);
    }),
    { seed: 3, numRuns: 20 },
  );
});

it('a fault in the analysis costs its file one message, in both faces', () => {
  const spies = RULES.slice(0, 2).map((rule) => vi.spyOn(rule, 'check').mockImplementation(() => JSON.parse('{')));
  try {
    const said = 'The analysis failed, which is a bug in hook-pitfalls';
    expect(check(LEAKY).fatal.message).toContain(said);
    expect(lint(LEAKY).map(({ message }) => message)).toEqual([expect.stringContaining(said)]);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
});
