import { proof, type Reason } from '../engine/verdict.ts';
import { stackOf, type Step } from '../model/time/runs.ts';
import { flagsSetAround } from '../model/time/together.ts';

/** `if (done.current) return; done.current = true;` */
export const behindFlag = <Candidate>(stepOf: (candidate: Candidate) => Step): Reason<Candidate> =>
  proof(
    'behind-flag',
    'It stands behind a ref or a variable that the same code sets, so it does not happen in every render.',
    (candidate) => stackOf(stepOf(candidate)).some((step) => flagsSetAround(step).length > 0),
  );
