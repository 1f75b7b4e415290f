import { FAULTS, send } from './react.ts';

// Pairs of programs that differ in one place. A proof rules out the `twin`, and the `miss` really goes wrong.
//
//   fault        how real React shows that the miss goes wrong, and that the twin does not
//   reportedBy   the twin goes wrong too, and the proof leaves it to this rule
//   settings     gives the settings for the twin or the miss
//   isTwinRun    false where the page cannot show why the twin is right
//   // judged    marks the line in question, where the rule has something to say on another

const { stale, ref, leak } = FAULTS;

/** After a second render, one event is handled twice. */
const doubled = { now: async (app) => (await app.render(), (await app.fire()).length > 1) };

/** A button changes `count`, and the output shows it. */
const app = (
  hooks,
  { top = '', shown = 'count', output = '', press = 'setCount(count + 1)', more = '' } = {},
) => `${top}
export function App() {
  const [count, setCount] = useState(0);
  ${hooks}
  return <div><button onClick={() => { ${press} }} />${more}<output ${output}>{JSON.stringify(${shown})}</output></div>;
}`;

const ticking = (value, deps = '') =>
  `useEffect(() => { const id = setInterval(() => ${send(value)}, 1000); return () => clearInterval(id); }, [${deps}]);`;

const REPORT = `const report = () => ${send(1)};`;
const LISTEN = "window.addEventListener('online', report);";
const UNLISTEN = "window.removeEventListener('online', report);";
const listenWith = (options) => `window.addEventListener('online', () => ${send(1)}, ${options});`;
const effect = (body, deps = '') => `useEffect(() => { ${body} }, [${deps}]);`;

const classApp = (mount, unmount) => `export class App extends React.Component {
  report = () => ${send(1)};
  componentDidMount() { ${mount} }
  componentWillUnmount() { ${unmount} }
  render() { return <output />; }
}`;

const TRANSLATION = "import { useTranslation } from 'react-i18next';";
const withI18next = (version) => ({ versions: { 'react-i18next': version } });

/** The proofs that the two rules about stale values share. `keeping` holds a value in a callback under some deps. */
const staleValues = (keeping) => ({
  listed: {
    'another field is listed': {
      program: (dep) =>
        keeping('doc.title', dep, "const [doc, setDoc] = useState({ id: 1, title: 'a' });", {
          press: "setDoc({ ...doc, title: doc.title + 'a' });",
        }),
      twin: 'doc.title',
      miss: 'doc.id',
      fault: stale,
    },
    'only whether it is zero is listed': {
      program: (dep) => keeping('count', dep),
      twin: 'count',
      miss: 'count > 0',
      fault: stale,
    },
  },
  'always-current': {
    'a spread leaves one field as it was': {
      program: (fields) =>
        keeping(`{ ...point, ${fields} }`, '', 'const [point, setPoint] = useState({ x: 0, y: 0 });', {
          press: 'setPoint({ x: point.x + 1, y: point.y + 1 });',
        }),
      twin: 'x: 1, y: 2',
      miss: 'x: 1',
      fault: stale,
    },
    'the object that is tested may be missing': {
      program: (first) => keeping("box ? 'full' : 'empty'", '', `const box = count > 0 ? { count } : ${first};`),
      twin: '{}',
      miss: 'null',
      fault: stale,
    },
  },
  'never-while-kept': {
    'the listed state is set along with it, but to the same value': {
      program: (next) =>
        keeping('count', 'step', 'const [step, setStep] = useState(0);', {
          press: `setCount(count + 1); setStep(${next});`,
        }),
      twin: 'step + 1',
      miss: '1',
      fault: stale,
    },
    'the update reaches the field that is read': {
      program: (field) =>
        keeping('point.x', '', 'const [point, setPoint] = useState({ x: 0, y: 0 });', {
          press: `setPoint((old) => ({ ...old, ${field}: old.${field} + 1 }));`,
        }),
      twin: 'y',
      miss: 'x',
      fault: stale,
    },
  },
  'never-changes': {
    'the setter is only handed to a child': {
      program: (given) =>
        keeping('size', '', 'const [size, setSize] = useState(0);', {
          top: 'const Picker = ({ onPick }) => <button onClick={() => onPick(5)} />;',
          more: `<Picker onPick={${given}} />`,
        }),
      twin: 'setCount',
      miss: 'setSize',
      fault: stale,
    },
  },
});

const keptByTimer = (value, deps, hooks = '', parts = {}) =>
  app(`${hooks}\n${ticking(value, deps)}`, { shown: value, ...parts });

const keptByMemo = (value, deps, hooks = '', parts = {}) =>
  app(`${hooks}\nconst save = useCallback(() => ${send(value)}, [${deps}]);`, {
    shown: value,
    output: 'onClick={save}',
    ...parts,
  });

/** A click on the output ends the effect's run. */
const inRounds = (hooks) =>
  app(`const [round, setRound] = useState(0);\n${hooks}`, { output: 'onClick={() => setRound(round + 1)}' });

const withTally = (hooks, parts = {}) =>
  app(`const tally = useRef(0);\n${hooks}`, { shown: 'tally.current', press: 'tally.current += 1;', ...parts });

/** The output counts the renders of a memoized consumer. */
const providing = (directive = '') => `const Theme = createContext(null);
let renders = 0;
const Label = memo(() => <output title={useContext(Theme).color}>{++renders}</output>);
export function App() {
  ${directive}
  return <Theme.Provider value={{ color: 'red' }}><Label /></Theme.Provider>;
}`;

const CONNECT = "const socket = new WebSocket('/feed'); // judged\n";
const onMessage = (options) => `socket.addEventListener('message', () => ${send(1)}${options});`;

const atListener = (reportedBy, place) => ({
  'its listener goes away by itself, and the connection stays open': {
    program: (options) => place(CONNECT + onMessage(options)),
    twin: '',
    miss: ', { once: true }',
    reportedBy,
  },
});

export const NEAR_MISSES = {
  'no-stale-closure': {
    ...staleValues(keptByTimer),
    'cleanup-of-its-run': {
      'the set-up only logs the value': {
        program: (use) => inRounds(effect(`${use}(count); return () => { ${send('count')}; };`, 'round')),
        twin: 'window.join',
        miss: 'console.error',
        fault: stale,
        isTwinRun: false,
      },
    },
    memo: {
      'the memo lists the value, and the effect misses the memo': {
        program: ([memoDeps, effectDeps]) =>
          inRounds(
            `const save = useCallback(() => ${send('count')}, [${memoDeps}]);\n${effect('return () => { save(); };', effectDeps)}`,
          ),
        twin: ['', 'round, save'],
        miss: ['count', 'round'],
        fault: stale,
        reportedBy: 'no-stale-memo',
      },
    },
    'old-copy-works': {
      'the version in which an old `t` keeps its language': {
        program: () => app(`const { t } = useTranslation();\n${ticking("t('title')")}`, { top: TRANSLATION }),
        settings: withI18next,
        twin: '16.1.0',
        miss: '16.2.0',
      },
    },
    'never-registered': {
      'the state starts out truthy': {
        program: (first) =>
          app('', {
            top: `export function Ticker({ count }) {
          const [isOn] = useState(${first});
          ${effect(`if (!isOn) return; const id = setInterval(() => ${send('count')}, 1000); return () => clearInterval(id);`, 'isOn')}
          return null;
        }`,
            more: '<Ticker count={count} />',
          }),
        twin: 'false',
        miss: 'true',
        fault: stale,
      },
    },
  },

  'no-stale-memo': {
    ...staleValues(keptByMemo),
    'inner-memo': {
      'the inner memo lists the value, and the outer one misses the inner': {
        program: (deps) =>
          app(
            `const post = useCallback(() => ${send('count')}, [${deps}]);
            const save = useCallback(() => post(), []); // judged`,
            { output: 'onClick={save}' },
          ),
        twin: '',
        miss: 'count',
        fault: stale,
        reportedBy: 'no-stale-memo',
      },
    },
    'old-copy-works': {
      'the memo keeps the translated text': {
        program: (hook) =>
          app(`const { t } = useTranslation();\nconst title = ${hook}(() => t('title'), []);`, {
            top: TRANSLATION,
            more: '<Heading title={title} />',
          }),
        settings: () => withI18next('16.1.0'),
        twin: 'useCallback',
        miss: 'useMemo',
      },
    },
    'used-while-new': {
      'the effect that uses it also runs for something else': {
        program: (dep) =>
          inRounds(`const save = useCallback(() => ${send('count')}, []);\n${effect('save();', `save, ${dep}`)}`),
        twin: 'setRound',
        miss: 'round',
        fault: stale,
      },
    },
    listener: {
      'a handler has the memo, and no listener': {
        program: ([hooks, output]) =>
          app(`const report = useCallback(() => ${send('count')}, []);\n${hooks}`, { output }),
        twin: [effect(`${LISTEN} return () => { ${UNLISTEN} };`, 'report')],
        miss: ['', 'onClick={report}'],
        fault: stale,
        reportedBy: 'no-stale-closure',
      },
    },
  },

  'no-leaked-subscription': {
    'async-effect': {
      'the async effect has no cleanup to lose': {
        program: (end) => app(`useEffect(async () => { ${REPORT} ${LISTEN} ${end} }, []);`),
        twin: `return () => { ${UNLISTEN} };`,
        miss: '',
        reportedBy: 'no-async-effect',
      },
    },
    released: {
      'the release is under the opposite condition of the start': {
        program: (test) =>
          app(effect(`${REPORT} if (count === 0) ${LISTEN} return () => { if (${test}) ${UNLISTEN} };`, 'count')),
        twin: 'count === 0',
        miss: 'count !== 0',
        fault: leak,
      },
      'the listener is removed from the other phase': {
        program: (phase) =>
          app(
            effect(
              `${REPORT} window.addEventListener('online', report, { capture: true });
              return () => window.removeEventListener('online', report, { capture: ${phase} });`,
            ),
          ),
        twin: 'true',
        miss: 'false',
        fault: leak,
      },
      'the flag is read before the wait': {
        program: (steps) =>
          app(
            effect(
              `${REPORT} let isGone = false; (async () => { ${steps} ${LISTEN} })();
              return () => { isGone = true; ${UNLISTEN} };`,
            ),
          ),
        twin: "await fetch('/doc'); if (isGone) return;",
        miss: "if (isGone) return; await fetch('/doc');",
        fault: leak,
      },
      'a class removes a bound copy': {
        program: (listener) =>
          classApp(
            `window.addEventListener('online', ${listener});`,
            `window.removeEventListener('online', ${listener});`,
          ),
        twin: 'this.report',
        miss: 'this.report.bind(this)',
        fault: leak,
      },
      'a second press overwrites the handle': {
        program: (first) =>
          app(`const timer = useRef();\n${effect('return () => clearInterval(timer.current);')}`, {
            press: `${first} timer.current = setInterval(() => ${send(1)}, 1000);`,
          }),
        twin: 'clearInterval(timer.current);',
        miss: '',
        fault: leak,
      },
    },
    'released-elsewhere': {
      'the effect runs again before the other cleanup does': {
        program: (deps) => app(`${REPORT}\n${effect(LISTEN, deps)}\n${effect(`return () => { ${UNLISTEN} };`)}`),
        twin: '',
        miss: 'count',
        fault: leak,
      },
    },
    aborted: {
      'the signal is never aborted': {
        program: (end) =>
          app(effect(`const own = new AbortController(); ${listenWith('{ signal: own.signal }')} ${end}`)),
        twin: 'return () => own.abort();',
        miss: '',
        fault: leak,
      },
      "the signal is another controller's": {
        program: (aborted) =>
          app(
            effect(`const own = new AbortController(); const other = new AbortController();
              ${listenWith('{ signal: own.signal }')} return () => ${aborted}.abort();`),
          ),
        twin: 'own',
        miss: 'other',
        fault: leak,
      },
    },
    'reported-at-listener': atListener('no-leaked-subscription', (body) => app(effect(body))),
  },

  'no-subscription-in-render': {
    replaced: {
      'the listener that is removed is the new one': {
        program: (removed) =>
          app(`const last = useRef(null); ${REPORT}
            window.removeEventListener('online', ${removed}); last.current = report; ${LISTEN}`),
        twin: 'last.current',
        miss: 'report',
        fault: doubled,
      },
    },
    'behind-flag': {
      'the flag is set to what lets it through': {
        program: (value) =>
          app(`const isOn = useRef(false); if (!isOn.current) { isOn.current = ${value}; ${REPORT} ${LISTEN} }`),
        twin: 'true',
        miss: 'false',
        fault: doubled,
      },
    },
    'reported-at-listener': atListener('no-subscription-in-render', app),
  },

  'no-ref-in-render': {
    'lazy-initialization': {
      'the ref is written while it is full': {
        program: (test) =>
          app(`const tally = useRef(1); if (${test}) tally.current = tally.current + 1;`, { shown: 'tally.current' }),
        twin: '!tally.current',
        miss: 'tally.current',
        fault: ref,
      },
    },
    'settled-in-render': {
      'the write of this render is under a condition': {
        program: (guard) =>
          withTally(`${guard} tally.current = 0;\nconst seen = tally.current; // judged`, { shown: 'seen' }),
        twin: '',
        miss: 'if (count > 0)',
        fault: ref,
      },
    },
    constant: {
      'a handler changes what the ref holds, without assigning it': {
        program: (method) =>
          app('const seen = useRef(new Set());', { shown: 'seen.current.size', press: `seen.current.${method}(1);` }),
        twin: 'has',
        miss: 'add',
        fault: ref,
      },
    },
    'first-render-only': {
      'the memo has no dependency array': {
        program: (deps) => withTally(`const seen = useMemo(() => tally.current${deps});`, { shown: 'seen' }),
        twin: ', []',
        miss: '',
        fault: ref,
      },
    },
    'render-follows': {
      'the state is set to what it is already': {
        program: (next) => withTally('', { press: `tally.current += 1; setCount(${next});` }),
        twin: 'count + 1',
        miss: '0',
        fault: ref,
      },
      'the ref changes after a wait, and the state before it': {
        program: (steps) => withTally(`const load = async () => { ${steps} };`, { press: 'load();' }),
        twin: "await fetch('/doc'); tally.current += 1; setCount((old) => old + 1);",
        miss: "setCount((old) => old + 1); await fetch('/doc'); tally.current += 1;",
        fault: ref,
      },
    },
  },

  'no-side-effect-in-render': {
    'behind-flag': {
      'the flag is a variable of the render': {
        program: ([top, local]) =>
          app(`${local} const dispatch = useDispatch(); if (!isSent) { isSent = true; dispatch(visit); }`, {
            top: `import { useDispatch } from 'react-redux'; let visits = 0; const visit = () => visits++; ${top}`,
            shown: 'visits',
          }),
        twin: ['let isSent = false;', ''],
        miss: ['', 'let isSent = false;'],
        fault: ref,
      },
    },
  },

  'no-unstable-context-value': {
    compiled: {
      'the component opts out': {
        program: providing,
        settings: () => ({ reactCompiler: true }),
        twin: '',
        miss: "'use no memo';",
        fault: ref,
        isTwinRun: false,
      },
    },
    'test-code': {
      'the name of the package only starts like that of a test library': {
        program: (name) => `import '${name}';\n${providing()}`,
        twin: '@testing-library/jest-dom',
        miss: '@testing-library-docs/theme',
        fault: ref,
        isTwinRun: false,
      },
    },
  },

  'no-removed-listener-api': {
    'cannot-throw': {
      'the `?.` guards the object and not the method': {
        program: (callee) =>
          app(effect(`AppState.addEventListener('change', report); return () => ${callee}('change', report);`), {
            top: `import { AppState } from 'react-native'; ${REPORT}`,
          }),
        settings: () => ({ versions: { 'react-native': '0.72.0' } }),
        twin: 'AppState.removeEventListener?.',
        miss: 'AppState?.removeEventListener',
        reportedBy: 'no-leaked-subscription',
      },
    },
  },
};

/** Programs that go wrong although they look like an idiom that mostly works. No proof may take such a look for certain. */
export const LOOKALIKES = {
  'no-subscription-in-render': {
    'a listener of the module, which nothing removes': { program: app(LISTEN, { top: REPORT }), fault: leak },
    'a hook that returns an aborter, which nobody calls': {
      program: app('useOnline();', {
        top: `function useOnline() { const own = new AbortController(); ${listenWith('{ signal: own.signal }')} return () => own.abort(); }`,
      }),
      fault: doubled,
    },
    'a flag that gets the result of `addEventListener`': {
      program: app(`const handle = useRef(); ${REPORT} if (!handle.current) handle.current = ${LISTEN}`),
      fault: doubled,
    },
    'a flag in an object that each render makes': {
      program: app(`const state = { isOn: false }; ${REPORT} if (!state.isOn) { state.isOn = true; ${LISTEN} }`),
      fault: doubled,
    },
    'a flag that an effect clears': {
      program: app(
        `const isOn = useRef(false); ${REPORT} if (!isOn.current) { isOn.current = true; ${LISTEN} } useEffect(() => { isOn.current = false; });`,
      ),
      fault: doubled,
    },
  },
  'no-ref-in-render': {
    'a flag that is toggled along with the ref, at times twice': {
      program: app(
        'const tally = useRef(0); const [on, setOn] = useState(false); const toggle = () => setOn((was) => !was);',
        { shown: 'tally.current', press: 'if (on) toggle(); tally.current++; toggle();' },
      ),
      fault: ref,
    },
    'the other branch of a lazy initialization': {
      program: app(
        'const tally = useRef(0); let seen; if (tally.current === null) tally.current = 0; else seen = tally.current;',
        { shown: 'seen', press: 'tally.current++;' },
      ),
      fault: ref,
    },
  },
  'no-leaked-subscription': {
    'an early return before the cleanup that aborts': {
      program: app(
        effect(
          `const own = new AbortController(); ${listenWith('{ signal: own.signal }')} if (count === 0) return; return () => own.abort();`,
          'count',
        ),
      ),
      fault: leak,
    },
    'a class that releases under the opposite condition': {
      program: classApp(
        "if (!this.props.quiet) window.addEventListener('online', this.report);",
        "if (this.props.quiet) window.removeEventListener('online', this.report);",
      ),
      fault: leak,
    },
    'another cleanup that removes it under a condition': {
      program: app(`${effect(LISTEN)} ${effect(`return () => { if (count > 0) ${UNLISTEN} };`)}`, { top: REPORT }),
      fault: leak,
    },
    '`take(1)` in an inner stream': {
      program: app(
        effect(`interval(1000).pipe(switchMap(() => interval(10).pipe(take(1)))).subscribe(() => ${send(1)});`),
        {
          top: "import { interval, switchMap, take } from 'rxjs';",
        },
      ),
    },
    '`{ once: true }`, with the event after unmounting': {
      program: app(effect(listenWith('{ once: true }'))),
      fault: leak,
    },
    'an interval that clears itself, but only later': {
      program: app(
        effect(
          `let ticks = 0; const id = setInterval(() => { ${send(1)}; if (++ticks > 99) clearInterval(id); }, 1000);`,
        ),
      ),
      fault: leak,
    },
    'a target in a ref that is not its own element': {
      program: app(
        `const target = useRef(window);\n${effect(`${REPORT} target.current.addEventListener('online', report);`)}`,
      ),
      fault: leak,
    },
  },
  'no-stale-closure': {
    'a spread after a wait, which brings an old field back': {
      program: app(`const [doc, setDoc] = useState({ id: 0 }); ${ticking('doc.id', 'count')}`, {
        shown: 'doc.id',
        press: 'setCount(count + 1); setDoc({ id: count + 1 }); setTimeout(() => setDoc({ ...doc, isSeen: true }));',
      }),
      fault: stale,
    },
    'an update that a long chain of effects lets in': {
      program: app(
        `const [step, setStep] = useState(0); const [late, setLate] = useState(0); ${ticking('late')}
        ${[0, 1, 2, 3, 4, 5, 6, 7].map((n) => effect(`if (step === ${n}) setStep(${n + 1});`, 'step')).join(' ')}`,
        { shown: 'late', press: '', more: '{step === 8 && <button onClick={() => setLate(late + 1)} />}' },
      ),
      fault: stale,
    },
    'a prop that is called `current`': {
      program: app('', {
        top: `function Pager(props) { ${ticking('props.current')} return null; }`,
        more: '<Pager current={count} />',
      }),
      fault: stale,
    },
    'a listener that reads its own target, which is replaced': {
      program: app(
        `const feed = useMemo(() => ({ count, subscribe(run) { const id = setInterval(run); return () => clearInterval(id); } }), [count]);
        ${effect(`return feed.subscribe(() => ${send('feed.count')});`)}`,
      ),
      fault: stale,
    },
    'a listener that is registered again beside the first': {
      program: app(
        `const listen = () => window.addEventListener('online', () => ${send('count')});
        ${effect('listen();')}
        ${effect('listen();', 'count')}`,
      ),
      fault: stale,
    },
  },
  'no-stale-memo': {
    'a memo that an effect stores for later': {
      program: app(
        `const kept = useRef(); const boxed = useMemo(() => ({ count }), []); ${effect('kept.current = boxed;', 'boxed')}`,
        { output: `onClick={() => ${send('kept.current.count')}}` },
      ),
      fault: stale,
    },
    'a prop that is called `current`': {
      program: `function Pager(props) {
        const save = useCallback(() => ${send('props.current')}, []);
        return <output onClick={save}>{props.current}</output>;
      }
      export function App() {
        const [page, setPage] = useState(0);
        return <><button onClick={() => setPage(page + 1)} /><Pager current={page} /></>;
      }`,
      fault: stale,
    },
  },
  'no-unstable-context-value': {
    'a function with the parameters of a Storybook decorator': {
      program: `const Theme = createContext(null);
      let renders = 0;
      const Label = memo(() => <output title={useContext(Theme).color}>{++renders}</output>);
      const Themed = (Page, color) => <Theme.Provider value={{ color }}><Page /></Theme.Provider>;
      export const App = () => Themed(Label, 'red');`,
      fault: ref,
    },
  },
};
