import { describe, expect, it, vi } from 'vitest';
import { Fixture } from './stage.ts';

// Each scenario does something to a mounted component and says what it saw. It is run on the faulty fixture, and
// again after each edit that the product offers for it.

const afterClick = (look) => async (fixture) => {
  const page = await fixture.mount();
  await page.click();
  return look(page);
};

const seenByListener = afterClick(async (page) => {
  await page.changeAppState();
  return page.records.at(-1);
});

async function afterUnmount(fixture) {
  const page = await fixture.mount();
  if (!fixture.filename.includes('late')) expect(await page.countCalls()).toBeGreaterThan(0);
  const failure = await page.unmount().catch((error) => error);
  if (failure) return failure.message;
  return (await page.countCalls()) > 0 ? 'still called' : 'released';
}

async function loadThenUnmount(fixture) {
  const page = await fixture.mount();
  expect(page.text()).toBe('loaded');
  const failure = await page.unmount().catch((error) => error);
  return failure ? failure.message : ['unmounted', ...page.records].join();
}

const text = (page) => page.text();
const complaints = () => console.error.mock.calls.splice(0).map(([message]) => message);
const recordCount = (page) => page.records.length;
const mounted = (look) => (fixture) => fixture.mount().then(look, (error) => error.message);
const NOT_A_FUNCTION = expect.stringMatching(/is not a function/);

async function threeTicks(fixture) {
  const page = await fixture.mount();
  for (let tick = 0; tick < 3; tick++) await page.wait(1000);
  return page.text();
}

const released = afterClick(async (page) => {
  await page.fire('mouseup');
  return page.records.at(-1);
});

const recordsAfterClicks = (clicks) => async (fixture) => {
  const page = await fixture.mount();
  for (let click = 0; click < clicks; click++) await page.click();
  for (let step = 0; step < 6; step++) await page.wait(300);
  return page.records;
};

/** What has been recorded, and then how unmounting fails or how many calls get through after it. */
async function recordsAndUnmount(page) {
  return [...page.records, await page.unmount().then(page.countCalls, (error) => error.message)];
}

/** [fixture, rule, scenario, what the fault looks like, what it looks like after an edit] */
const FAULTS = [
  ['stale-interval', 'no-stale-closure', threeTicks, '1', '3'],
  ['stale-listener', 'no-stale-closure', seenByListener, 0, 1],
  ['stale-listener-in-memo', 'no-stale-closure', seenByListener, 0, 1],
  ['stale-responder', 'no-stale-closure', released, 0, 1],
  ...[
    'no-cleanup',
    'inline-dom',
    'typed-handler.tsx',
    'other-function',
    'capture',
    'early-exit',
    'existing-cleanup',
    'in-state',
    'in-helper',
    'ref-cleared',
    'own-bus',
  ].map((kind) => [`leak-${kind}`, 'no-leaked-subscription', afterUnmount, 'still called', 'released']),
  ['leak-overwritten', 'no-leaked-subscription', afterUnmount, 'still called'],
  ['leak-in-ref-callback', 'no-leaked-subscription', afterUnmount, 'still called'],
  ['leak-forgotten-timer', 'no-leaked-subscription', recordsAfterClicks(2), ['searched', 'searched']],
  ['stale-written-back', 'no-stale-closure', afterClick((page) => page.wait(1000).then(page.text)), '0 at 7', '1 at 7'],
  ['leak-late', 'no-leaked-subscription', afterUnmount, 'still called', 'released'],
  ['repair-impure-update', 'no-stale-closure', threeTicks, '3', '1,2,3'],
  ['repair-resource-key', 'no-stale-closure', recordsAfterClicks(1), ['attic as attic'], ['cellar as cellar']],
  ['repair-loader', 'no-stale-memo', afterClick((page) => page.records), [0, 0]],
  ['repair-one-way-flag', 'no-stale-closure', recordsAfterClicks(1), ['metric'], ['imperial']],
  ['repair-ended-chain', 'no-stale-closure', recordsAfterClicks(1), ['step']],
  ['leak-throwing-release', 'no-leaked-subscription', afterUnmount, NOT_A_FUNCTION, 'released'],
  ['repair-across-await', 'no-stale-closure', recordsAfterClicks(1), ['first'], ['second']],
  ['repair-pending-write', 'no-stale-closure', recordsAfterClicks(2), ['text of 1 on 1', 'text of 2 on 1']],
  ['repair-layout-order', 'no-stale-closure', recordsAfterClicks(1), [0, 1, 0], [0, 1, 1]],
  ['repair-fresh-argument', 'no-stale-closure', recordsAfterClicks(1), ['old'], ['new']],
  ['repair-later-read', 'no-state-mutation', afterClick((page) => [page.text(), ...page.records]), ['0', 1], ['1', 1]],
  ['repair-keyed-write', 'no-state-mutation', afterClick(text), '0', '1'],
  [
    'repair-mutable-read',
    'no-unstable-context-value',
    afterClick((page) => page.fire('mouseup').then(() => page.records)),
    [0, 0, 1],
    [0, 1],
  ],
  [
    'repair-unbraced-return',
    'no-leaked-subscription',
    afterClick(recordsAndUnmount),
    ['off', NOT_A_FUNCTION],
    ['off', 0],
  ],
  ['repair-guarded-target', 'no-leaked-subscription', afterClick(recordsAndUnmount), [1], [0]],
  ['leak-returned-object', 'no-leaked-subscription', afterUnmount, NOT_A_FUNCTION, 'released'],
  ['removed-api', 'no-removed-listener-api', afterUnmount, NOT_A_FUNCTION, 'released'],
  ...['callback', 'by-name', 'returned-promise'].map((kind) => [
    `async-${kind}`,
    'no-async-effect',
    loadThenUnmount,
    NOT_A_FUNCTION,
    'unmounted',
  ]),
  ['async-with-cleanup', 'no-async-effect', loadThenUnmount, NOT_A_FUNCTION, 'unmounted,cleaned'],
  ...['literal', 'functions', 'defeated-memo'].map((kind) => [
    `context-${kind}`,
    'no-unstable-context-value',
    afterClick(recordCount),
    2,
    1,
  ]),
  ['ref-written', 'no-ref-in-render', afterClick(text), '0', '1'],
  ['ref-attached', 'no-ref-in-render', mounted(text), 'nothing', 'P'],
  [
    'ref-previous',
    'no-ref-in-render',
    async (fixture) => [await mounted(text)(fixture), await afterClick(text)(fixture)],
    ['rising', 'steady'],
  ],
  ['stale-memo', 'no-stale-memo', released, 0, 1],
  ['invalid-cleanup', 'no-invalid-cleanup', mounted(recordsAndUnmount), [NOT_A_FUNCTION], [0]],
  ['cleanup-detached-ref', 'no-invalid-cleanup', mounted(recordsAndUnmount), [expect.stringMatching(/of null/)]],
  [
    'render-sets-parent',
    'no-side-effect-in-render',
    mounted(complaints),
    [expect.stringMatching(/Cannot update a component/)],
    [],
  ],
  ['leak-in-class', 'no-leaked-subscription', afterUnmount, 'still called', 'released'],
  ['loop-through-child', 'no-effect-loop', mounted(text), expect.stringMatching(/does not stop|Maximum update depth/)],
  ['effect-loop', 'no-effect-loop', mounted(text), 'It does not stop'],
  ['subscription-in-render', 'no-subscription-in-render', afterClick((page) => page.countCalls()), 2],
  ['create-ref', 'no-create-ref', seenByListener, null, 'BUTTON'],
  ['state-mutation', 'no-state-mutation', afterClick(text), '0', '1'],
  ['props-mutation', 'no-state-mutation', mounted(text), expect.stringMatching(/not extensible/)],
  ['dropped-ref', 'no-dropped-ref', mounted((page) => page.records), [null]],
  ['own-provider-read', 'no-own-provider-read', mounted(text), 'default'],
  ['recreated-initial-value', 'no-recreated-initial-value', afterClick(recordCount), 2, 1],
  ['blocking-layout-effect', 'no-blocking-layout-effect', logsInCommit, true, false],
  [
    'conditional-hook',
    'no-conditional-hook',
    (fixture) => afterClick(text)(fixture).catch((error) => error.message),
    expect.stringMatching(/more hooks/),
  ],
];

/** A browser can paint once the commit's task is over, so what a microtask of that task sees was done before paint. */
async function logsInCommit(fixture) {
  const { window, require, Component } = fixture.load();
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false);
  const log = vi
    .spyOn(console, 'info')
    .mockImplementation(() => undefined)
    .mockClear();
  const { createElement } = require('react');
  const root = require('react-dom/client').createRoot(window.document.querySelector('main'));
  const loggedInCommit = await new Promise((resolve) => {
    const afterCommit = (node) => void (node && resolve(log.mock.calls.length > 0));
    root.render(createElement('div', { ref: afterCommit }, createElement(Component)));
  });
  await vi.waitFor(() => expect(log).toHaveBeenCalledOnce());
  return loggedInCommit;
}

describe.each(['18', '19.2', '19'])('in React %s', (react) => {
  it.each(FAULTS)(
    '%s shows the fault that %s reports, and each edit mends it',
    async (name, rule, scenario, ...[faulty, ...mended]) => {
      const fixture = new Fixture(name, react);
      expect(fixture.rules()).toEqual([rule]);
      expect(await scenario(fixture)).toEqual(faulty);
      const repairs = fixture.repaired();
      expect(repairs.length > 0).toBe(mended.length > 0);
      for (const repair of repairs) {
        expect(repair.fixture.rules(), repair.desc).toEqual([]);
        expect(await scenario(repair.fixture), repair.desc).toEqual(mended[0]);
      }
    },
  );

  it.each([
    ['ok-latest-ref', seenByListener, 1],
    ['ok-released', afterUnmount, 'released'],
    ['ok-context-memo', afterClick(recordCount), 1],
  ])('%s looks alike, is not reported, and behaves', async (name, scenario, expected) => {
    const fixture = new Fixture(name, react);
    expect(fixture.rules()).toEqual([]);
    expect(await scenario(fixture)).toEqual(expected);
  });

  it('reports a ref that is taken as a prop exactly where React withholds it', async () => {
    const fixture = new Fixture('ref-as-prop', react);
    const { records } = await fixture.mount();
    expect([fixture.rules(), records]).toEqual(react === '18' ? [['no-dropped-ref'], [null]] : [[], ['INPUT']]);
  });
});

describe('the dependency that is not offered', () => {
  const withDependency = (name, dependency) =>
    new Fixture(name, '19', undefined, new Fixture(name, '19').code.replace('}, []);', `}, [${dependency}]);`));

  it('would make a loader loop, which no-effect-loop reports', async () => {
    const fixture = withDependency('repair-loader', 'rows');
    expect(fixture.rules()).toEqual(['no-effect-loop']);
    expect(await mounted(recordCount)(fixture)).toBeGreaterThan(100);
  });

  it('would end polling behind a one-way flag', async () => {
    expect(await recordsAfterClicks(1)(withDependency('repair-one-way-flag', 'scale'))).toEqual([]);
  });
});

describe.each([
  ...['18', '19.2', '19'].flatMap((react) => [
    ['strict-mode', react, 1],
    ['dependency', react, 1],
  ]),
  ...['19.2', '19'].map((react) => ['activity', react, 2]),
])('a guard that the cleanup leaves set (%s, React %s)', (kind, react, clicks) => {
  const faulty = new Fixture(`cleanup-guard-${kind}`, react);
  const unguarded = new Fixture(
    faulty.filename,
    react,
    undefined,
    faulty.code.replace('if (hasBegun.current) return;', ''),
  );

  it.each([
    ['is reported, and stops the work for good', faulty, ['no-invalid-cleanup'], []],
    ['is all that is wrong', unguarded, [], ['beat']],
  ])('%s', async (_, fixture, rules, records) => {
    expect([fixture.rules(), await recordsAfterClicks(clicks)(fixture)]).toEqual([rules, records]);
  });
});

describe('useEffectEvent in memo', () => {
  it.each([
    ['19.2', 0, false],
    ['19', 1, true],
  ])('on React %s sees %i edits, so offering it is %s', async (react, edits, isOffered) => {
    const fixture = new Fixture('effect-event-in-memo', react);
    expect(await seenByListener(fixture)).toBe(edits);
    expect(fixture.rules()).toEqual(isOffered ? [] : ['no-stale-closure']);
    const offers = new Fixture('stale-listener-in-memo', react).repaired().map(({ desc }) => desc);
    expect(offers.includes('Move the callback into `useEffectEvent`')).toBe(isOffered);
  });
});

describe('on older React Native', () => {
  it('0.64 has a working removeEventListener, which is also what the edit writes', async () => {
    const correct = new Fixture('removed-api', '18', '0.64.4');
    expect([correct.rules(), await afterUnmount(correct)]).toEqual([[], 'released']);
    const [repair] = new Fixture('leak-no-cleanup', '18', '0.64.4').repaired();
    expect(await afterUnmount(repair.fixture)).toBe('released');
  });

  it('0.69 has one that silently removes nothing', async () => {
    const fixture = new Fixture('removed-api', '18', '0.69.12');
    expect([fixture.rules(), await afterUnmount(fixture)]).toEqual([['no-removed-listener-api'], 'still called']);
    expect(await afterUnmount(fixture.repaired()[0].fixture)).toBe('released');
  });
});
