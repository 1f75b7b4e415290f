import typescriptParser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import reactHooks from 'eslint-plugin-react-hooks';
import { describe, expect, it } from 'vitest';
import { component, source } from '../../tests/support/cases.ts';
import { applyFix, check, lint } from '../../tests/support/lint.ts';

const RULES = { 'hook-pitfalls/no-stale-closure': 'error', 'hook-pitfalls/no-stale-memo': 'error' };

const findingsIn = (code, react = '18.3.1') => lint(code, { rules: RULES, settings: { versions: { react } } });

/** The code after the first edit, which must be the same for each finding, and must mend them all. */
function edited(code, react) {
  const [output, ...others] = findingsIn(code, react).map(({ suggestions: [{ fix }] }) => applyFix(code, fix));
  for (const other of others) expect(other).toBe(output);
  expect(findingsIn(output, react), output).toEqual([]);
  return output;
}

function remedyOf(code, react) {
  const [{ message, suggestions = [] }] = findingsIn(code, react);
  expect(suggestions).toEqual([]);
  return message;
}

const listening = (body, deps = '[]', setUp = '') =>
  `useEffect(() => { ${setUp} const hear = () => { ${body} }; window.addEventListener('a', hear); return () => window.removeEventListener('a', hear);\n}, ${deps});`;

const ticking = (body) =>
  `useEffect(() => { const t = setInterval(() => { ${body} }); return () => clearInterval(t); }, []);`;

const TEXT = "const [text, setText] = useState(''); show(<input onChange={(e) => setText(e.target.value)} />);";

describe('one edit mends a whole problem', () => {
  it.each([
    ['by dependencies', `${TEXT} ${listening('send(count, text);')}`, '[count, text]'],
    [
      'by refs',
      `${TEXT} ${listening('send(count, text);', '[]', 'load();')}`,
      'send(countRef.current, textRef.current)',
    ],
    ['in place of a listed part', `${TEXT} ${listening('send(text);', '[text.length]')}`, '}, [text]);'],
    ['in two effects', `const save = () => send(count); ${listening('save();')} ${listening('save();')}`, '[count]'],
    ['with an interval that a press restarts', ticking('send(count);'), '[count]'],
    ['with no restart for typing', `${TEXT} ${ticking('send(text);')}`, 'textRef.current'],
    [
      'with no restart after a wait',
      'useEffect(() => { let stop; let isGone; ready().then(() => { if (!isGone) stop = bus.subscribe(() => send(count)); }); return () => { isGone = true; stop?.(); }; }, []);',
      'countRef.current',
    ],
    [
      'with a new name for a value that is read across a wait',
      'useEffect(() => { load(); return bus.subscribe(async () => { await send(count); show(count); }); }, []);',
      'const latestCount = countRef.current;',
    ],
    [
      'without a needless comparison',
      'useEffect(() => { load(); return bus.subscribe((next) => { show(); if (count !== next) setCount(next); }); }, []);',
      'show(); setCount(next);',
    ],
    [
      'behind a guard that the callback opens again',
      `const [busy, setBusy] = useState(false); ${listening('if (busy) return; setBusy(true); post().then(() => setBusy(false));')}`,
      '[busy]',
    ],
    [
      'behind a guard that starts out shut',
      `const [open, setOpen] = useState(false); show(<b onClick={() => setOpen(true)} />); ${listening('if (open) { setOpen(false); beep(); }')}`,
      '[open]',
    ],
  ])('%s', (_, body, expected) => expect(edited(component(body))).toContain(expected));

  it('in both rules, where a listener goes through a callback', () => {
    const code = component(
      `${TEXT} const save = useCallback((all) => { if (all) send(text); else send(count); }, []); show(<b onClick={save} />); ${listening('save(false);', '[save]')}`,
    );
    const { messages } = check(code);
    expect(messages.map(({ rule }) => rule)).toEqual(['no-stale-memo', 'no-stale-closure']);
    expect(new Set(messages.map(({ remedy }) => remedy)).size).toBe(1);
    expect(edited(code)).toContain('[text, count]');
  });

  it('at a caller that leaves the dependency array out', () => {
    const caller = (name) =>
      `export function ${name}() { const [n, setN] = useState(0); useHear(() => send(n)); return <b onClick={() => setN(1)} />; }`;
    const code = source(
      `function useHear(onHear, deps = []) { ${listening('onHear();', 'deps')} }\n${caller('A')}\n${caller('B')}`,
    );
    expect(applyFix(code, findingsIn(code)[0].suggestions[0].fix)).toContain('useHear(() => send(n), [n]);');
  });
});

describe('no edit, and a remedy that fits', () => {
  it.each([
    [
      'for a function that an early return leaves undeclared',
      `${listening('save();')} if (id) return null; const save = () => send(count);`,
      'Store the latest `count`',
    ],
    [
      'for a cleanup that needs the listed value of its own run',
      'const save = () => send(id, count); useEffect(() => () => save(), [id]);',
      'First check',
    ],
    [
      'for data in a debounce',
      'const save = useCallback(debounce(() => send(count), 9), []); show(<b onClick={save} />);',
      'Keep the one `debounce`',
    ],
    [
      'for a callback that a debounce lists',
      'const save = useCallback(() => send(count), []); const later = useMemo(() => debounce(save), [save]); show(<b onClick={later} />);',
      'could also re-create `debounce`',
    ],
    [
      'for a callback that is memoized in vain',
      'const step = { count }; const next = useCallback(() => send(step), [step]); const save = useCallback(() => next(), []); show(<b onClick={save} />);',
      'Store the latest `next`',
    ],
    ...[
      ['', 'build `next` inside it'],
      ['store(next);', 'An updater would not do'],
    ].map(([use, remedy]) => [
      `for a spread before the setter call ${use}`,
      `const [form, setForm] = useState({}); show(<input onChange={(e) => setForm({ ...form, name: e.target.value })} onDrop={async () => { const photo = await upload(); const next = { ...form, photo }; ${use} setForm(next); }} />);`,
      remedy,
    ]),
  ])('%s', (_, body, expected) => expect(remedyOf(component(body))).toContain(expected));
});

describe("a comment that disables exhaustive-deps goes exactly when React's rule has nothing left to say", () => {
  const COMMENT = '// eslint-disable-next-line react-hooks/exhaustive-deps\n';
  const complaintsAbout = (code) =>
    new Linter().verify(code.replace(COMMENT, ''), {
      plugins: { 'react-hooks': reactHooks },
      languageOptions: { parser: typescriptParser, parserOptions: { ecmaFeatures: { jsx: true } } },
      rules: { 'react-hooks/exhaustive-deps': 'error' },
    });

  it.each(
    [
      listening('send(count);'),
      listening('send(count); setCount(1);', '[id]'),
      listening('send(count);', '[]', 'load();'),
      listening('send(count);', '[]', 'load(id);'),
      listening('send(count);', '[items.length > 0]'),
      listening('setCount(count + 1);'),
      `const save = () => send(count); ${listening('save();')}`,
      `const reset = () => setCount(0); ${listening('send(count); reset();')}`,
      `const box = useBox(); ${listening('send(count, box.current);')}`,
      `const save = () => send(count); ${listening('save();', '[]', 'load();')}`,
      'const save = useCallback(() => { send(count);\n}, []); show(<b onClick={save} />);',
      'const save = useCallback(() => { send(count);\n}, [id]); show(<b onClick={save} />);',
    ].flatMap((body) => ['18.3.1', '19.3.0'].map((react) => [body, react])),
  )('%s on React %s', (body, react) => {
    const output = edited(component(body.replace('\n', `\n${COMMENT}`)), react);
    expect(output.includes(COMMENT), output).toBe(complaintsAbout(output).length > 0);
  });

  it('keeps the other rules that it names', () => {
    const code = component(`${listening('send(count);')} // eslint-disable-line no-undef, react-hooks/exhaustive-deps`);
    expect(edited(code)).toContain('[count]); // eslint-disable-line no-undef\n');
  });
});
