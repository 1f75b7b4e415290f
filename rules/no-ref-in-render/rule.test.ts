import { component, ruleCases, source } from '../../tests/support/cases.ts';

const attached = (code) => component(`const box = useRef(null); ${code} log(<i ref={box} />);`);
const written = (code) => component(`const seen = useRef(0); useEffect(() => { seen.current = id; }); ${code}`);
const clicked = (code) => component(`const taps = useRef(0); log(<i onClick={() => taps.current++} />); ${code}`);
/** A component with state and a ref, which returns `output`. */
const showing = (output, body = '') =>
  source(
    `export function A() { const [count, setCount] = useState(0); const box = useRef(null); ${body} return ${output}; }`,
  );
const strict = { options: { checkWrites: true } };

ruleCases('no-ref-in-render', {
  silent: {
    'no-candidate': {
      'a check that it is a ref': source(
        "export function useScroll(boxRef) { if (typeof boxRef.current === 'undefined') warn(); useEffect(log); }",
      ),
      'deferred callbacks': attached(
        'const focus = () => box.current.focus(); useEffect(() => log(box.current)); setTimeout(() => log(box.current)); wrap(() => box.current);',
      ),
      'passing the ref object': attached('useOutsideClick(box);'),
      'something else that is called current': source(
        'export function A({ page }: { page: { current: number } }) { return <b>{page.current}</b>; }',
      ),
      'a function that is no component': source('function size(box) { return box.current.width; }'),
    },
    constant: {
      'a helper that only render calls': component(
        'const key = useRef(); const renew = useCallback(() => { key.current = id; }, [id]); useMemo(() => { renew(); return key.current; }, [renew]);',
      ),
      'a constant ref': component(
        'const fade = useRef(new Animated.Value(0)).current; const cache = useRef({}); cache.current.a = 1; log(cache.current);',
      ),
    },
    'settled-in-render': {
      'lazy initialisation': [
        component(
          'const p = useRef(null); if (p.current === null) p.current = new Player(); log(p.current); useThing(p);',
        ),
        strict,
      ],
      'the latest-ref idiom': component('const latest = useRef(id); latest.current = id; log(latest.current);'),
    },
    'lazy-initialization': {
      'lazy initialisation that a cleanup undoes': component(
        'const p = useRef(null); p.current ??= new Player(); useEffect(() => () => { p.current = null; }, []); log(p.current);',
      ),
    },
    'first-render-only': {
      'the start of a shared value': component(
        'const last = useRef(0); useSharedValue(last.current); show(<i onClick={() => last.current++} />);',
        "import { useSharedValue } from 'react-native-reanimated';",
      ),
      'an initial value': written('const [first] = useState(seen.current);'),
      'a memo that runs once': clicked('log(<b>{useMemo(() => taps.current, [])}</b>);'),
    },
    'render-follows': {
      'an element behind a condition': showing(
        '<b ref={box} onClick={() => setCount(count + 1)}>{count > 0 && box.current.id}</b>',
      ),
      'an element after a mount effect has set state': showing(
        '<b ref={box}>{box.current?.id}</b>',
        'useEffect(() => setCount(1), []);',
      ),
      'a write in a helper whose caller sets state': showing(
        '<b onClick={() => { roll(); setCount(count + 1); }}>{box.current}</b>',
        'const roll = () => { box.current = pick(); };',
      ),
      'a latch': component(
        'const last = useRef(); useEffect(() => { if (id) last.current = items; }); log(id ? items : last.current);',
      ),
      'a write before a hook that forces a render': component(
        'const n = useRef(0); const redraw = useRedraw(); log(<b onClick={() => { n.current++; redraw(); }}>{n.current}</b>);',
        'function useRedraw() { const [, set] = useState(); return useCallback(() => set({}), []); }',
      ),
    },
  },
  low: {
    'unlikely-order': {
      'an anchor for something that opens later': showing(
        '<b ref={box} onClick={() => setCount(1)}><Popper open={count > 0} anchor={«box.current»} /></b>',
      ),
    },
    'state-set-alongside': {
      'a write beside state that mostly changes': showing(
        '<b onClick={(e) => { box.current = pick(); setCount(e.detail); }}>{«box.current»}</b>',
      ),
    },
    'last-known-value': {
      'a fallback that an effect keeps': component(
        'const last = useRef(); useEffect(() => { if (items) last.current = find(items); }, [items]); log(<b>{id ?? «last.current»}</b>);',
      ),
    },
    counter: {
      'a counter that hands out ids': component('const next = useRef(0); log(`row${«next.current»++}`);'),
      'a render counter for the log': component(
        'const renders = useRef(0); «renders.current»++; console.log(renders);',
      ),
    },
    'previous-value': {
      'a count of renders': component(
        'const n = useRef(0); useEffect(() => { n.current += 1; }); log(<b>{«n.current»}</b>);',
      ),
      'the previous value': written('log(<b>{«seen.current»}</b>);'),
      'a mounted flag': component(
        'const ready = useRef(false); useEffect(() => { ready.current = true; }, []); log(<b hidden={«ready.current»} />);',
      ),
    },
    'initial-value': {
      'the initial value of another ref': attached(
        'const width = useRef(«box.current»?.width); log(<b onClick={() => log(width.current)} />);',
      ),
      'a default value': clicked('log(<input defaultValue={«taps.current»} />);'),
    },
    'element-in-deps': {
      'an element that is always there, in deps': attached('useEffect(() => watch(box.current), [«box.current»]);'),
    },
    'no-trigger': {
      'an anchor that the caller has before it opens the menu': source(
        'const Menu = ({ anchorRef }) => <Popper anchor={«anchorRef.current»} />; export function A() { const box = useRef(); const [on, setOn] = useState(false); return <b ref={box} onClick={setOn}>{on && <Menu anchorRef={box} />}</b>; }',
      ),
    },
  },
  reported: {
    'a change in place through a variable': showing(
      '<b onClick={() => { const held = box.current; held.n += 1; }}>{«box.current».n}</b>',
    ),
    'a write beside state that is set to what it holds already': showing(
      '<b onClick={() => { box.current = pick(); setCount(0); }}>{«box.current»}</b>',
    ),
    'a literal that is drawn': component('const n = useRef(0); log(<b>{«n.current»}</b>);'),
    'a counter that is drawn, as a bug': [
      clicked('log(<b>{«taps.current»}</b>);'),
      { confidence: 'high', says: 'the screen shows the old value' },
    ],
    'a copy of a prop that is drawn in its place': component(
      'const copy = useRef(); useEffect(() => { copy.current = id; }, [id]); log(<b>{«copy.current»}</b>);',
    ),
    'a snapshot for a layout effect': attached(
      'const before = useMemo(() => «box.current»?.offsetTop, [id]); useLayoutEffect(() => slide(before), [before]);',
    ),
    'an element in an observer of stores': source(
      'export default observer(function Card() { const box = useRef(null); return <b ref={box}>{«box.current»?.id}</b>; });',
    ),
    'the previous value, stored a frame later': component(
      'const from = useRef(id); useEffect(() => { requestAnimationFrame(() => { from.current = id; }); }, [id]); log(<b>{«from.current»}</b>);',
    ),
    'storage that is lent to a helper': component(
      'const top = useRef(0); log(<Chart options={optionsFor({ top: «top.current», keepTop: (y) => { top.current = y; } })} />);',
    ),
    'a read that decides nothing': attached('const node = «box.current»; console.log(node);'),
    'a ref that is passed away': component('const size = useRef(0); useMeasure(size); log(<b>{«size.current»}</b>);'),
    'a fallback': clicked('log(<b>{id ?? «taps.current»}</b>);'),

    'a memo that lists its element, once': attached(
      'log(<b>{useMemo(() => box.current?.offsetTop, [«box.current»?.scrollHeight])}</b>);',
    ),
    'two reads in a statement, once': attached('log(<b>{«box.current» &&\n box.current.id}</b>);'),
    'an attached ref': [attached('log(<List parent={«box.current»} />);'), { says: 'it is null on the first render' }],
    'a counter that is drawn': [clicked('log(<b>{«taps.current»}</b>);'), { says: 'Keep the value in state.' }],
    'a size that an effect chooses': component(
      'const height = useRef(400); useEffect(() => { if (id) height.current = 230; }, [id]); log(<b height={«height.current»} />);',
    ),
    'an early return': clicked('if («taps.current» > 3) return null;'),
    'a forwarded ref': source('export const A = forwardRef((props, ref) => <b>{«ref.current»?.id}</b>);'),
    'a ref prop': source(
      'export function A({ anchor }: { anchor: React.RefObject<Element> }) { return <b>{«anchor.current»?.id}</b>; }',
    ),
    'an anchor that the caller attaches in the same render': source(
      'const Menu = ({ anchorRef }) => <Popper anchor={«anchorRef.current»} />; export function A() { const box = useRef(); return <b ref={box}><Menu anchorRef={box} /></b>; }',
    ),
    "a custom hook's ref": component(
      'const box = useBox(); log(<i ref={box}>{«box.current»?.id}</i>);',
      'const useBox = () => useRef(null);',
    ),
    'a deps array': [attached('useEffect(() => {}, [«box.current»?.id]);'), { says: 'in a dependency array' }],
    useMemo: attached('log(<b>{useMemo(() => «box.current», [])}</b>);'),
    'a synchronous callback': clicked('log(<b>{items.map((item) => item === «taps.current»)}</b>);'),
    'a local function': clicked('const get = () => «taps.current»; log(<b>{get()}{get()}</b>);'),
    'a read into a local, once': attached('const node = «box.current»; log(<b a={node} b={node} />);'),
    'a handler that holds the empty element': attached(
      'const { «current: node» } = box; log(<b onClick={() => node.focus()} />);',
    ),
    'an update': component(
      'const total = useRef(0); «total.current» += id; log(<b onClick={() => save(total.current)} />);',
    ),
    'a plain write, with checkWrites': [component('const latest = useRef(id); «latest.current» = id;'), strict],
  },
});
