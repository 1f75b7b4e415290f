import { component, effect, ruleCases, source } from '../../tests/support/cases.ts';

const ticking = (body, before = '', top = '', deps = '[]') =>
  component(
    `${before}\n  useEffect(() => {\n    const timer = setInterval(() => { ${body} }, 1000);\n    return () => clearInterval(timer);\n  }, ${deps});`,
    top,
  );

const react = (version, native) => ({ versions: { react: version, ...(native && { 'react-native': native }) } });
const TICK =
  'export function useTick(onTick) { useEffect(() => { const t = setInterval(CALLBACK, 9); return () => clearInterval(t); }, []); }';

/** A child that freezes `step`, under a parent with two states. */
const used = (use, { top = '', read = '«step»', deps = '[]' } = {}) =>
  source(`function Child({ step, other }) { useEffect(() => bus.subscribe(() => send(${read})), ${deps}); return null; }
${top}
export function Parent() {
  const [n, setN] = useState(0);
  const [m, setM] = useState(0);
  return <p onClick={() => setN(n + 1)} onBlur={() => setM(m + 1)}>${use}</p>;
}`);
const calling = { read: '«step»()' };

/** A field that reports a new name and then stops editing, or goes on. */
const field = (afterSaving) =>
  source(`function Field({ name, onSave }) {
  const [isEditing, setEditing] = useState(false);
  useEffect(() => bus.subscribe(() => isEditing && show(«name»)), [isEditing]);
  return <b onFocus={() => setEditing(true)} onClick={async () => { await onSave(read()); ${afterSaving} }} />;
}
export function Form() {
  const [name, setName] = useState('');
  return <Field name={name} onSave={(next) => setName(next)} />;
}`);

const provided = (provider, read = '«user»') =>
  ticking(
    `send(${read});`,
    'const { user } = useContext(Users);',
    `const Users = createContext(); function Scope() { const [user, setUser] = useState(null); ${provider}; return <Users.Provider value={{ user }} />; }`,
  );

const stored = (field) =>
  ticking(
    `send(«value»);`,
    `const value = useCart((cart) => cart.${field});`,
    "import { create } from 'zustand'; const useCart = create((set) => ({ total: 0, currency: 'EUR', add: (total) => set({ total }) }));",
  );

/** An object in state that an interval updates, and that a handler sets to `other`. */
const moving = (update, other = '{ ...point, x: 5 }') =>
  ticking(
    `setPoint(${update});`,
    `const [point, setPoint] = useState({ x: 0, y: 0 }); const move = () => setPoint(${other});`,
  );

const REDUX = "import { connect } from 'react-redux';";
const TRANSLATED = ['const { t } = useTranslation();', "import { useTranslation } from 'react-i18next';"];

ruleCases('no-stale-closure', {
  silent: {
    memo: {
      "a cleanup's read through a memo": component(
        'const save = useCallback(() => send(count), []); useEffect(() => () => save(), [save]);',
      ),
    },

    'never-changes': {
      'a variable that the callback itself assigns': ticking(
        'if (!pending) pending = load();',
        'let pending = null; const reset = () => { pending = id; };',
      ),
      'a setter': ticking('setCount((n) => n + 1);'),
      'a ref': ticking('log(latest.current);', 'const latest = useRef(count); latest.current = count;'),
      'an effect event': ticking('onTick();', 'const onTick = useEffectEvent(() => log(count));'),
      'a function that captures only stable things': ticking('reset();', 'const reset = () => setCount(0);'),
      'a value whose sources are listed': ticking('log(double);', 'const double = count * 2;', '', '[count]'),
      'state without a setter': ticking('log(seed);', 'const [seed] = useState(Math.random);'),
      'a hook that the settings call stable': [
        ticking('log(thing);', 'const thing = useThing();', 'const useThing = () => useContext(Things);'),
        { settings: { stableHooks: ['useThing'] } },
      ],
      'a context member that its provider keeps stable': ticking(
        'log(setName);',
        'const { setName } = useContext(Names);',
        'const Names = createContext(); function Scope() { const [name, setName] = useState(); return <Names.Provider value={{ name, setName }} />; }',
      ),
      'a hook that keeps its callback current': component(
        'useTick(() => setCount(count + 1));',
        'function useTick(fn) { const kept = useRef(fn); kept.current = fn; useEffect(() => { const t = setInterval(() => kept.current()); return () => clearInterval(t); }, []); }',
      ),
    },
    'never-while-kept': {
      'a memoized update behind a condition that never holds': ticking(
        'send(title);',
        "const [title, setTitle] = useState(''); const [step, setStep] = useState(0); const edit = useCallback((to) => setTitle(to), []); show(() => { if (step !== 1) return; setStep(2); edit(read()); });",
      ),

      'a store value that is listed through another read': ticking(
        'send(«total»);',
        'const { total } = useCart(); const same = useCart((cart) => cart.total);',
        "import { create } from 'zustand'; const useCart = create(() => make());",
        '[same]',
      ),
      'a field that no update writes': ticking(
        'send(form.kind);',
        'const [form, setForm] = useState({}); const type = (name) => setForm((old) => ({ ...old, name }));',
      ),
      'state that is only set where the timer is cleared': ticking(
        'if (on) { setOn(false); clearInterval(timer); }',
        'const [on, setOn] = useState(true);',
      ),
    },
    'never-registered': {
      'a timer behind state that is never set': component(
        'const [on] = useState(false); useEffect(() => { if (on) return bus.subscribe(() => send(id)); }, [on]);',
      ),
    },
    'unknown-dependencies': { 'deps that cannot be read': ticking('log(count);', '', '', 'items') },
    'cleanup-of-its-run': {
      'a cleanup that undoes what its own set-up read': effect('join(count); return () => leave(count);'),
    },
    'no-candidate': {
      'hotkeys without deps, which are always current': component(
        "useHotkeys('a', () => send(count));",
        "import { useHotkeys } from 'react-hotkeys-hook';",
      ),
      'a read that an option rules out': ticking(
        'refresh({ quietly: true });',
        "const refresh = ({ quietly = false } = {}) => query(quietly ? 'quiet' : 'loud'); const query = (mode) => { if (mode !== 'quiet') log(count); };",
      ),
      'an initialiser in a ref': component('const first = useRef(() => load(id)); useState(() => first.current());'),
      'a read that the arguments rule out': ticking(
        "save('draft');",
        "const save = (mode, force) => { if (force || mode === 'final') log(count); };",
      ),
      'a read during setup': effect(
        'log(count); const start = count; const t = setInterval(() => log(start)); return () => clearInterval(t);',
      ),
      'a one-shot request': effect('fetch(url).then(() => log(count));'),
      'a request that the cleanup aborts': effect('const job = load(() => log(count)); return () => job.abort();'),
      'a type-only use': ticking('const n: typeof count = 1; log(n as typeof count);'),
      'a ref of handlers that is rewritten': component(
        'const on = useRef({ onPress: () => log(count) }); on.current = { onPress: () => log(count) };',
      ),
      'a memoised object that passes props along': component('const value = useMemo(() => ({ onDone }), []);'),
    },
    listed: {
      'a drop target that lists the value': component(
        'useDrop(() => ({ drop: () => send(count) }), [count]);',
        "import { useDrop } from 'react-dnd';",
      ),
      'a listed value': ticking('log(count);', '', '', '[count]'),
      'a value that a listed key is made from': ticking(
        'log(items);',
        'const key = JSON.stringify(items);',
        '',
        '[key]',
      ),
      'a value that a listed callback depends on': ticking(
        'log(count); save();',
        'const save = useCallback(() => log(count), [count]);',
        '',
        '[save]',
      ),
      'deps that are new on every render': ticking('log(count);', 'const options = { id };', '', '[options]'),
      'no deps': effect('const t = setInterval(() => log(count)); return () => clearInterval(t);', ''),
    },
    'always-current': {
      'a spread whose fields are all overwritten': moving('{ ...point, x: 1, y: 2 }'),
      'the same beside an updater': moving('{ ...point, x: 1, y: 2 }', '(old) => ({ ...old, y: 3 })'),
      'a live form object': ticking(
        'send(form.formState.isDirty);',
        'const form = useForm();',
        "import { useForm } from 'react-hook-form';",
      ),
      'whether an object literal exists': ticking('if (all) send();', 'const all = { count };'),
      'stable library handles': ticking(
        'dispatch(reset()); form.getValues(); mutate();',
        'const dispatch = useDispatch(); const form = useForm(); const { mutate } = useMutation();',
        "import { useDispatch } from 'react-redux'; import { useForm } from 'react-hook-form'; import { useMutation } from '@tanstack/react-query';",
      ),
    },
    'unknown-value': {
      'the result of a hook that cannot be read': ticking(
        'log(thing);',
        'const thing = useThing();',
        "import { useThing } from 'elsewhere';",
      ),
    },
  },
  low: {
    'cleanup-snapshot': {
      'own state that the setup only tests': effect('if (count > 99) warn(); return () => send(«count»);'),
    },
    'held-still': {
      'a prop that decides whether the child is there': used('{n > 0 && <Child step={n > 0} />}'),
      'a prop that is a constant': used('<Child step={5} />'),
      'a prop that is never passed': used('<Child />'),
      'a prop that is the key': used('<Child key={`row${n}`} step={n} />'),
      "a prop that is an ancestor's key": used('<div key={n}><Child step={n} /></div>'),
      'a prop that changes with a listed one': used('<Child step={n * 2} other={n} />', { deps: '[other]' }),
      'a callback that holds only a setter': used('<Child step={() => setN(0)} />', calling),
      'an action that connect binds': used('', {
        ...calling,
        top: `${REDUX} export default connect(null, { step })(Child);`,
      }),
      'a parameter that every caller gives a constant': ticking(
        '',
        'useTick(flush);',
        TICK.replace('export ', '').replace('CALLBACK', '«onTick»'),
      ),
      'a prop beside a listed one that is always new': used('<Child step={n} other={() => {}} />', { deps: '[other]' }),
      'a callback that is only tested': used('<Child step={() => send(n)} />', { read: '!«step»' }),
    },
    'registered-again': {
      'a listener that another effect binds again': component(
        "const wire = () => { bus.off('tap'); bus.on('tap', () => send(«count»)); }; useEffect(() => { wire(); }, []); useEffect(() => { wire(); }, [count]);",
      ),
    },

    'own-target': { 'the object that is listened to': effect('return items.subscribe(() => «items.flush»());') },

    'only-logged': { 'a log beside other work': ticking('console.log(«count»); save();') },
    'guards-own-setter': {
      'a test before its own setter': component(
        'const [on, setOn] = useState(false); useRef({ onTap: () => { if (!«on») setOn(true); } });',
      ),
    },
    'part-listed': { 'a prop of which the id is listed': used('<Child step={useRecord(n)} />', { deps: '[step.id]' }) },
    'result-listed': { 'a prop of which a result is listed': used('<Child step={n} />', { deps: '[keyOf(step)]' }) },
    'no-trigger': {
      'a prop from an unknown hook': used('<Inner />', { top: 'const Inner = () => <Child step={useThing()} />;' }),
      'a component that is handed to a navigator': used('<Stack.Screen component={Child} />'),
      'route parameters that nothing sets': source(
        'export function A({ route }) { useEffect(() => bus.subscribe(() => send(«route.params.id»)), []); }',
      ),
      'a field of a store that nothing writes': stored('currency'),
      "a library's context": ticking(
        'log(«stores.user»);',
        'const stores = useContext(StoresContext);',
        "import { StoresContext } from 'some-library';",
      ),
    },
    snapshot: {
      'a creation handler in the options of a hook': component(
        'const options = useMemo(() => ({ onCreate: () => send(«count») }), []); useEditor(options);',
      ),
      'a one-shot timeout': effect('const t = setTimeout(() => log(«count»)); return () => clearTimeout(t);'),
      'an image that loads once': effect('const image = new Image(); image.onload = () => log(«count»);'),
      'a snapshot in a timer that a handler starts': component('const start = () => setInterval(() => log(«id»));'),
    },
    tool: {
      'an animated value that is received': ticking('Animated.timing(«items», {}).start();'),
      'a client from a custom hook that is used as a handle': ticking(
        'log(«client.user»); client.ping();',
        'const client = useClient();',
        'const useClient = () => useContext(Client);',
      ),
      'a setter or ref that is received': source(
        'export function useSync(setOpen, boxRef) { useEffect(() => bus.subscribe(() => «setOpen»(«boxRef.current»)), []); }',
      ),
    },
  },
  reported: {
    'a field that the first of two updates writes': [
      ticking(
        'send(«total»);',
        'const { total, add } = useCart(); show(() => add(read()));',
        "import { create } from 'zustand'; const useCart = create((set) => ({ total: 0, add(total) {\nset({ total });\nset({ isDirty: true }); } }));",
      ),
      { says: '`set` runs (line 4)' },
    ],

    'a prop that goes on changing once it has let the child in': used('{n && <Child step={n} />}'),
    'a listed value, in a listener that a flag lets start only once': component(
      'const started = useRef(false); useEffect(() => { if (started.current) return; started.current = true; bus.subscribe(() => send(«count»)); }, [count]);',
    ),
    'a variable that render assigns under a condition': ticking(
      'send(«label»);',
      "let label = 'none'; if (count > 0) label = 'some';",
    ),
    'a sum that grows in a loop': ticking('send(«sum»);', 'let sum = 0; for (let i = 0; i < count; i++) sum += 1;'),
    'a list that render fills': ticking('send(«list»);', 'const list = []; list.push(count);'),
    'an object whose field render assigns': ticking('send(«query»);', 'const query = {}; query.page = count;'),
    'a field that Object.assign changes in a copy': ticking(
      'send(«point.x»);',
      'const [point, setPoint] = useState({ x: 0 }); show(() => { const next = { ...point }; Object.assign(next, read()); setPoint(next); });',
    ),
    'a spread that leaves a field': moving('{ ...«point», x: 1 }'),
    'a spread that overwrites a field': moving('{ x: 1, ...«point», y: 2 }'),
    'a spread of state that gains a field': moving('{ ...«point», x: 1, y: 2 }', '{ ...point, z: 5 }'),
    'a spread of state that is changed in place': moving('{ ...«point», x: 1, y: 2 }', '{ x: (point.z = 5) }'),
    'a spread of state that is set to something unseen': moving('{ ...«point», x: 1, y: 2 }', 'load()'),
    'with the dependency first, where the listener is only added again': [
      component(
        "const onKey = () => send(«count»); useEffect(() => { window.addEventListener('keydown', onKey); return () => window.removeEventListener('keydown', onKey); }, []);",
      ),
      { settings: react('18.3.1'), offers: ['}, [count]);', 'const handleKeydown = () => onKeyRef.current();'] },
    ],
    'a loop that calls itself, once': effect(
      'const step = () => { send(«count»); setTimeout(step, 9); }; setTimeout(step, 9);',
    ),
    'state that goes into a request': [
      ticking('fetch(`/a/${«count»}`);'),
      { confidence: 'high', says: 'and sends it to `fetch`' },
    ],
    'state that is only tested': [ticking('if («count» > 3) beep();'), { confidence: 'medium' }],
    'a guard that never sees its own flag': [
      ticking(
        'save();',
        'const [busy, setBusy] = useState(false); const save = async () => { if («busy») return; setBusy(true); await post(); };',
      ),
      { confidence: 'high', says: 'a second call of `post`' },
    ],
    'state in a long timeout': effect(
      'const t = setTimeout(() => console.log(«count»), 3000); return () => clearTimeout(t);',
    ),
    'a record of which only the id is listed': ticking(
      'send(«note»);',
      'const [note, setNote] = useState({}); show(setNote);',
      '',
      '[note.id]',
    ),
    'the row of a list': used('<FlatList data={[n]} renderItem={({ item }) => <Child step={item} />} />'),
    'the setter call, although a hook comes first': [
      used('<Child step={useIsFocused()} /><Child step={n} />', {
        top: "import { useIsFocused } from '@react-navigation/native';",
      }),
      { says: '`setN`' },
    ],
    'a prop that changes only as the child sets listed state': field('setEditing(false);'),
    'a log that is all the callback does': ticking('console.log({ «count» });'),
    'a context value that is loaded at start-up': provided(
      'useEffect(() => { load().then((found) => setUser(found)); }, [])',
    ),
    'a prop in a listener that lasts for one drag': component(
      "const [dragging, setDragging] = useState(false); log(setDragging); useEffect(() => { window.addEventListener('mousemove', () => log(«id»)); }, [dragging]);",
    ),
    'state that is only set together with listed state': ticking(
      'log(«startX»);',
      'const [startX, setStartX] = useState(0); const [on, setOn] = useState(false); const grab = (x) => { setStartX(x); setOn(true); };',
      '',
      '[on]',
    ),

    'a prop beside the switch of the dialog itself': used('<Child isOpen={n > 0} step={n} />'),
    'with no new dependency where the cleanup does more than undo': [
      effect("const sub = bus.on('a', () => send(«count»)); return () => { sub.remove(); saveDraft(); };"),
      { says: 'useEffectEvent' },
    ],
    'with no new dependency where a helper reads it at start-up too': [
      component(
        'const open = () => send(«count»); useEffect(() => { launchUrl().then(open); return bus.subscribe(open); }, []);',
      ),
      { says: 'useEffectEvent' },
    ],
    'with no edit where an effect would have to list the debounced function': [
      component('const save = useRef(debounce(() => send(«count»), 9)); useEffect(() => { save.current(id); }, [id]);'),
      { offers: [] },
    ],
    "a prop that the child's own callback changes": field(''),
    'an unmount cleanup': [effect('return () => save(«count»);'), { says: 'The cleanup' }],
    'a callback in a module variable': effect(
      'hear = () => send(«count»);',
      '[]',
      'let hear; export const tell = () => hear?.();',
    ),
    'a callback that its own unbind undoes': effect("keys('a', () => send(«count»)); return () => keys.unbind('a');"),
    'a header button': [
      component(
        'const navigation = useNavigation(); useEffect(() => { navigation.setOptions({ headerRight: () => <b onClick={() => send(«count»)} /> }); }, []);',
        "import { useNavigation } from 'expo-router';",
      ),
      { offers: ['}, [count]);'] },
    ],
    'a wrapper that compares deps by hand': component(
      'useSameEffect(() => { const t = setInterval(() => send(«count»)); return () => clearInterval(t); }, []);',
      'function useSameEffect(run, deps) { const last = useRef(); useEffect(() => { if (!same(last.current, deps)) undo(run()); last.current = deps; }); }',
    ),
    'hotkeys with deps': component(
      "useHotkeys('a', () => send(«count»), {}, [id]);",
      "import { useHotkeys } from 'react-hotkeys-hook';",
    ),
    'a drop target that is made once': component(
      'useDrop(() => ({ drop: () => send(«count») }));',
      "import { useDrop } from 'react-dnd';",
    ),
    "an editor's command": component(
      'show(<Editor onMount={(pad) => { pad.addCommand(1, () => send(«count»)); }} />);',
      "import Editor from '@monaco-editor/react';",
    ),
    "lodash's debounce by its own path": component(
      'const later = useMemo(() => wait(() => send(«count»)), []); show(later);',
      "import wait from 'lodash/debounce';",
    ).replaceAll('wait', 'debounce'),
    'a value in a worklet, which no ref can reach': [
      component(
        "const spin = useMemo(() => Gesture.Pan().onEnd(() => { 'worklet'; go(«count»); }), []);",
        "import { Gesture } from 'react-native-gesture-handler';",
      ),
      { offers: ['}), [count]);'] },
    ],
    'a responder in a ref, which becomes a memo': [
      component(
        'const pan = useRef(PanResponder.create({ onPanResponderEnd: () => log(«count») })); log(pan.current.panHandlers);',
      ),
      { offers: ['[count]); log(pan.panHandlers);'] },
    ],
    'several values in one helper, which gets one ref': [
      ticking('send();', 'const send = () => post(«id», «items», «count»);'),
      {
        settings: react('18.3.1'),
        says: 'Store the latest `send` in a ref',
        offers: ['setInterval(() => { sendRef.current(); }'],
      },
    ],
    "a helper, with the file's own hook": [
      ticking('send();', 'const send = () => post(«count»);', "import { useLatest } from 'ahooks';"),
      { settings: react('18.3.1'), offers: ['[count]', 'const sendRef = useLatest(send); useEffect'] },
    ],
    'a prop that a caller changes': [
      used('<Child step={5} /><Child step={n} />'),
      { says: 'after `setN` runs (line 8)' },
    ],
    'a prop beside a listed one that changes apart': used('<Child step={n} other={m} />', { deps: '[other]' }),
    'a prop through memo and a wrapper that spreads': used('<Outer step={n} />', {
      top: 'const Fast = memo(Child); const Outer = (props) => <Fast {...props} />;',
    }),
    'a callback that holds state': used('<Child step={() => send(n)} />', calling),
    'a callback that is tested, and then called': used('<Child step={() => send(n)} />', { read: '«step» && step()' }),
    'a prop that connect takes from the store': used('', {
      top: `${REDUX} export default connect((s) => ({ step: s.step }))(Child);`,
    }),
    'a prop of a component that has no use yet': [ticking('send(«id»);'), { says: 'if a caller changes it' }],
    'route parameters that the screen sets': source(
      'export function A({ route, navigation }) { useEffect(() => bus.subscribe(() => send(«route.params.tab»)), []); return <b onClick={() => navigation.setParams({ tab: 2 })} />; }',
    ),
    'a context value that a handler sets': [
      provided('const logIn = (found) => setUser(found)'),
      { says: 'after `setUser`' },
    ],
    'a field of a store that an action writes': [stored('total'), { says: 'after `set`' }],
    'a translator that is bound to its language': ticking("send(«t»('done'));", ...TRANSLATED),
    'a function that a ref keeps': component('const onPress = useRef(() => log(«count»)).current;'),
    'a watched form value': ticking(
      'log(«body»);',
      "const { watch } = useForm(); const body = watch('body');",
      "import { useForm } from 'react-hook-form';",
    ),
    'an instance made from a prop': ticking(
      '«index.search»();',
      'const index = useMemo(() => new Index(items), [items]);',
    ),
    'a selection from a store hook that cannot be read': ticking(
      'log(«chat»);',
      'const chat = useChatStore((store) => store.chat);',
    ),
    'a table of handlers': effect(
      'const on = { join: () => log(«count») }; Object.entries(on).forEach(([name, fn]) => socket.on(name, fn));',
    ),
    'a read that one of two calls reaches': ticking(
      'save(false); save(true);',
      'const save = (force) => { if (force) log(«count»); };',
    ),
    'a responder in one branch of a memo': component(
      'const pan = useMemo(() => (id ? PanResponder.create({ onPanResponderEnd: () => log(«count») }) : null), [id]);',
    ),
    'deps that are new only by default': source(
      'export function A({ ok = () => {}, no }) { useEffect(() => bus.subscribe(() => «no»()), [ok]); }',
    ),
    'state in an AppState listener': [
      effect("const sub = AppState.addEventListener('change', () => log(«count», count)); return () => sub.remove();"),
      { says: 'The listener (line 7) uses a stale `count` after `setCount` runs' },
    ],
    'an update from the old value': [
      ticking('setCount(«count» + 1);'),
      {
        says: 'an updater function',
        offers: ['setCount((previous) => previous + 1)', 'const onTick = useEffectEvent('],
      },
    ],
    'a prop, with no effect event on React 18': [
      ticking('log({ «id» });'),
      { settings: react('18.3.1'), offers: ['log({ id: idRef.current })'] },
    ],
    'a prop, with no effect event in memo on React 19.2': [
      `${ticking('log(«id»);')}export default memo(Example);`,
      { settings: react('19.2.0'), offers: ['idRef.current'] },
    ],
    "a prop, with no effect event on React Native's own older reconciler": [
      ticking('log(«id»);'),
      { settings: react('19.2.0', '0.82.1'), offers: ['idRef.current'] },
    ],
    'a read in an effect that would loop if it were listed': [
      effect('setCount(next()); const t = setInterval(() => log(«count»)); return () => clearInterval(t);'),
      { settings: react('18.3.1'), offers: ['countRef.current'] },
    ],
    'a read in an effect that would leak if it ran again': [
      effect('setInterval(() => log(«count»));'),
      { settings: react('18.3.1'), offers: ['countRef.current'] },
    ],
    'a helper that render calls too': [
      ticking('log(text());', 'const text = () => `${«count»}`; log(text());'),
      { settings: react('18.3.1'), offers: ['[count]', 'log(textRef.current())'] },
    ],
    'a value that has a latest ref already': [
      ticking('log(«id»);', 'const newest = useRef(id); newest.current = id;'),
      { settings: react('18.3.1'), offers: ['log(newest.current)'] },
    ],
    'each value once': ticking('log(«count», «id», count, id);'),
    'incomplete deps': ticking('log(id, «count»);', '', '', '[id]'),
    'each prop of a props object': source(
      'export function A(props) { useEffect(() => bus.subscribe(() => log(props.a, «props.b», «props.c»)), [props.a]); }',
    ),
    'a disable comment for exhaustive-deps': ticking(
      'log(«count»); // eslint-disable-line react-hooks/exhaustive-deps\n',
    ),
    'a hook parameter': source(TICK.replace('CALLBACK', '«onTick»')),
    'one end only, when hook and caller share a file': component(
      'useTick(() => setCount(count + 1));',
      TICK.replace('CALLBACK', '() => «onTick»()'),
    ),
    'a listener in an effect wrapper': component(
      'useMount(() => { setInterval(() => log(«count»)); });',
      'function useMount(fn) { useEffect(() => { fn(); }, []); }',
    ),
    'an effect hook from the settings': [
      component('useMyEffect(() => bus.subscribe(() => log(«count»)), []);'),
      { settings: { effectHooks: ['useMyEffect'] } },
    ],
    context: ticking('log(«theme.name»);', 'const theme = useContext(Theme);'),
    'a store selection': ticking(
      'log(«user»);',
      'const user = useSelector(selectUser);',
      "import { useSelector } from 'react-redux';",
    ),
    'a reducer state': ticking('log(«cart.total»); send(1);', 'const [cart, send] = useReducer(reduce, {});'),
    "a custom hook's state": ticking(
      'log(«isOn»); flip();',
      'const { isOn, flip } = useSwitch();',
      'function useSwitch() { const [isOn, set] = useState(false); return { isOn, flip: () => set((on) => !on) }; }',
    ),
    'a derived value': ticking('log(«label»);', "const label = count > 1 ? 'many' : 'one';"),
    'a memoised value': ticking('log(«total»);', 'const total = useMemo(() => sum(items), [items]);'),
    'a function declared below': component(
      'useEffect(() => bus.subscribe(save), []); function save() { log(«count»); }',
    ),
    'a callback that is not listed': ticking('save();', 'const save = useCallback(() => log(«count»), [count]);'),
    "a listed callback's own deps": [
      ticking('save();', 'const save = useCallback(() => log(«count»), []);', '', '[save]'),
      { says: 'calls `save`, which uses a stale `count`' },
    ],
    'a self-scheduling timeout': effect(
      'let t; const poll = () => { load(«id»); t = setTimeout(poll, 9); }; poll(); return () => clearTimeout(t);',
    ),
    'a frame loop': effect(
      'let f = requestAnimationFrame(function draw() { paint(«count»); f = requestAnimationFrame(draw); }); return () => cancelAnimationFrame(f);',
    ),
    'an observer': effect(
      'const o = new ResizeObserver(() => log(«count»)); o.observe(document.body); return () => o.disconnect();',
    ),
    'an event property': effect(
      'const s = new WebSocket(url); s.onmessage = () => log(«count»); return () => s.close();',
    ),
    'a responder in a ref': component(
      'const pan = useRef(PanResponder.create({ onPanResponderRelease: () => log(«count») })).current;',
    ),
    'a responder in state': component(
      'const [pan] = useState(() => PanResponder.create({ onPanResponderRelease() { log(«count»); } }));',
    ),
    'a handler object in a memo': component(
      'const handlers = useMemo(() => ({ onPress: () => log(id, «count») }), [id]);',
    ),
    'a debounced function': component('const save = useMemo(() => debounce(() => log(«count»), 9), []);'),
    'an unknown function whose result is released': effect(
      'const stop = follow(() => log(«count»)); return () => stop();',
    ),
    'an unknown function that says it subscribes': effect('subscribeToPrices({ onPrice: () => log(«count») });'),
    'a listener added after an await': effect(
      "(async () => { await ready(); window.addEventListener('focus', () => log(«count»)); })();",
    ),
    'an interval that a handler starts and that feeds itself': component(
      'const start = () => setInterval(() => setCount(«count» + 1));',
    ),
    'renamed imports':
      "import { useEffect as after, useState as keep } from 'react'; export function A() { const [n, set] = keep(0); after(() => bus.subscribe(() => set(«n» + 1)), []); }",
  },
});
