import { component, ruleCases, source } from '../../tests/support/cases.ts';

const routing = (body) =>
  component(`const router = useRouter(); ${body}`, "import { useRouter } from 'next/navigation';");
const child = (body, given = 'setCount') =>
  component(
    `show(<Child onSize={${given}} />);`,
    `function Child({ onSize }) { const [n, setN] = useState(0); ${body} return <p />; }`,
  );

const navigating = (body) =>
  component(`const navigation = useNavigation(); ${body}`, "import { router, useNavigation } from 'expo-router';");

ruleCases('no-side-effect-in-render', {
  silent: {
    'no-candidate': {
      'setting options in an effect': navigating(
        'useLayoutEffect(() => { navigation.setOptions({ title: id }); }, [id]);',
      ),
      "another library's options": component('chart.setOptions({ id }); log(navigation);'),
      'navigating in a handler': routing("show(<b onClick={() => router.push('/')} />);"),
      'own state behind a guard on it': component('if (count !== id) setCount(id);'),
      'own state behind a guard on other state that is set too': component(
        'const [last, setLast] = useState(id); if (last !== id) { setLast(id); setCount(0); }',
      ),
      'a prop that sets no state': child('onSize(1);', '(size) => log(size)'),
      "storage in a component's updater": component(
        "show(() => setCount((n) => { localStorage.setItem('n', n); return n; }));",
      ),
    },
    'behind-flag': {
      'navigating behind a ref': routing(
        "const done = useRef(); if (!done.current) { done.current = true; router.push('/'); }",
      ),
    },
  },
  reported: {
    'dismissing a screen': navigating('if (!id) «router.dismiss»();'),
    'dismissing all screens': navigating('if (!id) «router.dismissAll»();'),
    'popping to a screen': navigating("if (!id) «navigation.popTo»('Home');"),
    "setting a screen's options": [
      navigating('«navigation.setOptions»({ title: id });'),
      { says: "the navigator's state" },
    ],
    'setting options through the prop': source(
      'export function Screen({ navigation }) { «navigation.setOptions»({}); return <i />; }',
    ),
    navigating: [
      routing("if (!id) { «router.replace»('/'); return null; }"),
      { offers: ["useEffect(() => { if (!id) router.replace('/'); }, [id, router]); if (!id) { return null; }"] },
    ],
    'assigning the location': component("if (!id) «window.location.href» = '/';"),
    dispatching: component(
      'const dispatch = useDispatch(); «dispatch»(load());',
      "import { useDispatch } from 'react-redux';",
    ),
    "a parent's setter": [child('«onSize»(1);'), { offers: ['useEffect(() => { onSize(1); }, [onSize]);'] }],
    "a parent's setter under another name": component(
      'show(<Child onSize={setCount} />);',
      'function Child({ onSize: report }) { «report»(1); return <p />; }',
    ),
    "a parent's handler that sets state": child('«onSize»(1);', '(size) => setCount(size)'),
    "a provider's setter": source(
      'const C = createContext(); export function P() { const [, setN] = useState(); return <C.Provider value={{ setN }} />; } export function A() { const { setN } = useContext(C); «setN»(1); return <p />; }',
    ),
    'own state behind a guard that it cannot change': [
      component('if (id) «setCount»(1);'),
      { says: 'until it throws' },
    ],
    "a parent's setter in an updater": [
      child('show(() => setN((old) => { «onSize»(old); return old + 1; }));'),
      { says: 'updater' },
    ],
    "storage in a hook's updater": source(
      "export function useStored() { const [, setN] = useState(); return () => setN((n) => { «localStorage.setItem»('n', n); return n; }); }",
    ),
  },
});
