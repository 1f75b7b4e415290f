import { component, effect, ruleCases, source } from '../../tests/support/cases.ts';

ruleCases('no-conditional-hook', {
  silent: {
    'no-candidate': {
      "a library's plain function": source(
        "import { useDeviceLanguage } from 'firebase/auth'; export const set = () => { if (on) useDeviceLanguage(auth); };",
      ),
      'a method of a global': source('export const set = (on) => { if (on) window.dock.useBadge(); };'),
      'a method of some data': component(
        'const { wallet } = useRoute().params; if (id) wallet.useHardware();',
        "import { useRoute } from '@react-navigation/native';",
      ),
      'the top level': component('const a = useRef() ?? 1; if (useThing()) log(a);'),
      'a conditional use': component('if (id) use(items); for (const item of items) use(item);'),
      'a condition that never changes': component('if (__DEV__) useDebug();'),
      'a throw': component('if (!id) throw new Error(); useRef();'),
      'a wrapped component': source(
        'export default memo(() => useRef().current); export const wrap = (A) => (props) => <A x={useThing()} />;',
      ),
      'a callback that unseen code runs': source('renderHook(() => useThing());'),
      'a function that only looks like a hook': component('if (id) useDefaults();', 'const useDefaults = () => 1;'),
      'a hook with a prefix': source('export const __unstableUseThing = () => useRef();'),
      "another framework's function":
        "import { useStore } from 'pinia'; export function setup(on) { if (on) useStore(); }",
    },
  },
  reported: {
    'a branch': component('if (id) «useRef»();'),
    'a short circuit': component('id && «useThing»();'),
    'a loop': component('for (const item of items) «useState»(item);'),
    'an early return': component('if (!id) return null; «useEffect»(log);'),
    'an effect': effect('«useContext»(Theme);'),
    'a handler': component('log(<i onClick={() => «useState»()} />);'),
    map: component('items.map(() => «useRef»());'),
    'the module': source('«useState»();'),
    'a plain function': source('export function load() { return «useContext»(Api).load(); }'),
    'a class': source('class A extends React.Component { render() { return «useRef»(); } }'),
  },
});
