import { expect, it } from 'vitest';
import { applyFix, lint } from '../support/lint.ts';
import { chooser } from './chooser.ts';
import { FAMILIES } from './programs.ts';
import { HEAD, compile, mount, openPage } from './react.ts';

// PROGRAMS=1000 SEED=2 npx vitest run tests/generated/edits-of-stale-values      a long run, on other programs
const COUNT = Number(process.env.PROGRAMS ?? 120);
const SEED = Number(process.env.SEED ?? 1);

const CHOICES = 211;
const SERIES = 8;
const EVENTS_IN_A_SERIES = 7;

const RULES = Object.fromEntries(FAMILIES.stale.rules.map((name) => [`hook-pitfalls/${name}`, 'error']));

/**
 * For each finding of the callback that sends, its edits. Those of the code that updates state would change the course of
 * events, so they are judged only where that callback has no finding.
 */
function offersFor(program, react) {
  const code = HEAD + program;
  const settings = { minConfidence: 'low', versions: { react } };
  const all = lint(code, { filename: 'App.jsx', rules: RULES, settings });
  const ofSender = all.filter(({ line }) => code.split('\n')[line - 1].includes("'/log'"));
  const offers = (ofSender.length > 0 ? ofSender : all).map(({ suggestions = [] }) =>
    suggestions.map(({ desc, fix }) => ({ desc, code: applyFix(code, fix) })),
  );
  return { offers, isOfSender: ofSender.length > 0 };
}

/** Plays the same series of events for every version of a program, and adds up what can go wrong. */
async function observe(code, seed) {
  const compiled = compile(code, '');
  const seen = { stale: 0, sent: 0, repeatedRequests: 0, debounces: 0 };
  const debounce = (run) => (seen.debounces++, () => run());
  const choose = chooser(seed, CHOICES);
  for (let series = 0; series < SERIES; series++) {
    const app = await mount(compiled, { 'lodash/debounce': debounce });
    for (let count = 0; count <= EVENTS_IN_A_SERIES; count++) {
      const sent = await app.fire();
      seen.sent += sent.length;
      seen.stale += sent.filter((value) => value !== app.shown()).length;
      const events = app.events();
      if (events.length > 0) await events[choose(events.length)]();
    }
    seen.repeatedRequests += app.requests.filter((address, index) => address === app.requests[index - 1]).length;
    await app.close();
  }
  return seen;
}

function faultOf(before, after, isOfSender) {
  if (after.stale > 0) return before.stale > 0 ? 'still goes wrong' : 'now goes wrong';
  if (!isOfSender) return undefined;
  if (after.sent !== before.sent) return 'is called more or less often';
  if (after.repeatedRequests > before.repeatedRequests) return 'repeats a request';
  return after.debounces > before.debounces ? 'makes a new debounce' : undefined;
}

it(
  'each edit of a generated program mends it in real React, and makes nothing run more often',
  async () => {
    openPage();
    const counts = { 'no finding': 0, 'no edit': 0, 'edits that mend': 0, 'edits to working code': 0 };
    const faults = [];
    for (let index = 0; index < COUNT; index++) {
      const seed = SEED * 1_000_000 + index;
      const choose = chooser(seed, CHOICES);
      const program = FAMILIES.stale.make((options) => options[choose(options.length)]);
      // Without Effect Events, the rules fall back on refs.
      const { offers, isOfSender } = offersFor(program, index % 2 === 0 ? '18.3.1' : '19.3.0');
      const edits = new Map(offers.flat().map(({ code, desc }) => [code, desc]));
      if (edits.size === 0) {
        counts[offers.length > 0 ? 'no edit' : 'no finding']++;
        continue;
      }
      if (isOfSender && new Set(offers.map(([first]) => first?.code)).size > 1)
        faults.push(`// ${index}: two first edits\n${program}`);
      const before = await observe(HEAD + program, seed);
      for (const [code, desc] of edits) {
        counts[before.stale > 0 ? 'edits that mend' : 'edits to working code']++;
        const fault = faultOf(before, await observe(code, seed), isOfSender);
        if (fault) faults.push(`// ${index}: ${fault} after "${desc}"\n${code}`);
      }
    }
    if (process.env.PROGRAMS) process.stdout.write(`${JSON.stringify({ ...counts, faults: faults.length })}\n`);
    expect(faults.join('\n\n')).toBe('');
    // Offering nothing would pass too.
    expect(counts['edits that mend']).toBeGreaterThan(COUNT / 20);
  },
  COUNT * 1000,
);
