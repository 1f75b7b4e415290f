// The parts that change state: statements, the guards and waits between them, and what makes them run.

const RECORD = "{ id: Math.random(), title: 't' + Math.random() }";
const TITLE = "'t' + Math.random()";

/** Ways to hold `doc`. Each gives its declarations, and the statements that change it. */
export const HOLDERS = {
  state: (initial) => ({
    own: `const [doc, setDoc] = useState(${initial});`,
    replace: (record) => `setDoc(${record});`,
    edit: (field) => `setDoc((old) => old && { ...old, ${field}: ${TITLE} });`,
    editBySpread: (field) => `if (doc) setDoc({ ...doc, ${field}: ${TITLE} });`,
  }),
  reducer: (initial) => ({
    top: `function reduce(old, action) {
      switch (action.type) {
        case 'replace': return action.doc;
        case 'title': return old && { ...old, title: action.to };
        case 'star': if (!old) return old; return { ...old, star: action.to };
        default: return old;
      }
    }`,
    own: `const [doc, dispatch] = useReducer(reduce, ${initial});`,
    replace: (record) => `dispatch({ type: 'replace', doc: ${record} });`,
    edit: (field) => `dispatch({ type: '${field}', to: ${TITLE} });`,
  }),
  hook: (initial) => ({
    top: `function useDoc() {
      const [doc, setDoc] = useState(${initial});
      const edit = useCallback((field, to) => setDoc((old) => (old ? { ...old, [field]: to } : old)), []);
      return { doc, setDoc, edit };
    }`,
    own: 'const { doc, setDoc: replace, edit } = useDoc();',
    replace: (record) => `replace(${record});`,
    edit: (field) => `edit('${field}', ${TITLE});`,
  }),
  store: (initial) => ({
    top: `const useDocs = create((set) => ({
      doc: ${initial},
      replace: (doc) => set({ doc }),
      rename: (title) => set(({ doc }) => ({ doc: doc && { ...doc, title } })),
      mark: (star) => set((all) => ({ doc: all.doc && { ...all.doc, star } })),
    }));`,
    own: 'const doc = useDocs((all) => all.doc); const { replace, rename, mark } = useDocs();',
    replace: (record) => `replace(${record});`,
    edit: (field) => `${field === 'title' ? 'rename' : 'mark'}(${TITLE});`,
  }),
};

export const OTHER_STATE = [
  'setOn(true);',
  'setOn(true);',
  'setOn(false);',
  'setOn((was) => !was);',
  'setStep((n) => n + 1);',
  'setStep(step + 1);',
  'setStep(1);',
  'setStep(0);',
];

export const CONDITIONS = ['on', '!on', 'step > 0', 'step === 1', 'step !== 1', 'on && step > 0', 'on || step === 1'];

export function docStatement(pick, holder, hasResponse) {
  const edit = pick([holder.edit, holder.editBySpread ?? holder.edit]);
  const replaced = holder.replace(hasResponse ? 'loaded' : RECORD);
  return pick([replaced, replaced, edit('title'), edit('star'), holder.replace('null')]);
}

/** A few statements, perhaps under a guard and around a wait. `own` gives one of the kind in question. */
export function body(pick, own, conditions = CONDITIONS) {
  const batch = (hasResponse) => {
    const other = () => pick([pick(OTHER_STATE), pick(OTHER_STATE), `if (${pick(conditions)}) ${pick(OTHER_STATE)}`]);
    return pick([
      () => own(hasResponse),
      () => `${own(hasResponse)} ${other()}`,
      () => `${other()} ${own(hasResponse)}`,
      () => `${other()} ${own(hasResponse)} ${other()}`,
    ])();
  };
  const [before, after] = [pick(['', pick(OTHER_STATE)]), pick(OTHER_STATE)];
  const work = pick([
    () => batch(false),
    () => batch(false),
    () => batch(false),
    () => `${before} fetch('/doc').then((loaded) => { ${batch(true)} });`,
    () => `${before} fetch('/flaky').then((loaded) => { ${batch(true)} }).catch(() => {}).finally(() => { ${after} });`,
    () => `(async () => { ${before} const loaded = await fetch('/doc'); ${batch(true)} })();`,
    () =>
      `(async () => { try { const loaded = await fetch('/flaky'); ${batch(true)} } catch {} finally { ${after} } })();`,
    () => `(async () => { ${batch(false)} await fetch('/doc'); ${after} })();`,
    () => `${before} setTimeout(() => { ${batch(false)} }, 100);`,
  ])();
  const condition = pick(conditions);
  return pick([work, work, work, `if (${condition}) return; ${work}`, `if (${condition}) { ${work} }`]);
}

/** Makes some statements run. Gives what goes at the top of the file, among the owner's hooks, and into its elements. */
export function cause(pick, statements, name, conditions = CONDITIONS) {
  const helper = pick([
    { call: statements },
    { call: statements },
    { hooks: `function ${name}() { ${statements} }`, call: `${name}();` },
    { hooks: `const ${name} = useCallback(() => { ${statements} }, [doc, on, step]);`, call: `${name}();` },
  ]);
  const run = `() => { ${helper.call} }`;
  const shown = (element) =>
    pick([element, element, `{(${pick(conditions)}) && ${element}}`, `{${pick(conditions)} ? null : ${element}}`]);
  const Child = name.toUpperCase();
  const made = pick([
    () => ({ elements: shown(`<button onClick={${run}} />`) }),
    () => ({ elements: shown(`<button onClick={${run}} />`) }),
    () => ({ elements: `<button disabled={${pick(conditions)}} onClick={${run}} />` }),
    () => ({
      top: `const ${Child} = ({ onPick, onDone }) => <button onClick={() => { onPick(); onDone?.(); }} />;`,
      elements: shown(`<${Child} onPick={${run}} ${pick(['', `onDone={() => { ${pick(OTHER_STATE)} }}`])} />`),
    }),
    () => ({ hooks: `useEffect(${run}, []);` }),
    () => ({ hooks: `useEffect(${run}, []);` }),
    () => !/setOn/.test(statements) && { hooks: `useEffect(${run}, [on]);` },
    () => ({
      hooks: `useEffect(() => { const hear = ${run}; window.addEventListener('focus', hear); return () => window.removeEventListener('focus', hear); }, [doc, on, step]);`,
    }),
  ])() || { elements: `<button onClick={${run}} />` };
  return { top: made.top ?? '', hooks: `${helper.hooks ?? ''}\n${made.hooks ?? ''}`, elements: made.elements ?? '' };
}

/** One or two causes that make statements of the kind in question run, and perhaps a control for the other state. */
export function causes(pick, own, conditions) {
  const all = [
    ...pick([['first'], ['first'], ['first', 'second']]).map((name) =>
      cause(pick, body(pick, own, conditions), name, conditions),
    ),
    ...pick([[], [0], [0, 1]]).map(() => ({
      top: '',
      hooks: '',
      elements: `<button onClick={() => { ${pick(OTHER_STATE)} }} />`,
    })),
  ];
  const joined = (part) => all.map((each) => each[part]).join('\n');
  const state = `const [step, setStep] = useState(0); const [on, setOn] = useState(${pick([false, false, true])});`;
  return { top: joined('top'), state, hooks: joined('hooks'), elements: joined('elements') };
}
