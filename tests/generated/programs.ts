import { request, send } from './react.ts';
import { CONDITIONS, HOLDERS, causes, docStatement } from './updates.ts';

// Puts programs together from parts. No part says whether it is a bug: running the program decides.

/** Ways to keep a callback. Each gives its hooks, and the attributes of the output. */
const KEEPERS = [
  (run, deps) => [
    `useEffect(() => { const report = ${run}; window.addEventListener('online', report); return () => window.removeEventListener('online', report); }, [${deps}]);`,
  ],
  (run, deps) => [
    `const save = ${run}; useEffect(() => { const id = setInterval(save, 1000); return () => clearInterval(id); }, [${deps}]);`,
  ],
  (run, deps) => [`const save = useCallback(${run}, [${deps}]);`, 'onClick={save}'],
  (run, deps) => [
    `const save = ${run}; const later = useMemo(() => debounce(save, 300), [${deps}]);`,
    'onClick={later}',
  ],
  (run, deps) => [
    `const save = useCallback(${run}, [${deps}]); useEffect(() => { const id = setInterval(() => save(), 1000); return () => clearInterval(id); }, [save]);`,
  ],
  (run, deps) => [`useTick(${run}, [${deps}]);`],
  (run, deps) => [`useOnline(${run}, [${deps}]);`],
  // These make a request as they start, which a new dependency would repeat.
  (run, deps) => [
    `useEffect(() => { ${request(`[${deps}]`)} const report = ${run}; window.addEventListener('online', report); return () => window.removeEventListener('online', report); }, [${deps}]);`,
  ],
  (run, deps) => [
    `useEffect(() => { visit(); window.addEventListener('online', save); return () => window.removeEventListener('online', save); }, [${deps}]); const visit = () => { ${request('0')} }; const save = ${run};`,
  ],
  (run, deps) => [
    `const save = useCallback(${run}, [${deps}]); useEffect(() => { ${request('0')} const id = setInterval(() => save(), 1000); return () => clearInterval(id); }, [save]);`,
  ],
  (run, deps) => [
    `const save = useCallback(${run}, [${deps}]); useEffect(() => { ${request('0')} }, [save]);`,
    'onClick={save}',
  ],
  (run, deps) => [`useVisit(${run}, [${deps}]);`],
];

const HELPERS = `function useTick(tick, deps) { useEffect(() => { const id = setInterval(tick, 1000); return () => clearInterval(id); }, deps); }
function useOnline(hear, deps) { useEffect(() => { window.addEventListener('online', hear); return () => window.removeEventListener('online', hear); }, deps); }
function useVisit(hear, deps) { useEffect(() => { ${request('0')} window.addEventListener('online', hear); return () => window.removeEventListener('online', hear); }, deps); }
const idOf = (record) => record?.id;
function titleOf(record) { if (!record) return 'none'; const { title } = record; return title; }`;

const READS = [
  'doc?.title',
  'doc?.title',
  'doc?.id',
  'idOf(doc)',
  'titleOf(doc)',
  'doc',
  '!doc',
  '{ ...doc, seen: true }',
  '`#${doc?.title}`',
];

/** Ways in which `doc` gets from its owner to the reader. */
const ROADS = [
  ({ owner, reader, output }) =>
    `export function App() { ${owner.hooks} ${reader} return <>${owner.elements}${output}</>; }`,
  ({ owner, reader, output, gate, key }) => `function Panel({ doc, step, on }) { ${reader} return ${output}; }
    export function App() { ${owner.hooks} return <>${owner.elements}{(${gate}) && <Panel ${key} doc={doc} step={step} on={on} />}</>; }`,
  ({
    owner,
    reader,
    output,
    gate,
    key,
  }) => `const Panel = memo((props) => { const { doc, step, on } = props; ${reader} return ${output}; });
    function Middle({ doc, step, ...rest }) { const { on } = rest; if (!(${gate})) return <p />; return <div ${key}><Panel doc={doc} step={step} {...rest} /></div>; }
    export function App() { ${owner.hooks} const middle = <Middle doc={doc} step={step} on={on} />; return <>${owner.elements}{middle}</>; }`,
  ({ owner, reader, output, gate, key }) => `function useOutput(doc, { step, on }) { ${reader} return ${output}; }
    const Panel = ({ doc, step, on }) => useOutput(doc, { step, on });
    const When = ({ is, children }) => (is ? <div>{children}</div> : null);
    export function App() { ${owner.hooks} return <>${owner.elements}<When is={${gate}}><Panel ${key} doc={doc} step={step} on={on} /></When></>; }`,
  ({ owner, reader, output, gate, key }) => `const Docs = createContext(null);
    const useShared = () => useContext(Docs);
    function Panel() { const { doc, step, on } = useShared(); ${reader} return ${output}; }
    function Shell() { const { doc, step, on } = useShared(); const renderPanel = () => <Panel ${key} />; return ${gate} ? renderPanel() : <p />; }
    export function App() { ${owner.hooks} const value = useMemo(() => ({ doc, step, on }), [doc, step, on]); return <Docs.Provider value={value}>${owner.elements}<Shell /></Docs.Provider>; }`,
  ({ owner, reader, output, gate }) => `const Docs = createContext(null);
    function Panel() { const { doc, step, on } = useContext(Docs); ${reader} return ${output}; }
    function Gate({ children }) { const { doc, step, on } = useContext(Docs); if (!(${gate})) return null; return children; }
    function Scope({ children }) { ${owner.hooks} return <Docs.Provider value={{ doc, step, on }}>${owner.elements}{children}</Docs.Provider>; }
    export const App = () => <Scope><Gate><Panel /></Gate></Scope>;`,
];

function stale(pick) {
  const holder = HOLDERS[pick(['state', 'state', 'reducer', 'hook', 'store'])](
    pick(['null', "{ id: 0, title: 'first' }"]),
  );
  const conditions = [...CONDITIONS, 'doc', '!doc'];
  const { top, state, hooks, elements } = causes(
    pick,
    (hasResponse) => docStatement(pick, holder, hasResponse),
    conditions,
  );
  const read = pick(READS);
  const [reader, attributes = ''] = pick(KEEPERS)(
    `() => ${send(read)}`,
    pick(['', '', '', 'step', 'on', 'doc?.id', 'step, on']),
  );
  return [
    HELPERS,
    holder.top ?? '',
    top,
    pick(ROADS)({
      owner: { hooks: `${holder.own} ${state}\n${hooks}\n`, elements },
      reader: `${reader}\n`,
      output: `<output ${attributes}>{JSON.stringify(${read}) ?? 'undefined'}</output>`,
      gate: pick(['true', 'doc', 'doc', 'on', pick(conditions), 'doc && on']),
      key: pick(['', '', '', 'key={doc?.id}', 'key={step}']),
    }),
  ].join('\n');
}

function ref(pick) {
  const write = (hasResponse) =>
    pick([
      'tally.current += 1;',
      'tally.current++;',
      hasResponse ? 'tally.current = loaded.id;' : 'tally.current = Math.random();',
      'tally.current = 5;',
      'tally.current = 0;',
    ]);
  const { top, state, hooks, elements } = causes(pick, write);
  const read = pick(['tally.current', 'tally.current', 'tally.current', 'box.current?.tagName']);
  const condition = pick(CONDITIONS);
  const [before, view] = pick([
    ['', read],
    ['', `(${condition}) && ${read}`],
    [`const text = ${read};`, `${condition} ? text : null`],
    [`const describe = () => { if (${condition}) return 'hidden'; return ${read}; };`, 'describe()'],
  ]);
  const element = pick(['<p ref={box} />', `{(${pick(CONDITIONS)}) && <p ref={box} />}`]);
  return `${top}
    export function App() { const doc = 0; const tally = useRef(0); const box = useRef(null); ${state}\n${hooks}
    ${before}
    return <div>${elements}${element}<output>{${view}}</output></div>; }`;
}

/** Ways to keep what undoes a start, as `undo`. Each gives a declaration, how to put it in, and how to run it. */
const CONTAINERS = [
  (undo) => ['const all = [];', `all.push(${undo});`, 'all.forEach((each) => each());'],
  (undo) => ['let all = [];', `all = [...all, ${undo}];`, 'for (const each of all.splice(0)) each();'],
  (undo) => ['const all = [];', `all.unshift({ end: ${undo} });`, 'while (all.length) all.pop().end();'],
  (undo) => ['const all = new Set();', `all.add(${undo});`, '[...all].map((each) => each());'],
  (undo) => ['const all = new Map();', `all.set(step, ${undo});`, 'for (const [, each] of all) each();'],
  (undo) => ['const all = new Map();', `all.set('a', ${undo});`, "all.get('a')?.();"],
  (undo) => ['const all = {};', `all.end = ${undo};`, 'if (all.end) all.end();'],
  (undo) => ['const all = {};', `all[step] = ${undo};`, 'Object.values(all).forEach((each) => each());'],
  (undo) => ['const all = [];', `all.push(${undo});`, 'all.forEach((each) => each);'],
  (undo) => ['const all = { other() {} };', `all.end = ${undo};`, 'all.other();'],
];

function leak(pick) {
  const [plainStart, plainStop] = pick([
    ["window.addEventListener('online', report);", "window.removeEventListener('online', report);"],
    ['id = setInterval(report, 1000);', 'clearInterval(id);'],
    ['id = setInterval(report, 1000);', 'if (id) clearInterval(id);'],
  ]);
  const [declaration, put, stop] = pick([true, false])
    ? pick(CONTAINERS)(`() => { ${plainStop} }`)
    : ['', '', plainStop];
  const start = `${plainStart} ${put}`;
  const conditions = ['on', '!on', 'step === 1', 'step !== 1', 'on && step === 1', 'on || step === 1'];
  const [one, other] = [pick(conditions), pick(conditions)];
  const guarded = (code, test) => pick([code, code, `if (${test}) { ${code} }`, `if (!(${test})) return; ${code}`]);
  const check = pick(['', 'if (isGone) return;', 'if (isGone) return;', 'if (!isGone) return;']);
  const started = pick([
    start,
    start,
    `function begin() { ${guarded(start, other)} } begin();`,
    `fetch('/doc').then(() => { ${check} ${start} });`,
    `(async () => { await fetch('/doc'); ${check} ${start} })();`,
    `(async () => { ${check} await fetch('/doc'); ${start} })();`,
  ]);
  const stopped = pick([
    guarded(stop, one),
    guarded(stop, other),
    `if (${other}) { ${stop} } else { ${stop} }`,
    `const end = () => { ${guarded(stop, one)} }; end();`,
    '',
  ]);
  const exit = pick(['', '', '', `if (${other}) return;`]);
  return `function Panel({ on, step }) {
      useEffect(() => { let id; ${declaration} let isGone = false; const report = () => ${send("'tick'")};
      ${guarded(started, one)} ${exit}
      return () => { ${pick(['isGone = true;', 'isGone = true;', ''])} ${stopped} }; }, [on, step]);
      return null;
    }
    export function App() { const [on, setOn] = useState(false); const [step, setStep] = useState(0);
      return <><button onClick={() => setOn(!on)} /><button onClick={() => setStep(step === 1 ? 0 : 1)} /><Panel on={on} step={step} /></>; }`;
}

/** By the fault that they may have: how to make one, and the rules that judge it. */
export const FAMILIES = {
  stale: { make: stale, rules: ['no-stale-closure', 'no-stale-memo'] },
  ref: { make: ref, rules: ['no-ref-in-render'] },
  leak: { make: leak, rules: ['no-leaked-subscription'] },
};
