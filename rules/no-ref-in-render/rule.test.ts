import { component, ruleCases, source } from '../../tests/support/cases.ts';

const attached = (code) => component(`const box = useRef(null); ${code} log(<i ref={box} />);`);
const written = (code) => component(`const seen = useRef(0); useEffect(() => { seen.current = id; }); ${code}`);
const strict = { options: { checkWrites: true } };

ruleCases('no-ref-in-render', {
  silent: {
    'a render counter in a test': [
      component('const renders = useRef(0); renders.current++;'),
      { filename: 'a.test.tsx' },
    ],
    'an anchor for something that opens later': attached(
      'const [isOpen, setOpen] = useState(false); log(<Popper open={isOpen} anchor={box.current} />, setOpen);',
    ),
    'a check that it is a ref': source(
      "export function useScroll(boxRef) { if (typeof boxRef.current === 'undefined') warn(); useEffect(log); }",
    ),
    'a latch': component(
      'const last = useRef(); useEffect(() => { if (id) last.current = items; }); log(id ? items : last.current);',
    ),
    'a snapshot for a layout effect': attached(
      'const before = useMemo(() => box.current?.offsetTop, [id]); useLayoutEffect(() => slide(before), [before]);',
    ),
    'a helper that only render calls': component(
      'const key = useRef(); const renew = useCallback(() => { key.current = id; }, [id]); useMemo(() => { renew(); return key.current; }, [renew]);',
    ),
    'a constant ref': component(
      'const fade = useRef(new Animated.Value(0)).current; const cache = useRef({}); cache.current.a = 1; log(cache.current);',
    ),
    'lazy initialisation': [
      component(
        'const p = useRef(null); if (p.current === null) p.current = new Player(); log(p.current); useThing(p);',
      ),
      strict,
    ],
    'lazy initialisation that a cleanup undoes': component(
      'const p = useRef(null); p.current ??= new Player(); useEffect(() => () => { p.current = null; }, []); log(p.current);',
    ),
    'deferred callbacks': attached(
      'const focus = () => box.current.focus(); useEffect(() => log(box.current)); setTimeout(() => log(box.current)); wrap(() => box.current);',
    ),
    'passing the ref object': attached('useOutsideClick(box);'),
    'the latest-ref idiom': component('const latest = useRef(id); latest.current = id; log(latest.current);'),
    'an initial value': written('const [first] = useState(seen.current);'),
    'a write that always comes with a render': component(
      'const anchor = useRef(); const open = (e) => { anchor.current = e.target; setCount(1); }; log(anchor.current);',
    ),
    'an element that is read once state says so': attached(
      'const [isOpen, setOpen] = useState(false); log(isOpen && box.current, setOpen);',
    ),
    'something else that is called current': source(
      'export function A({ page }: { page: { current: number } }) { return <b>{page.current}</b>; }',
    ),
    'a function that is no component': source('function size(box) { return box.current.width; }'),
  },
  reported: {
    'two reads on a line, once': attached('log(«box.current» && box.current.id);'),
    'an attached ref': [attached('log(«box.current»);'), { says: 'it is null on the first render' }],
    'a ref written in an effect': [written('log(«seen.current»);'), { says: 'Keep the value in state.' }],
    'a ref written in a handler': component(
      'const busy = useRef(false); log(<i onClick={() => { busy.current = true; }}>{«busy.current»}</i>);',
    ),
    'a ref that is passed away': component('const size = useRef(0); useMeasure(size); log(«size.current»);'),
    'a forwarded ref': source('export const A = forwardRef((props, ref) => <b>{«ref.current»?.id}</b>);'),
    'a ref prop': source(
      'export function A({ anchor }: { anchor: React.RefObject<Element> }) { return <b>{«anchor.current»?.id}</b>; }',
    ),
    "a custom hook's ref": component(
      'const box = useBox(); log(«box.current», <i ref={box} />);',
      'const useBox = () => useRef(null);',
    ),
    'a deps array': [attached('useEffect(() => {}, [«box.current»]);'), { says: 'in a dependency array' }],
    useMemo: attached('useMemo(() => «box.current», []);'),
    'a synchronous callback': written('items.map((item) => item === «seen.current»);'),
    'a local function': written('const get = () => «seen.current»; log(get(), get());'),
    'a read into a local, once': attached('const node = «box.current»; log(node, node);'),
    destructuring: attached('const { «current: node» } = box;'),
    'an update': component('const renders = useRef(0); «renders.current»++;'),
    'a plain write, with checkWrites': [component('const latest = useRef(id); «latest.current» = id;'), strict],
  },
});
