import { expect, it } from 'vitest';
import { component, ruleCases, source } from '../../tests/support/cases.ts';
import { workspace } from '../../tests/support/workspace.ts';

const on = (versions, more = {}) => ({ settings: { versions }, ...more });
const REACT_19_2 = { react: '19.2.3' };

const polling = (declaration, read, top) =>
  component(
    `${declaration} useEffect(() => { const timer = setInterval(() => send(${read})); return () => clearInterval(timer); }, []);`,
    top,
  );

const LISTENS =
  'useEffect(() => { const timer = setInterval(() => report()); return () => clearInterval(timer); }, []);';
const reporting = (exported, use = LISTENS) =>
  source(`function Laps() { const [laps, setLaps] = useState(0); const report = useEffectEvent(() => send(«laps»)); ${use}
return <b onClick={() => setLaps(laps + 1)} />; }
export default ${exported};`);
const inHook = (others) =>
  source(`function useLaps() { const [laps, setLaps] = useState(0); const report = useEffectEvent(() => send(«laps»)); ${LISTENS}
return () => setLaps(laps + 1); }
export const Watch = memo(() => <b onClick={useLaps()} />); ${others}`);

const REANIMATED = "import { useAnimatedReaction, useAnimatedStyle, useDerivedValue } from 'react-native-reanimated';";
const animating = (body) => component(body, REANIMATED);
const observing = (body) =>
  component(`useLocalObservable(() => (${body}));`, "import { useLocalObservable } from 'mobx-react-lite';");

ruleCases('no-stale-closure', {
  silent: {
    // The listener calls an Effect Event that React keeps up to date.
    'never-changes': {
      'an Effect Event in a plain component': [reporting('Laps'), on(REACT_19_2)],
      'an Effect Event in a memo with a comparison': [reporting('memo(Laps, isSame)'), on(REACT_19_2)],
      'an Effect Event in a memo on React 19.3': [reporting('memo(Laps)'), on({ react: '19.3.0' })],
      'an Effect Event in a hook that a plain component calls too': [
        inHook('export const Plain = () => <b onClick={useLaps()} />;'),
        on(REACT_19_2),
      ],
    },
    'no-candidate': {
      'an Effect Event that is called only on mount': [
        reporting('memo(Laps)', 'useEffect(() => { report(); }, []);'),
        on(REACT_19_2),
      ],
      'the initial data of a local observable': observing('{ first: count }'),
    },
  },
  reported: {
    'the pending flag of an action': polling(
      'const [, , isBusy] = useActionState(save, null);',
      '«isBusy»',
      "import { useActionState } from 'react';",
    ),
    'the status of a form': polling(
      'const { pending } = useFormStatus();',
      '«pending»',
      "import { useFormStatus } from 'react-dom';",
    ),
    "an atom of Jotai's React entry": polling(
      'const [unit, setUnit] = useAtom(unitAtom); show(<i onClick={() => setUnit(id)} />);',
      '«unit»',
      "import { useAtom } from 'jotai/react';",
    ),
    'a Zustand store with its own comparison': polling(
      'const unit = useUnits((units) => units.unit); show(<i onClick={() => useUnits.setState({ unit: id })} />);',
      '«unit»',
      "import { createWithEqualityFn } from 'zustand/traditional'; const useUnits = createWithEqualityFn(() => ({ unit: 'kg' }));",
    ),
    'an Effect Event in a memo': [reporting('memo(Laps)'), on(REACT_19_2, { says: 'before React 19.3', offers: [] })],
    'an Effect Event in a forwardRef': [reporting('memo(forwardRef(Laps), isSame)'), on(REACT_19_2)],
    'an Effect Event in a memo on React Native 0.87': [
      reporting('memo(Laps)'),
      on({ react: '19.3.0', 'react-native': '0.87.1' }),
    ],
    'an Effect Event in a hook that only a memo calls': [inHook(''), on(REACT_19_2)],
    'a getter of a local observable': [
      observing('{ get double() { return «count» * 2; } }'),
      { says: 'Store `count` in the object' },
    ],
  },
});

/** The `versions` setting does not take these packages, so they go in a manifest. */
const findingsWith = (dependencies, code) =>
  workspace({ 'package.json': { dependencies }, 'Example.tsx': code.replace(/[«»]/g, '') }).findings();

it('an Effect Event is not checked under Next.js, which has its own React', async () => {
  expect(await findingsWith(REACT_19_2, reporting('memo(Laps)'))).toHaveLength(1);
  expect(await findingsWith({ ...REACT_19_2, next: '16.5.2' }, reporting('memo(Laps)'))).toEqual([]);
});

it.each([
  ['3.16.0', 'useDerivedValue(() => count * 2, []);', true],
  ['3.16.0', 'useAnimatedReaction(() => count, log, []);', true],
  ['3.16.0', 'useAnimatedReaction(measure, () => send(count), []);', true],
  ['4.5.0', 'useAnimatedStyle(() => ({ top: count }), [id]);', true],
  ['4.6.0', 'useDerivedValue(() => count * 2, []);', false],
  ['3.16.0', 'useDerivedValue(() => count * 2);', false],
  ['3.16.0', 'useDerivedValue(() => count * 2, [count]);', false],
  ['3.16.0', 'useAnimatedStyle(() => ({ top: items.value }), []);', false],
])('on Reanimated %s, that `%s` is reported is %s', async (version, code, isReported) => {
  expect(await findingsWith({ 'react-native-reanimated': version }, animating(code))).toEqual(
    isReported ? [expect.stringContaining('no-stale-closure')] : [],
  );
});
