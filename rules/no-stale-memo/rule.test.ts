import { component, ruleCases, source } from '../../tests/support/cases.ts';

const used = (memo, before = '', top = '') =>
  component(`${before} const made = ${memo}; show(<b onClick={made} />);`, top);
const below = (given) =>
  source(`function Row({ n, rows }) { const shown = useMemo(() => rows.filter((row) => row === «n»), [rows]); return <p>{shown}</p>; }
export function List({ rows }) { const [count, setCount] = useState(0); return <b onClick={() => setCount(count + 1)}><Row n={${given}} rows={rows} /></b>; }`);

ruleCases('no-stale-memo', {
  silent: {
    'never-while-kept': {
      'state that is set with listed state, to one value each': used(
        'useCallback(() => send(a, b), [a])',
        'const [a, setA] = useState(); const [b, setB] = useState(); show(() => { setA(1); setB(2); });',
      ),
      'state that is set with a new listed object': used(
        'useCallback(() => send(a, b), [a])',
        'const [a, setA] = useState(); const [b, setB] = useState(); show(() => { setA({}); setB(2); });',
      ),
    },
    'used-while-new': {
      'a memo that only seeds state, through an initialiser': component(
        'const first = useMemo(() => [count], []); useState(() => first.map(String));',
      ),
      'a callback that runs only when it is new': component(
        'const load = useCallback(() => send(count), [id]); useEffect(() => { load(); }, [load]);',
      ),
      'a memo that only seeds state': component('const first = useMemo(() => [count], []); useState(first);'),
    },
    listed: {
      'a read in a step that the caller rules out': used(
        "useCallback(() => { if (step === 'idle') next(); }, [step])",
        "const [step] = useState('idle'); const next = () => { if (step === 'filled') send(count); };",
      ),
      'a listed value': used('useCallback(() => send(count), [count])'),
      'a dependency that is new on each render': used(
        'useCallback(() => send(count, options), [options])',
        'const options = {};',
      ),
    },
    listener: {
      "a listener's read, which no-stale-closure tells": component(
        "const on = useCallback(() => send(count), []); useEffect(() => { window.addEventListener('a', on); return () => window.removeEventListener('a', on); }, [on]);",
      ),
    },
  },
  low: {
    'held-still': { 'a prop that its caller keeps': below('1') },
    'sibling-listed': {
      'a field beside a listed one': used(
        'useMemo(() => [«size.width»], [size.height])',
        'const [size, setSize] = useState({}); show(setSize);',
      ),
    },
    'callback-goes-nowhere': {
      "a caller's function that only compares": component(
        'show(<Row onPick={() => count > 1} />);',
        'function Row({ onPick }) { const pick = useCallback(() => «onPick»(), []); return <b onClick={pick} />; }',
      ),
    },
    'only-logged': {
      'a value that only goes to analytics': used("useCallback(() => logEvent('saved', { «count» }), [])"),
      'a value that is only logged': used('useCallback(() => console.log(«count»), [])'),
    },
    'first-value': {
      'the first value, kept as it is': used('useMemo(() => «count», [])'),
      'an instance': used('useMemo(() => new Player(«count»), [])'),
    },
    'changes-elsewhere': {
      'a store value': used(
        'useCallback(() => send(«user»), [])',
        'const user = useSelector((all) => all.user);',
        "import { useSelector } from 'react-redux';",
      ),
    },
  },
  reported: {
    'a text that was translated in the first language': used(
      "useMemo(() => [«t»('title')], [])",
      'const { t } = useTranslation();',
      "import { useTranslation } from 'react-i18next';",
    ),
    "a library's callback prop": used('useCallback(() => «onDone»(), [])'),
    'with no edit where an effect would fetch again': [
      used('useCallback(() => send(«count»), [id])', '').replace(
        'show(<b',
        'useEffect(() => { made(); }, [made]); show(<b',
      ),
      { offers: [], says: 'could also re-run `useEffect`' },
    ],
    'with no edit where a callback that lists it feeds such an effect': [
      used('useCallback(() => send(«count»), [id])').replace(
        'show(<b',
        'const outer = useCallback(() => made(), [made]); useEffect(() => { outer(); }, [outer]); show(<b',
      ),
      { offers: [] },
    ],
    "with no edit where a hook's caller would run an effect again": [
      component(
        'const { load } = useLoader(); useEffect(() => { load(); }, [load]);',
        'function useLoader() { const [n, setN] = useState(0); const load = useCallback(() => send(«n»), []); return { load, setN }; }',
      ),
      { offers: [] },
    ],
    "with an edit where the caller's effect lists another member": [
      component(
        'const { load, setN } = useLoader(); useEffect(() => { setN(1); }, [setN]); show(<b onClick={load} />);',
        'function useLoader() { const [n, setN] = useState(0); const load = useCallback(() => send(«n»), []); return { load, setN }; }',
      ),
      { offers: ['send(n), [n])'] },
    ],
    "with no edit where a child's effect would run again": [
      component(
        'const load = useCallback(() => send(«count»), []); show(<Child load={load} />);',
        'function Child({ load }) { useEffect(() => { load(); }, [load]); return null; }',
      ),
      { offers: [] },
    ],
    'with no edit where the callback is a component': [
      component('const Row = useCallback(() => <input max={«count»} />, []); show(<Row />);'),
      { offers: [] },
    ],
    'with no edit for an order that may be frozen on purpose': [
      used('useMemo(() => items.toSorted((a) => a - «count»), [items])'),
      { offers: [] },
    ],
    "a cleanup's read through a memo, once": component(
      'const save = useCallback(() => send(«count»), []); useEffect(() => () => save(), [save]);',
    ),
    'state that is set with listed state, which may stay the same': used(
      'useCallback(() => send(a, «b»), [a])',
      'const [a, setA] = useState(); const [b, setB] = useState(); show((next) => { setA(1); setB(next); });',
    ),

    'a read that only one of two calls rules out': used(
      "useCallback(() => { if (step === 'idle') next(); else «next»(); }, [step])",
      "const [step, setStep] = useState('idle'); show(setStep); const next = () => { if (step === 'filled') send(count); };",
    ),
    'a member behind a guard, whose path would throw in the deps': [
      used(
        'useCallback(() => row && send(«row.size.width»), [])',
        'const [row, setRow] = useState(); show(() => setRow(items));',
      ),
      { offers: ['[row])'] },
    ],
    'state in a callback': [
      used('useCallback(() => send(«count»), [id])'),
      { says: '`setCount`', offers: ['[id, count]'] },
    ],
    'state in a memo, despite a disable comment': used(
      'useMemo(() => format(«count»), []) // eslint-disable-line react-hooks/exhaustive-deps\n',
    ),
    'a prop that its caller changes': below('count'),
    'an imperative handle': component('useImperativeHandle(id, () => ({ read: () => «count» }), []);'),
    'a callback that is not listed': [
      used('useCallback(() => «save»(), [])', 'const save = useCallback(() => send(count), [count]);'),
      { offers: ['save(), [save]'] },
    ],
    'a plain function, which would defeat the memo': [
      used('useCallback(() => «save»(), [])', 'const save = () => send(count);'),
      { offers: [] },
    ],
    'only the inner of two memos': used(
      'useCallback(() => save(), [save])',
      'const save = useCallback(() => send(«count»), []);',
    ),
  },
});
