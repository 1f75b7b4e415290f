import { component, ruleCases, source } from '../../tests/support/cases.ts';

const CONTEXT = 'const Theme = createContext(null);';
const js = { filename: 'Example.jsx' };
const providing = (attribute, before = '', top = '') =>
  source(
    `${CONTEXT} ${top}\nexport function Scope({ id, children, ...rest }) {\n  ${before}\n  return <Theme.Provider ${attribute}>{children}</Theme.Provider>;\n}`,
  );

ruleCases('no-unstable-context-value', {
  silent: {
    'test-code': {
      "a test's wrapper": source(
        `${CONTEXT} it('works', () => { const Wrapper = () => <Theme.Provider value={{}} />; });`,
      ),
      'a story': [providing('value={{ id }}'), { filename: 'Scope.stories.tsx' }],
    },
    'no-candidate': {
      "a module's one instance": component(
        'log(<Theme.Provider value={shared()} />);',
        'let one; function shared() { const found = one ?? new Map(); one = found; return found; }',
      ),
      'a hook that keeps identity by comparing': providing(
        'value={useSame({ id })}',
        '',
        'function useSame(next) { const last = useRef(next); if (equal(next, last.current)) return last.current; last.current = next; return next; }',
      ),
      'a primitive': providing('value={`${id}`}'),
      'a prop': providing('value={id}'),
      'a module constant': providing('value={DARK}', '', 'const DARK = {};'),
      'a memo': providing('value={value}', 'const value = useMemo(() => ({ id }), [id]);'),
      'a memo that yields a primitive': providing(
        'value={size}',
        'const list = [id]; const size = useMemo(() => list.length, [list]);',
      ),
      state: providing('value={value}', 'const [value] = useState({});'),
      'a call that cannot be read': providing('value={build(id)}'),
      'a helper with a cache': providing(
        'value={of(id)}',
        '',
        'const all = {}; function of(id) { if (!all[id]) { const made = {}; all[id] = made; return made; } return all[id]; }',
      ),
      'code outside a component': source(`${CONTEXT} root.render(<Theme.Provider value={{}} />);`),
      'a value prop on something else': component(
        'log(<Field value={{ id }} />);',
        'const Field = ({ value }) => <b>{value.id}</b>;',
      ),
    },
    compiled: {
      'a component that is compiled': [providing('value={{ id }}'), { settings: { reactCompiler: true } }],
      'a component that opts in': [
        providing('value={{ id }}', "'use memo';"),
        { settings: { reactCompiler: 'annotation' } },
      ],
    },
  },
  low: {
    'may-be-compiled': {
      'a component that disables a lint rule for hooks': [
        providing('«value»={{ id }}', '/* eslint-disable react-hooks/exhaustive-deps */'),
        { settings: { reactCompiler: true } },
      ],
    },
    'story-decorator': {
      'a story decorator': source(
        'export const WithTheme = (Story, { args }) => <Theme.Provider «value»={{ args }}><Story /></Theme.Provider>;',
      ),
    },
  },
  reported: {
    'a memo that lists an Effect Event': [
      providing(
        '«value»={value}',
        'const tell = useEffectEvent(log); const value = useMemo(() => ({ id }), [id, tell]);',
      ),
      { says: 'Remove it from the dependency array' },
    ],
    'a provider that extends its own context': source(
      'const C = createContext(); export function A({ color }) { const outer = useContext(C); return <C.Provider «value»={{ ...outer, color }} />; }',
    ),
    'unrelated state above a memoized reader': [
      source(
        'const C = createContext(); const Leaf = memo(() => <i>{useContext(C).id}</i>); export function A({ id }) { const [, setN] = useState(0); return <C.Provider «value»={{ id }}><Leaf onTap={() => setN(1)} /></C.Provider>; }',
      ),
      { confidence: 'high', says: 'the `memo` around `Leaf`' },
    ],
    'a member of an object, which is listed by its path': [
      component('log(<Theme.Provider «value»={{ size: items.size }} />);'),
      { offers: ['[items.size])'] },
    ],
    "a query's members": [
      component(
        'const query = useQuery(id); log(<Theme.Provider «value»={{ rows: query.data }} />);',
        "import { useQuery } from '@tanstack/react-query';",
      ),
      { offers: ['[query.data])'] },
    ],
    'a local that is rebuilt by concat': [
      component('const all = items.concat(id); log(<Theme.Provider «value»={{ all }} />);'),
      { offers: ['const all = useMemo(() => items.concat(id), [items, id])'] },
    ],
    'a prop that its caller makes anew, with no edit': [
      source(
        'const A = ({ pick }) => <Theme.Provider «value»={{ pick }} />; export const B = () => <A pick={() => go()} />;',
      ),
      { offers: [] },
    ],
    'an overloaded function, with no edit': [
      component(
        'function put(a: string): void; function put(a) { log(a); } log(<Theme.Provider «value»={{ put }} />);',
      ),
      { offers: [] },
    ],
    'a choice of literals, which keeps its type': [
      component(
        "const unit = id ? 'kg' : 'lb'; log(<Scale.Provider «value»={{ unit }} />);",
        'const Scale = createContext<Weights | null>(null);',
      ),
      { offers: ['useMemo<Weights>('] },
    ],
    'a method of the props': [
      source('export const A = (props) => <Theme.Provider «value»={{ shut: () => props.onShut() }} />;'),
      {
        offers: ['const { onShut } = props; const contextValue = useMemo(() => ({ shut: () => onShut() }), [onShut]);'],
      },
    ],
    'a constant, which leaves the component': [
      component('const zones = [1, 2]; log(<Theme.Provider «value»={{ id, zones }} />);'),
      { offers: ['const zones = [1, 2]; export function'] },
    ],
    'a function that an effect leaves unlisted': [
      component(
        'function reset() { setCount(0); } useEffect(() => { reset(); }, []); log(<Theme.Provider «value»={{ reset }} />);',
      ),
      { offers: ['const reset = useCallback(() => { setCount(0); }, []); useEffect(() => { reset(); }, [reset]);'] },
    ],
    'a provider with other state, which is named': [
      component('log(<Theme.Provider «value»={{ id }} />);'),
      { says: 'even when only `setCount` (line 7)' },
    ],
    'the result of a memoised function': providing(
      '«value»={build()}',
      'const build = useCallback(() => ({ id }), [id]);',
    ),
    'an object': [
      providing('«value»={{ id }}'),
      {
        says: 'gets a new object',
        offers: ['const contextValue = useMemo(() => ({ id }), [id]); return <Theme.Provider value={contextValue}>'],
      },
    ],
    'an array with a setter': [
      providing('«value»={[n, setN]}', 'const [n, setN] = useState();'),
      { ...js, offers: ['useMemo(() => [n, setN], [n])'] },
    ],
    'a function': [providing('«value»={() => id}'), { ...js, offers: ['useCallback(() => id, [id])'] }],
    'a callback that needs its type': [
      providing('«value»={{ on: (x) => x }}'),
      { offers: ['useMemo<React.ContextType<typeof Theme>>('] },
    ],
    'local functions, which the edit memoises too': [
      providing('«value»={{ a, b }}', 'const a = () => id; function b() { return a(); }'),
      { offers: ['const a = useCallback(() => id, [id]); const b = useCallback(() => { return a(); }, [a]);'] },
    ],
    'a variable': [
      providing('«value»={value}', 'const value = { id };'),
      { offers: ['const value = useMemo(() => ({ id }), [id]);'] },
    ],
    'a value after an early return': [
      providing('«value»={{ id }}', 'if (!children) return null;'),
      { offers: ['[id]); if (!children) return null;'] },
    ],
    'a value that needs the early return': [
      providing('«value»={{ name: id.name }}', 'if (!id) return null;'),
      { offers: [] },
    ],
    'a function that makes an effect run on each render, with no edit': [
      providing('«value»={{ sync }}', 'const sync = () => pull(id); useEffect(() => { sync(); }, [sync]);'),
      { offers: [] },
    ],
    'a value that is changed later': [providing('«value»={value}', 'const value = {}; value.id = id;'), { offers: [] }],
    'a branch': providing('«value»={id ? { id } : null}'),
    'a rest': [providing('«value»={rest}'), { offers: [] }],
    'a default': providing('«value»={options}', 'const { options = {} } = rest;'),
    'a helper': providing('«value»={of(id)}', '', 'const of = (id) => ({ id });'),
    'a hook': providing('«value»={useOwn()}', '', 'function useOwn() { const [n] = useState(); return { n }; }'),
    "useState's own tuple": providing('«value»={pair}', 'const pair = useState();'),
    'a memo that a default defeats': [
      source(
        'export function A({ tabs = [] }) { const value = useMemo(() => ({ tabs }), [tabs]); return <Theme.Provider «value»={value} />; }',
      ),
      { says: 'Move the default value to a constant' },
    ],
    'the rest of the props': [
      source('export function A({ children, ...rest }) { return <Theme.Provider «value»={rest} />; }'),
      { says: 'List the members that are needed' },
    ],
    'a memo that another memo defeats': [
      providing('«value»={value}', 'const go = useCallback(() => id); const value = useMemo(() => ({ go }), [go]);'),
      { says: 'Give that `useCallback` a dependency array' },
    ],
    'state that is changed in place, with no edit': [
      providing(
        '«value»={{ seen, mark }}',
        'const [seen] = useState({}); const mark = (key) => { seen[key] = true; };',
      ),
      { offers: [] },
    ],
    'a translator whose locale is set from outside, with no edit': [
      source(
        "import words from './words'; export function A() { const [locale, setLocale] = useState('en'); useEffect(() => { words.locale = locale; }, [locale]); const t = (key) => words.find(key); return <Theme.Provider «value»={{ t, setLocale }} />; }",
      ),
      { offers: [] },
    ],
    'more functions than an edit should wrap': [
      providing(
        '«value»={{ a, b, c, d, e, f }}',
        [...'abcdef'].map((name) => `const ${name} = () => log(id);`).join(' '),
      ),
      { offers: [] },
    ],
    'a defeated memo': [
      providing('«value»={value}', 'const go = () => {}; const value = useMemo(() => ({ go }), [go]);'),
      { says: 'depends on a function', offers: ['useCallback(() => {}, [])'] },
    ],
    "React 19's form, with an expression body": [
      source(`${CONTEXT} export const A = ({ id }) => <Theme «value»={{ id }} />;`),
      { offers: ['[id]); return <Theme value={contextValue} />; }'] },
    ],
    'an alias': source(`${CONTEXT} const Give = Theme.Provider; export const A = () => <Give «value»={{}} />;`),
    createElement: source(
      `${CONTEXT} export function A() { return React.createElement(Theme.Provider, { «value»: {} }); }`,
    ),
    'a class': [
      source(`${CONTEXT} class A extends React.Component { render() { return <Theme.Provider «value»={{}} />; } }`),
      { offers: [] },
    ],
    'a component that hands the prop on': source(
      `${CONTEXT} const Skin = ({ theme }) => <Theme.Provider value={theme} />; export const A = () => <Skin «theme»={{}} />;`,
    ),
    'a component that opts out of the compiler': [
      providing('«value»={{ id }}', "'use no memo';"),
      { settings: { reactCompiler: true } },
    ],
    'a component that does not opt in': [providing('«value»={{ id }}'), { settings: { reactCompiler: 'annotation' } }],
  },
});
