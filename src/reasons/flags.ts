import { guess, proof, type Reason } from '../engine/verdict.ts';
import { isBehindFlag, outlastsRender } from '../model/change/once.ts';
import { surely } from '../model/time/answers.ts';
import { flagsSetAround } from '../model/time/flags.ts';
import { stackOf, type Step } from '../model/time/runs.ts';

/** `if (done.current) return; done.current = true;` */
export const behindFlag = <Candidate>(stepOf: (candidate: Candidate) => Step): Reason<Candidate>[] => [
  proof(
    'behind-flag',
    'It stands behind a ref or a variable of the module that the same code sets, so the next render does not get there.',
    (candidate) => surely(isBehindFlag(stepOf(candidate))),
  ),
  guess(
    'behind-changing-flag',
    'It stands behind a ref or a variable that the same code changes, so it may not happen in every render.',
    (candidate) => stackOf(stepOf(candidate)).some((site) => flagsSetAround(site).some(outlastsRender)),
  ),
];
