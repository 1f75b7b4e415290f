import { component, effect, ruleCases, source } from '../../tests/support/cases.ts';

const FOCUSED = ['useFocusEffect(() => { SETTER({}); });', "import { useFocusEffect } from 'expo-router';"];

const defaulted = (use) =>
  source(`function A({ rows = [] }) { const [all, setAll] = useState([]); useEffect(() => { «setAll»(rows); }, [rows]); return all; }
export const B = () => ${use};`);

const copying = (declaration, top, setter = '«setRows»') =>
  component(
    `${declaration} const [rows, setRows] = useState([]); useEffect(() => { ${setter}([...list]); }, [list]);`,
    top,
  );
const QUERY = "import { useMutation, useQuery } from '@tanstack/react-query';";
const REDUX = "import { useSelector } from 'react-redux';";
const measuring = (deps, setter) =>
  component(
    `const [size, setSize] = useState({}); show(<Box onSize={(width) => ${setter}({ width })} />);`,
    `function Box({ onSize }) { useEffect(() => { if (onSize) onSize(1); }, ${deps}); return <p />; }`,
  );
const throughHook = (argument, setter) =>
  component(
    `useRows(${argument});`,
    `const ALL = {}; function useRows(filter) { const [, setRows] = useState([]); useEffect(() => { ${setter}([]); }, [filter]); }`,
  );

const FORM = "import { useForm } from 'react-hook-form';";
const QUERIES = "import { useQueries } from '@tanstack/react-query';";
const STORE =
  "import { create } from 'zustand'; import { useShallow } from 'zustand/shallow'; const useShop = create()(() => ({ all: [] }));";

ruleCases('no-effect-loop', {
  silent: {
    'no-candidate': {
      'one watched field': copying("const list = useForm().watch('tags');", FORM, 'setRows'),
      'combined queries': copying('const list = useQueries({ queries, combine });', QUERIES, 'setRows'),
      'queries whose options are not all seen': copying(
        'const list = useQueries({ ...options, queries });',
        QUERIES,
        'setRows',
      ),
      'a shallow selection': copying(
        'const list = useShop(useShallow((shop) => shop.all.map(nameOf)));',
        STORE,
        'setRows',
      ),
      'a selection of what a store holds': copying('const list = useShop((shop) => shop.all);', STORE, 'setRows'),
      'a query with initial data': copying(
        'const { data: list = [] } = useQuery({ initialData: items });',
        QUERY,
        'setRows',
      ),
      'a selector with a comparison': copying(
        'const list = useSelector((all) => all.rows.filter(Boolean), shallowEqual);',
        REDUX,
        'setRows',
      ),
      'a child that does not list the inline prop': measuring('[]', 'setSize'),
      'a constant argument to a hook': throughHook('ALL', 'setRows'),
      'a guard': effect('if (count < 9) setCount(count + 1);', '[count]'),
      'an early return': effect('if (count > 9) return; setCount(count + 1);', '[count]'),
      'a value that settles': effect('setCount(items.length);', ''),
      'a value that is not known to be new': effect('load().then((data) => setCount(data));', ''),
      'other deps': effect('setCount((n) => n + 1);', '[id]'),
      'a timer': effect('const t = setTimeout(() => setCount(count + 1), 9); return () => clearTimeout(t);', '[count]'),
      'a poll with a pause': effect('(async () => { await sleep(9); setCount(count + 1); })();', '[count]'),
      'an updater that may keep the value': effect('setCount((old) => (old.id === id ? old : { id }));', '[count]'),
      'a memoised dependency': component(
        'const query = useMemo(() => ({ id }), [id]); useEffect(() => { setCount({}); }, [query]);',
      ),
      'a dependency that the compiler memoises': [
        component('const query = { id }; useEffect(() => { setCount({}); }, [query]);'),
        { settings: { reactCompiler: true } },
      ],
      'a focus callback that the compiler memoises': [
        component(FOCUSED[0].replace('SETTER', 'setCount'), FOCUSED[1]),
        { settings: { reactCompiler: true } },
      ],
    },
  },
  low: {
    'no-trigger': {
      'a default that every use overrides': defaulted('<A rows={ROWS} />'),
    },
  },
  reported: {
    'a whole watched form': copying('const list = useForm().watch();', FORM),
    'several watched fields': copying("const { watch } = useForm(); const list = watch(['from', 'to']);", FORM),
    'a list of queries': copying('const list = useQueries({ queries });', QUERIES),
    'a Zustand selector that builds a list': [
      copying('const list = useShop((shop) => shop.all.map(nameOf));', STORE),
      { says: 'Select only what the store holds' },
    ],
    'an Effect Event as a dependency': [
      component(
        'const tell = useEffectEvent(log); const [, setRows] = useState([]); useEffect(() => { «setRows»([]); tell(); }, [tell]);',
      ),
      { says: 'Remove it from the dependency array' },
    ],
    'a loader that lists the list which it loads': component(
      'const [rows, setRows] = useState([]); const load = useCallback(async () => { show(rows); «setRows»(await api.list()); }, [rows]); useEffect(() => { load(); }, [load]);',
    ),
    'a loader that loops when it fails': [
      component(
        'const [rows, setRows] = useState(); const load = useCallback(async () => { try { setRows(await get(rows)); } catch { «setRows»([]); } }, [rows]); useEffect(() => { load(); }, [load]);',
      ),
      { says: 'each time that the request fails' },
    ],
    "a default for a query's data": copying('const { data: list = [] } = useQuery({});', QUERY),
    "a fallback for a query's data": copying('const list = useQuery({}).data ?? [];', QUERY),
    'a selector that builds its result': copying('const list = useSelector((all) => all.rows.filter(Boolean));', REDUX),
    'a mutation object': component(
      'const save = useMutation({}); useEffect(() => { «save.mutate»(); }, [save]);',
      QUERY,
    ),
    "an inline prop in a child's effect": measuring('[onSize]', '«setSize»'),
    'a fresh argument to a hook': throughHook('{ id }', '«setRows»'),
    'a first snapshot': component(
      'const [row, setRow] = useState({}); useEffect(() => doc.onSnapshot((shot) => «setRow»({ ...shot })), [row]);',
    ),
    'a default that a use relies on': [defaulted('<A />'), { says: 'where `rows` is left out (line 4)' }],
    'its own state': [effect('«setCount»(count + 1);', '[count]'), { says: 'depends on it through `count`' }],
    'no deps': [effect('«setCount»({ id });', ''), { says: 'after every render' }],
    'a default, which is no prop to memoize': [defaulted('<A />'), { says: 'Move the default value to a constant' }],
    'a memo without an array': [
      component('const query = useMemo(() => ({ id })); useEffect(() => { «setCount»([]); }, [query]);'),
      { says: 'Give that `useMemo` a dependency array' },
    ],
    'a toggle in an updater': effect('«setCount»((on) => !on);', '[count]'),
    'a rebuilt dependency': [
      component('const query = { id }; useEffect(() => { «setCount»([]); }, [query]);'),
      { says: 'is new on every render' },
    ],
    'a default that is rebuilt': source(
      'export function A({ rows = [] }) { const [all, setAll] = useState([]); useEffect(() => { «setAll»(rows); }, [rows]); return all; }',
    ),
    'a response, whatever a comment says': effect(
      '// no delay in this window\nfetch(url).then(() => «setCount»({}));',
      '[count]',
    ),
    'a response': effect('fetch(url).then((r) => r.json()).then((data) => «setCount»(data));', '[count]'),
    'a callback that depends on the state': component(
      'const add = useCallback(() => «setCount»([...count]), [count]); useEffect(() => { add(); }, [add]);',
    ),
    'an unmemoised focus callback': component(FOCUSED[0].replace('SETTER', '«setCount»'), FOCUSED[1]),
  },
});
