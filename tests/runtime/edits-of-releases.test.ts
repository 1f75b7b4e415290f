import { describe, expect, it } from 'vitest';
import { applyFix, lint } from '../support/lint.ts';
import { workspace } from '../support/workspace.ts';
import { Fixture } from './stage.ts';

const changed = (fixture, code) => new Fixture(fixture.filename, fixture.react, fixture.native, code);

/** The fixture after the one edit that all its findings offer. */
function mended(fixture) {
  const offers = fixture.findings().map(({ suggestions = [] }) => suggestions.map(({ fix }) => fix));
  const [[fix]] = offers;
  expect(offers).toEqual(offers.map(() => [fix]));
  const result = changed(fixture, applyFix(fixture.code, fix));
  expect(result.rules(), result.code).toEqual([]);
  return result;
}

/** Stands in for Tauri's: it takes 100 ms, and records a second release of one listener. */
const LISTEN = `const listen = (event, listener) => new Promise((resolve) => setTimeout(() => {
  let isReleased = false;
  window.addEventListener(event, listener);
  resolve(() => {
    if (isReleased) record('released twice');
    isReleased = true;
    window.removeEventListener(event, listener);
  });
}, 100));`;

/** How many calls get through while it is mounted and afterwards, if it unmounts after this many milliseconds. */
async function callsAround(fixture, lifetime) {
  const page = await changed(fixture, fixture.code.replace(/import \{ listen \}.*/, LISTEN)).mount();
  await page.wait(lifetime);
  const before = lifetime >= 1000 ? await page.countCalls() : 0;
  await page.unmount();
  await page.wait(1000);
  expect(page.records).not.toContain('released twice');
  return { before, after: await page.countCalls() };
}

async function clicked(fixture, clicks) {
  const page = await fixture.mount();
  for (let click = 0; click < clicks; click++) await page.click();
  await page.wait(1000);
  return page;
}

describe.each(['18', '19'])('in React %s', (react) => {
  const load = (name, native) => new Fixture(name, react, native);

  it.each([
    'late-list',
    'late-own-flag',
    'late-ref',
    'late-then',
    'dropped-cleanup',
    'several-releases',
    'class-releases.tsx',
    'emitter-result',
  ])('one edit releases all of %s, whenever it unmounts', async (kind) => {
    const faulty = load(`edit-${kind}`);
    const edited = mended(faulty);
    expect(edited.code).not.toMatch(/[a-z]\d\b/);
    expect((await callsAround(faulty, 50)).after).toBeGreaterThan(0);
    for (const lifetime of [50, 150, 1000]) {
      const { before } = await callsAround(faulty, lifetime);
      expect(await callsAround(edited, lifetime), edited.code).toEqual({ before, after: 0 });
    }
  });

  it('uses the flag that the effect has', () => {
    expect(mended(load('edit-late-own-flag')).code).not.toContain('isCancelled');
  });

  it('keeps both of two answers that were asked for in one render', async () => {
    const faulty = load('edit-two-answers');
    expect((await clicked(faulty, 2)).text()).toBe('0');
    expect((await clicked(mended(faulty), 2)).text()).toBe('2');
  });

  it.each([
    ['previous-value', 'origin', (page) => page.text(), '0 to 1', '1 to 1'],
    ['read-after-write', 'turns', (page) => page.records, [true], [false]],
  ])('offers no state for %s, where that would break it', async (kind, ref, look, working, broken) => {
    const fixture = load(`edit-${kind}`);
    expect([fixture.rules(), fixture.repaired()]).toEqual([['no-ref-in-render'], []]);
    const asState = fixture.code
      .replace(`const ${ref} = useRef(`, `const [${ref}, set] = require('react').useState(`)
      .replace(/\w+\.current = (.*);/, 'set($1);')
      .replace(/\w+\.current \+= 1;/, `set(${ref} + 1);`)
      .replaceAll('.current', '');
    expect(look(await clicked(fixture, 1))).toEqual(working);
    expect(look(await clicked(changed(fixture, asState), 1))).toEqual(broken);
  });

  it('keeps a subscription only where the installed types know of it', async () => {
    const fixture = load('edit-old-types.tsx', '0.66.5');
    const editsWith = (types, code) => {
      const dependencies = { 'react-native': '0.66.5', '@types/react-native': types };
      const { root } = workspace({ 'package.json': JSON.stringify({ dependencies }) });
      return lint(code, { cwd: root }).map(({ suggestions = [] }) => suggestions.length);
    };
    for (const code of [fixture.code, fixture.code.replace(/return \(\) =>.*/, '')])
      expect([editsWith('0.64.2', code), editsWith('0.66.0', code)]).toEqual([[0], [1]]);
    expect((await callsAround(fixture, 0)).after).toBe(1);
    expect((await callsAround(mended(fixture), 0)).after).toBe(0);
  });
});
