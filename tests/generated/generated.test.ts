import { expect, it } from 'vitest';
import { check } from '../support/lint.ts';
import { chooser } from './chooser.ts';
import { FAMILIES } from './programs.ts';
import { FAULTS, HEAD, compile, openPage, showsFault } from './react.ts';

// PROGRAMS=5000 SEED=2 npx vitest run tests/generated      a long run, on other programs
const COUNT = Number(process.env.PROGRAMS ?? 120);
const SEED = Number(process.env.SEED ?? 1);

/** A program is tried with this many series of events, or with more where a fault is claimed and does not show at once. */
const SERIES = 10;
const MORE_SERIES = 400;
const LONGEST_SERIES = 9;

function levelOf(program, rules) {
  const { messages } = check(HEAD + program, { filename: 'App.jsx', config: { minConfidence: 'low' } });
  expect(
    messages.filter(({ rule }) => !rule),
    program,
  ).toEqual([]);
  const levels = messages.filter(({ rule }) => rules.includes(rule)).map(({ confidence }) => confidence);
  return ['high', 'medium', 'low'].find((level) => levels.includes(level)) ?? 'ruled out';
}

async function goesWrong(program, fault, series, choose) {
  const code = compile(program);
  for (let count = 1; count <= series; count++)
    if (await showsFault(code, fault, fault.now ? LONGEST_SERIES : count % LONGEST_SERIES, choose)) return true;
  return false;
}

it.each(Object.keys(FAMILIES))(
  'real React agrees with the verdicts on generated %s programs',
  async (family) => {
    openPage();
    const { make, rules } = FAMILIES[family];
    const counts = {};
    const disagreements = [];
    for (let index = 0; index < COUNT; index++) {
      const choose = chooser(SEED * 1_000_000 + index);
      const program = make((options) => options[choose(options.length)]);
      const level = levelOf(program, rules);
      const isWrong = await goesWrong(program, FAULTS[family], level === 'high' ? MORE_SERIES : SERIES, choose);
      const outcome = `${isWrong ? 'goes wrong' : 'works'}, ${level}`;
      counts[outcome] = (counts[outcome] ?? 0) + 1;
      if (outcome === 'goes wrong, ruled out' || outcome === 'works, high')
        disagreements.push(`// ${index}: ${outcome}\n${program}`);
    }
    if (process.env.PROGRAMS)
      process.stdout.write(`${family}: ${JSON.stringify(Object.fromEntries(Object.entries(counts).sort()))}\n`);
    expect(disagreements.join('\n\n')).toBe('');
    // Saying nothing certain would pass too.
    expect(counts['goes wrong, high']).toBeGreaterThan(COUNT / 50);
    expect(counts['works, ruled out']).toBeGreaterThan(COUNT / 50);
  },
  COUNT * 1000,
);
