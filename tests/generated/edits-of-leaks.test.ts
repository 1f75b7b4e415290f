import { expect, it } from 'vitest';
import { applyFix, lint } from '../support/lint.ts';
import { chooser } from './chooser.ts';
import { FAMILIES } from './programs.ts';
import { FAULTS, HEAD, compile, mount, openPage } from './react.ts';

// Applies each edit that is offered for a generated program, and plays the same events in both versions.
// PROGRAMS=1000 SEED=2 npx vitest run tests/generated/edits-of-leaks      a long run, on other programs
const COUNT = Number(process.env.PROGRAMS ?? 120);
const SEED = Number(process.env.SEED ?? 1);

const SERIES = 12;
const LONGEST_SERIES = 9;

/** The program after each distinct edit. An edit may change the imports, so they are part of the text. */
function editedVersions(text, rules) {
  const levels = Object.fromEntries(rules.map((rule) => [`hook-pitfalls/${rule}`, 'error']));
  const messages = lint(text, { filename: 'App.jsx', rules: levels, settings: { minConfidence: 'low' } });
  const fixes = messages.flatMap(({ fix, suggestions = [] }) =>
    [fix ?? [], suggestions.map((each) => each.fix)].flat(),
  );
  return [...new Set(fixes.map((fix) => applyFix(text, fix)))];
}

/** What one series of events shows: the fault, the requests to each address, and the ticks after each event. */
async function play(code, { now, afterwards }, choices) {
  const requests = {};
  const counted = (fetch) => (url, options) => ((requests[url] = (requests[url] ?? 0) + 1), fetch(url, options));
  const app = await mount(`fetch = require('counted')(fetch);\n${code}`, { counted });
  const ticks = [];
  let isWrong = Boolean(await now?.(app));
  for (const choice of choices) {
    const events = app.events();
    if (events.length === 0) break;
    await events[choice % events.length]();
    if (await now?.(app)) isWrong = true;
    if (afterwards) ticks.push((await app.fire()).length);
  }
  await app.close();
  if (await afterwards?.(app)) isWrong = true;
  return { isWrong, requests, ticks };
}

function complaintAbout(before, after) {
  if (after.isWrong) return before.isWrong ? 'still goes wrong' : 'now goes wrong';
  if (Object.entries(after.requests).some(([url, count]) => count > (before.requests[url] ?? 0)))
    return 'sends more requests';
  return !before.isWrong && String(after.ticks) !== String(before.ticks) ? 'no longer ticks as it did' : undefined;
}

it.each(['leak', 'ref'])(
  'the edits of generated %s programs mend them in real React, and break nothing',
  async (family) => {
    openPage();
    const { make, rules } = FAMILIES[family];
    const counts = { edits: 0, mended: 0 };
    const complaints = [];
    for (let index = 0; index < COUNT; index++) {
      const choose = chooser(SEED * 1_000_000 + index);
      const program = make((options) => options[choose(options.length)]);
      const series = Array.from({ length: SERIES }, (_, count) =>
        Array.from({ length: count % LONGEST_SERIES }, () => choose(2 ** 20)),
      );
      for (const text of editedVersions(HEAD + program, rules)) {
        expect(text.startsWith(HEAD), text).toBe(true);
        const edited = text.slice(HEAD.length);
        const [oldCode, newCode] = [compile(program), compile(edited)];
        let [complaint, wentWrong] = [undefined, false];
        for (const choices of series) {
          const before = await play(oldCode, FAULTS[family], choices);
          complaint ??= complaintAbout(before, await play(newCode, FAULTS[family], choices));
          wentWrong ||= before.isWrong;
        }
        counts.edits++;
        if (complaint) complaints.push(`// ${index}: ${complaint}\n${edited}`);
        else if (wentWrong) counts.mended++;
      }
    }
    if (process.env.PROGRAMS)
      process.stdout.write(`${family}: ${JSON.stringify({ ...counts, complaints: complaints.length })}\n`);
    expect(complaints.join('\n\n')).toBe('');
    // Offering nothing would pass too.
    expect(counts.mended).toBeGreaterThan(COUNT / 50);
  },
  COUNT * 1000,
);
