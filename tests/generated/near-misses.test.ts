import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RULES } from '../../rules/index.ts';
import { Project } from '../../src/engine/project.ts';
import { findingsOf } from '../../src/engine/rule.ts';
import { Judge } from '../../src/engine/verdict.ts';
import { NOWHERE, check } from '../support/lint.ts';
import { LOOKALIKES, NEAR_MISSES } from './near-misses.ts';
import { HEAD, compile, openPage, showsFault } from './react.ts';

const FILENAME = 'App.jsx';
const MODULES = { 'react-redux': { useDispatch: () => (thunk) => thunk() } };

/** Each length of a series of events is tried twice. */
const LENGTHS = [0, 1, 2, 3, 4, 0, 1, 2, 3, 4];
const CHOICES = fc.sample(fc.noBias(fc.nat(2 ** 20)), { seed: 1, numRuns: 101 });

async function goesWrong(program, fault) {
  const code = compile(program);
  let next = 0;
  const choose = (count) => CHOICES[next++ % CHOICES.length] % count;
  for (const length of LENGTHS) if (await showsFault(code, fault, length, choose, MODULES)) return true;
  return false;
}

/** The rules that report anything, and those that report on the line in question. */
function reportersOf(program, settings = {}) {
  const code = HEAD + program;
  const { messages } = check(code, { filename: FILENAME, config: { ...settings, minConfidence: 'low' } });
  expect(messages.filter(({ rule }) => !rule)).toEqual([]);
  const judged = code.split('\n').findIndex((line) => line.includes('// judged')) + 1;
  return {
    anywhere: messages.map(({ rule }) => rule),
    here: messages.filter(({ at }) => !judged || at.line === judged).map(({ rule }) => rule),
  };
}

function reasonsGiven(name, program, settings = {}) {
  const { file } = new Project({ rules: RULES, settings }).open(`${NOWHERE}/${FILENAME}`, HEAD + program);
  const ids = [];
  const rule = RULES.find((each) => each.name === name);
  findingsOf(rule, file, new Judge('low', { onVerdict: (_, { id }) => ids.push(id) }));
  return ids;
}

it('every proof of every rule has a near miss', () => {
  const proofs = RULES.flatMap(({ name, reasons }) =>
    reasons.filter(({ basis }) => basis === 'proof').map(({ id }) => `${name} ${id}`),
  );
  const covered = Object.entries(NEAR_MISSES).flatMap(([name, byProof]) =>
    Object.entries(byProof).flatMap(([id, pairs]) => Object.keys(pairs).map(() => `${name} ${id}`)),
  );
  expect(new Set(covered)).toEqual(new Set(proofs));
});

for (const [rule, byProof] of Object.entries(NEAR_MISSES))
  for (const [proof, pairs] of Object.entries(byProof))
    describe(`${rule} (${proof})`, () =>
      describe.each(Object.entries(pairs))('%s', (_, pair) => {
        const { program, settings, twin, miss, fault, reportedBy, isTwinRun = true } = pair;

        it('is reported', () => expect(reportersOf(program(miss), settings?.(miss)).here).toContain(rule));

        it('has a twin that the proof rules out', () => {
          const { here, anywhere } = reportersOf(program(twin), settings?.(twin));
          expect(reasonsGiven(rule, program(twin), settings?.(twin))).toContain(proof);
          expect(here).not.toContain(rule);
          if (reportedBy) expect(anywhere).toContain(reportedBy);
        });

        if (fault)
          it('goes wrong in React', async () => {
            openPage();
            expect(await goesWrong(program(miss), fault)).toBe(true);
            if (isTwinRun) expect(await goesWrong(program(twin), fault), 'the twin').toBe(Boolean(reportedBy));
          });
      }));

for (const [rule, lookalikes] of Object.entries(LOOKALIKES))
  describe(`${rule} (no proof)`, () =>
    describe.each(Object.entries(lookalikes))('%s', (_, { program, fault }) => {
      it('is reported', () => expect(reportersOf(program).here).toContain(rule));

      if (fault)
        it('goes wrong in React', async () => {
          openPage();
          expect(await goesWrong(program, fault)).toBe(true);
        });
    }));
