import { component, ruleCases, source } from '../../tests/support/cases.ts';

const listed = (code) =>
  component(`const [list, setList] = useState([]); log(list, setList, <i onClick={() => { ${code} }} />);`);
const formed = (code) =>
  component(`const [form, setForm] = useState({ name: '' }); log(form, setForm, <i onClick={() => { ${code} }} />);`);

const sorting = (update) =>
  component(
    `const [list, setList] = useState([]); show(<b onClick={() => ${update}}>{list}</b>);`,
    "import set from 'lodash/set';",
  );
const reducing = (body) => component('useReducer(reduce, {});', `function reduce(state, action) { ${body} }`);
const store = (creator) => `import { create } from 'zustand'; export const useRows = create(${creator});`;
const counting = (body) =>
  source(
    `export class A extends React.Component { add = () => { ${body} }; render() { return <b onClick={this.add}>{this.state.n}</b>; } }`,
  );

const collecting = (initial, update, top) =>
  component(`const [seen, setSeen] = useState(${initial}); show(<b onClick={() => ${update}}>{seen.size}</b>);`, top);
const renaming = (exported) =>
  source(`import { observer } from 'mobx-react';
function Pet({ pet }) { return <b onClick={() => { «pet.name» = 'Rex'; }}>{pet.name}</b>; }
export default ${exported};`);

ruleCases('no-state-mutation', {
  silent: {
    'no-candidate': {
      'adding to an immutable set': collecting(
        'Set()',
        'setSeen((last) => last.add(id))',
        "import { Set } from 'immutable';",
      ),
      'adding to a copy of a Set': collecting('new Set()', 'setSeen((last) => new Set(last).add(id))'),
      'sorting a copy': sorting('setList([...list].sort())'),
      'a reducer that returns a copy': reducing('state.rows.push(action); return { ...state };'),
      "a draft behind a store's middleware": store(
        'immer((set) => ({ add: () => set((all) => { all.n = 1; return all; }) }))',
      ),
      'a copy': listed('const next = [...list]; next.push(1); setList(next);'),
      'a change that is followed by a copy': listed('list.push(1); setList([...list]);'),
      'a ref': component('const all = useRef([]); all.current.push(1); all.current = [];'),
      'an Immer draft': listed('setList(produce(list, (draft) => { draft.push(1); }));'),
      'a shared value': source(
        'export function A({ offset }) { return <i onClick={() => { offset.value = 1; }}>{offset.value}</i>; }',
      ),
      'state that has no setter': component('const [cache] = useState(new Map()); log(cache, () => cache.set(1, 2));'),
      'an element in state': component(
        'const [node, setNode] = useState(null); log(node, setNode, () => { node.scrollTop = 0; });',
      ),
      'a cache that render never reads': component(
        'const [seen, setSeen] = useState([]); useEffect(() => { seen.push(id); setSeen(seen); });',
      ),
      'navigation.push': source(
        "export function A({ navigation, stack }) { return <i onClick={() => { navigation.push('B'); stack.pop(); }} />; }",
      ),
    },
  },
  low: {
    'observable-prop': { 'a prop of an observer': renaming('withTheme(observer(Pet))') },
    'render-follows': {
      'a change that other state renders': listed('«list.push»(1); setCount(1);'),
      'this.state before a forced render': counting('«this.state.n» = 1; this.forceUpdate();'),
      'a change that other state renders': component(
        'const [hits, setHits] = useState([]); const add = () => { «hits.push»(1); setHits(hits); setCount(count + 1); }; log(hits.length);',
      ),
    },
    'initial-value': {
      'state that only seeds an input': component(
        'const [tag, setTag] = useState({}); const type = (v) => { «tag.name» = v; setTag(tag); }; log(<input defaultValue={tag.name} />);',
      ),
    },
  },
  reported: {
    "an updater that returns what a Map's `set` does": collecting('new Map()', 'setSeen((last) => «last.set»(id, 1))'),
    "setting what a Set's `add` returns": [
      collecting('() => new Set()', 'setSeen(«seen.add»(id))'),
      { says: 'same object back' },
    ],
    'a prop of a component that is no observer': renaming('memo(Pet)'),
    'a sort as the new value': sorting('setList(«list.sort»())'),
    'a sort in an updater': sorting('setList((old) => «old.sort»())'),
    'Object.assign as the new value': sorting('setList(«Object.assign»(list, items))'),
    "lodash's set as the new value": sorting("setList(«set»(list, '0', 1))"),
    'a reducer that returns its state': reducing(
      "switch (action) { case 'add': «state.rows.push»(1); return state; default: return {}; }",
    ),
    'a store that returns its state': store('(set) => ({ add: () => set((all) => { «all.n» = 1; return all; }) })'),
    'this.state': counting('«this.state.n» += 1;'),
    'a change that other state renders, but a memo misses': component(
      'const [hits, setHits] = useState([]); const add = () => { «hits.push»(1); setHits(hits); setCount(count + 1); }; useMemo(() => sum(hits), [hits]);',
    ),
    'push and set': [
      listed('«list.push»(1); setList(list);'),
      { says: 'gets the same object back', offers: ['{ setList([...list, 1]); }'] },
    ],
    'a field and set': formed("«form.name» = 'a'; setForm(form);"),
    'an alias': listed('const next = list; «next.sort»(); setList(next);'),
    'an element that was found': listed('«list.find(log).done» = true; setList(list);'),
    'an updater': listed('setList((old) => { «old.push»(1); return old; });'),
    'no update at all': [formed("«form.name» = 'a';"), { says: 'keeps the old value' }],
    'a Set': component('const [on, setOn] = useState(new Set()); log(on, () => { «on.add»(1); setOn(on); });'),
    'the props object': source('export function A(props) { «props.size» = 1; return <i />; }'),
    'an array prop': source(
      'export function A({ rows }) { return <i onClick={() => { «rows.push»(1); }}>{rows.length}</i>; }',
    ),
    'a field of a prop that is shown': source(
      "export function A({ user }) { return <i onClick={() => { «user.name» = 'a'; }}>{user.name}</i>; }",
    ),
  },
});
