import { guess, proof, type Reason } from '../engine/verdict.ts';
import { kindOf } from '../model/react/components.ts';
import { anyOf, surely } from '../model/time/answers.ts';
import { runsWhenever } from '../model/time/conditions.ts';
import { flagsSetAround, isShutOutBy } from '../model/time/flags.ts';
import { stackOf, type Step } from '../model/time/runs.ts';
import type { Site } from '../model/values/frame.ts';
import { valueOf, type Value } from '../model/values/values.ts';
import { targetOf, type Write } from '../syntax/ast.ts';

/** `if (done.current) return; done.current = true;` */
export const behindFlag = <Candidate>(stepOf: (candidate: Candidate) => Step): Reason<Candidate>[] => [
  proof(
    'behind-flag',
    'It stands behind a ref or a variable of the module that the same code sets, so the next render does not get there.',
    (candidate) =>
      surely(anyOf(stackOf(stepOf(candidate)).map((site) => isShutOutBy(site, lastingWritesAlongside(site))))),
  ),
  guess(
    'behind-changing-flag',
    'It stands behind a ref or a variable that the same code changes, so it may not happen in every render.',
    (candidate) => stackOf(stepOf(candidate)).some((site) => flagsSetAround(site).some(outlastsRender)),
  ),
];

const outlastsRender = (flag: Value): boolean => flag.kind !== 'variable' || !kindOf(flag.frame);

const lastingWritesAlongside = (site: Site): Site<Write>[] =>
  site.frame.unit.writes
    .filter((node) => outlastsRender(valueOf(targetOf(node), site.frame)) && runsWhenever(node, site))
    .map((node) => ({ node, frame: site.frame }));
