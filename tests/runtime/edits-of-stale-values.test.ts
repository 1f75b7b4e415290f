import { describe, expect, it, vi } from 'vitest';
import { Fixture } from './stage.ts';

const edited = (fixture, change) => new Fixture(fixture.filename, fixture.react, undefined, change(fixture.code));
const messageOf = (fixture) => fixture.findings()[0].message;

/** The fixture after each edit, of which there must be one at least, and each must leave no finding. */
function mended(fixture) {
  const all = fixture.repaired().map((repair) => repair.fixture);
  expect(all.length).toBeGreaterThan(0);
  for (const each of all) expect(each.rules(), each.code).toEqual([]);
  return all;
}

/** Plays the steps, each a click or a ping, and returns what has been recorded once all timers of a second are done. */
async function recordsAfter(fixture, ...steps) {
  const page = await fixture.mount();
  for (const step of steps) {
    if (step === 'click') await page.click();
    else {
      window.dispatchEvent(new window.Event('ping'));
      await page.wait(0);
    }
  }
  await page.wait(1000);
  return page.records;
}

describe.each(['18', '19'])('in React %s', (react) => {
  const throughRef = (name) => (code) =>
    code
      .replace('useState }', 'useRef, useState }')
      .replace('  useEffect(() => {', `const latest = useRef(); latest.current = ${name};\n$&`);

  it('a callback that sets its own guard gets no edit, as the latest value would stop it', async () => {
    const fixture = new Fixture('stale-latch', react);
    expect(fixture.repaired()).toEqual([]);
    expect(messageOf(fixture)).toContain('sets the `forecast` that guards it');
    expect(await recordsAfter(fixture, 'ping', 'ping')).toHaveLength(2);
    const live = edited(fixture, (code) =>
      throughRef('forecast')(code).replace('if (forecast)', 'if (latest.current)'),
    );
    expect(await recordsAfter(live, 'ping', 'ping')).toHaveLength(1);
  });

  it('a throttle that render makes gets no edit, as the latest one would let every call through', async () => {
    const fixture = new Fixture('stale-throttle', react);
    expect(fixture.repaired()).toEqual([]);
    expect(messageOf(fixture)).toContain('Create the `throttle` only once');
    expect(await recordsAfter(fixture, 'ping', 'ping', 'ping')).toHaveLength(1);
    const live = edited(fixture, (code) => throughRef('report')(code).replace('report();', 'latest.current();'));
    expect(await recordsAfter(live, 'ping', 'ping', 'ping')).toHaveLength(3);
  });

  it('a connection is opened again for a new address', async () => {
    async function heardAfterClick(fixture) {
      const open = new Set();
      vi.stubGlobal('EventSource', function EventSource(address) {
        open.add(Object.assign(this, { address, close: () => open.delete(this) }));
      });
      const page = await fixture.mount();
      await page.click();
      for (const feed of open) feed.onmessage();
      return [...[...open].map(({ address }) => address), ...page.records];
    }
    const fixture = new Fixture('stale-feed-key', react);
    expect(await heardAfterClick(fixture)).toEqual(['/wheat', 'heard /wheat']);
    const [only, ...others] = mended(fixture);
    expect(others).toEqual([]);
    expect(only.code).toContain('return () => feed.close();\n  }, [address]);');
    expect(await heardAfterClick(only)).toEqual(['/barley', 'heard /barley']);
  });

  it('a debounce is kept, and calls the latest prop', async () => {
    const fixture = new Fixture('stale-debounced-prop', react);
    expect(messageOf(fixture)).toContain('Store the latest `onRest` in a ref');
    expect(await recordsAfter(fixture, 'click', 'click')).toEqual([0]);
    for (const each of mended(fixture)) expect(await recordsAfter(each, 'click', 'click')).toEqual([2]);
    const listed = edited(fixture, (code) => code.replace('[]', '[onRest]'));
    expect(await recordsAfter(listed, 'click', 'click')).toEqual([0, 1]);
  });

  it("a caller lists the value for its custom hook, below the state's declaration", async () => {
    const fixture = new Fixture('stale-at-caller', react);
    expect(await recordsAfter(fixture, 'click', 'ping')).toEqual([0]);
    for (const each of mended(fixture)) expect(await recordsAfter(each, 'click', 'ping')).toEqual([1]);
  });

  it('one edit mends both reads of a function that is declared below its effect', async () => {
    const fixture = new Fixture('stale-declared-below', react);
    const [first, second] = fixture.findings();
    expect(second.suggestions).toEqual(first.suggestions);
    expect(await recordsAfter(fixture, 'click', 'ping')).toEqual(['started', '0 after 0']);
    for (const each of mended(fixture)) {
      expect(each.code).not.toContain('eslint-disable');
      expect(await recordsAfter(each, 'click', 'ping')).toEqual(['started', '2 after 1']);
    }
  });
});
