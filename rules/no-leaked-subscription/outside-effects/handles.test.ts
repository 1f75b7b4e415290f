import { ruleCases, source } from '../../../tests/support/cases.ts';

const search = (hooks, element = '<input onChange={onType} />') =>
  source(`export function Search() { const [text, setText] = useState(''); ${hooks} return ${element}; }`);

const withRef = (callback, hooks = '') => search(hooks, `<div ref={${callback}} />`);
const stable = (body, hooks = '') =>
  withRef('attach', `${hooks} const attach = useCallback((node) => { ${body} }, []);`);

const REACT_18 = { settings: { versions: { react: '18.3.1' } } };
const OBSERVE = 'const observer = new ResizeObserver(log); «observer.observe»(node);';

ruleCases('no-leaked-subscription', {
  silent: {
    released: {
      'a ref callback with a cleanup': stable(`${OBSERVE} return () => observer.disconnect();`),
      'a ref callback that releases when it gets null': [
        stable(
          'last.current?.disconnect(); if (!node) return; last.current = new ResizeObserver(log); last.current.observe(node);',
          'const last = useRef();',
        ),
        REACT_18,
      ],
    },
    'no-candidate': {
      'a timer in a ref': search(
        'const timer = useRef(); const onType = () => { setText(text); clearTimeout(timer.current); timer.current = setTimeout(log); };',
      ),
      'a variable that one effect sets and clears': search(
        'let timer; useEffect(() => { setText(1); timer = setTimeout(log); return () => clearTimeout(timer); }, []);',
        '<p />',
      ),
      'a variable that one memoized handler uses': search(
        'let timer; const onType = useCallback(() => { setText(1); clearTimeout(timer); timer = setTimeout(log); }, []);',
      ),
      'a timeout that the same run clears': search(
        'let timer; const onType = async () => { setText(1); timer = setTimeout(log); await save(); clearTimeout(timer); };',
      ),
    },
  },
  low: {
    'own-target': {
      'a listener on the element, added once': stable("«node.addEventListener»('scroll', () => log());"),
    },
    'no-render-between': {
      'a debounce that sets state only at its end': search(
        'let timer; const onType = () => { clearTimeout(timer); timer = «setTimeout»(() => setText(1)); };',
      ),
    },
  },
  reported: {
    'a debounce in a variable of the render': [
      search(
        'let timer; const onType = (event) => { setText(event); clearTimeout(timer); timer = «setTimeout»(log); };',
      ),
      { says: 'which each render declares anew' },
    ],
    'a stopwatch in a variable of the render': [
      search(
        'let timer; const start = () => { timer = «setInterval»(() => setText(now())); };',
        '<p onClick={start} onBlur={() => clearInterval(timer)} />',
      ),
      { says: 'finds it empty' },
    ],
    'a cleanup with the variable of the first render': search(
      'let timer; const onType = () => { setText(1); timer = «setTimeout»(log); }; useEffect(() => () => clearTimeout(timer), []);',
    ),
    'an observer in a ref callback': [stable(OBSERVE), { says: 'Return a cleanup from the callback' }],
    'a listener that each render adds to the element': [
      withRef("(node) => { «node?.addEventListener»('scroll', () => log()); }"),
      { says: 'each new callback adds another' },
    ],
    'a cleanup that removes another function': stable(
      "«window.addEventListener»('a', () => log()); return () => window.removeEventListener('a', () => log());",
    ),
    'a cleanup that React 18 ignores': [
      stable(`${OBSERVE} return () => observer.disconnect();`),
      { ...REACT_18, says: 'Before version 19' },
    ],
    'a ref callback that a hook returns': source(
      "export function useWidth() { const boxRef = useCallback((node) => { «window.addEventListener»('resize', () => log(node)); }, []); return boxRef; }",
    ),
  },
});
