import { expect, it } from 'vitest';
import { component, ruleCases } from '../../tests/support/cases.ts';
import { workspace } from '../../tests/support/workspace.ts';

const STRICT = 'const Root = () => <React.StrictMode><main><Example /></main></React.StrictMode>;';
const activity = (mode) => `const Tabs = ({ mode }) => <React.Activity mode=${mode}><Example /></React.Activity>;`;

const guarded = (body, { deps = '[]', above = STRICT, beside = '' } = {}) =>
  component(`const held = useRef(null); useEffect(() => { ${body} }${deps && `, ${deps}`}); ${beside}`, above);

const ONCE = 'if (held.current) return; held.current = true;';
const TICKS = 'const timer = setInterval(log); return () => «clearInterval»(timer);';
const WAITS = 'const timer = setTimeout(log, 50); return () => «clearTimeout»(timer);';
const KEYED = 'if (held.current === count) return; held.current = count;';

ruleCases('no-invalid-cleanup', {
  silent: {
    'no-candidate': {
      'a guard that the cleanup resets': guarded(
        `${ONCE} const timer = setInterval(log); return () => { clearInterval(timer); held.current = false; };`,
      ),
      'a guard that another cleanup resets': guarded(`${ONCE} ${TICKS}`, {
        beside: 'useEffect(() => () => { held.current = false; }, []);',
      }),
      'a guard that other code is handed': guarded(`${ONCE} ${TICKS}`, { beside: 'useReset(held);' }),
      'work that the cleanup leaves running': guarded(`${ONCE} setInterval(log); return () => log();`),
      'work outside the guard': guarded(`if (!held.current) { held.current = true; greet(); } ${TICKS}`),
      'a guard that skips only the first run': guarded(`if (!held.current) { held.current = true; return; } ${TICKS}`),
      'an instance that each run puts to work': guarded(
        'if (!held.current) held.current = new Feed(); held.current.connect(); return () => held.current.disconnect();',
      ),
      'an instance that each run hands on': guarded(
        'held.current ??= new Feed(); begin(held.current); return () => held.current.stop();',
      ),
      'an instance that a handler starts': guarded('held.current ??= new Feed(); return () => held.current.stop();', {
        beside: 'show(<i onClick={() => held.current.start()} />);',
      }),
      'a cache that is only emptied': guarded(
        'if (!held.current) held.current = new Map(); return () => held.current.clear();',
      ),
      'a cleanup that tells a real unmount apart': guarded(
        `${ONCE} const timer = setInterval(log); return () => { if (isLeaving()) clearInterval(timer); };`,
      ),
      'a guard that is set after a wait': guarded(
        'const open = async () => { if (held.current) return; await load(); held.current = new Feed(); }; open(); return () => held.current?.close();',
      ),
    },
  },
  low: {
    'no-second-run': {
      'nothing above it': guarded(`${ONCE} ${TICKS}`, { above: '' }),
      'Strict Mode beside it': guarded(`${ONCE} ${TICKS}`, {
        above: 'const Root = () => <><React.StrictMode /><Example /></>;',
      }),
      'Strict Mode on React 17': [guarded(`${ONCE} ${TICKS}`), { settings: { versions: { react: '17.0.2' } } }],
      'an Activity that is never hidden': guarded(`${ONCE} ${TICKS}`, { above: activity('"visible"') }),
      'a guard that lets a new dependency through': guarded(`${KEYED} ${TICKS}`, { deps: '[count]', above: '' }),
      'a dependency that the set-up waits for': guarded(`if (!count) return; ${ONCE} ${TICKS}`, {
        deps: '[count]',
        above: '',
      }),
      'a timeout that is over before a dependency changes': guarded(`${ONCE} ${WAITS}`, { deps: '[count]', above: '' }),
    },
  },
  reported: {
    'an interval under Strict Mode': [guarded(`${ONCE} ${TICKS}`), { says: 'under Strict Mode', confidence: 'medium' }],
    'a timeout under Strict Mode': guarded(`${ONCE} ${WAITS}`),
    'a keyed guard under Strict Mode': guarded(`${KEYED} ${TICKS}`, { deps: '[count]' }),
    'an instance that is its own guard': guarded(
      'if (held.current === null) held.current = createMap(); return () => { if (held.current) «held.current.remove»(); };',
    ),
    'a logical assignment': guarded('held.current ??= new Feed(); return () => «held.current.close»();'),
    'an answer that is ignored': guarded(
      `${ONCE} let isOld = false; load().then((total) => { if (!isOld) setCount(total); }); return () => { «isOld = true»; };`,
    ),
    'an Activity that may be hidden': [
      guarded(`${ONCE} ${TICKS}`, { above: activity('{mode}') }),
      { says: 'is shown again' },
    ],
    'a dependency that changes': [
      guarded(`${ONCE} ${TICKS}`, { deps: '[count]', above: '' }),
      { says: 'a dependency changes' },
    ],
    'no dependency array': [guarded(`${ONCE} ${TICKS}`, { deps: '', above: '' }), { says: 'after the next render' }],
  },
});

it('finds Strict Mode through a hook, a table of routes and other files', async () => {
  const project = workspace({
    'package.json': { name: 'app', private: true },
    'useTicks.js': `import { useEffect, useRef } from 'react';
export function useTicks() { const held = useRef(); useEffect(() => { ${ONCE} ${TICKS.replace(/[«»]/g, '')} }, []); }`,
    'Clock.jsx': "import { useTicks } from './useTicks'; export default function Clock() { useTicks(); return <i />; }",
    'routes.js': "import Clock from './Clock'; export const router = makeRouter([{ path: '/', Component: Clock }]);",
  });
  expect(await project.findings()).toEqual([]);
  project.write({
    'main.jsx': `import { StrictMode } from 'react'; import { router } from './routes';
root.render(<StrictMode><Routes router={router} /></StrictMode>);`,
  });
  expect(await project.findings()).toEqual([expect.stringMatching(/^useTicks.js:2:\d+ no-invalid-cleanup$/)]);
});
