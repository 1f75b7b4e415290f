import { isCall, targetOf, unwrap, writeTo, type Write } from '../../syntax/ast.ts';
import { kindOf } from '../react/components.ts';
import { anyOf, type Answer } from '../time/answers.ts';
import { runsWhenever } from '../time/conditions.ts';
import { flagsSetAround, guardReadsAt, isShutOutBy } from '../time/flags.ts';
import { stackOf, type Step } from '../time/runs.ts';
import { isHookCall } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { isCallValue, prefixesOf, rootOf, valueOf, type Value } from '../values/values.ts';
import { freshnessOf } from './identity.ts';

// Code that a flag lets run only once:  if (done.current) return; done.current = true;

/** "Does a flag that the same code sets keep the next render from getting here?" */
export const isBehindFlag = (step: Step): Answer =>
  anyOf(stackOf(step).map((site) => isShutOutBy(site, lastingWritesAlongside(site))));

/** Whether such a flag is all that stands in its way, so that it runs at the first chance and never again. */
export const runsFirstTimeOnly = (step: Step): boolean => {
  const reads = stackOf(step).flatMap(guardReadsAt);
  const flags = stackOf(step).flatMap(flagsSetAround).flatMap(prefixesOf);
  return (
    flags.length > 0 &&
    reads.every(({ node, frame }) => flags.includes(valueOf(node, frame))) &&
    isBehindFlag(step) === 'yes'
  );
};

export function outlastsRender(flag: Value): boolean {
  const root = rootOf(flag);
  if (root.kind !== 'variable' && root.kind !== 'expression') return true;
  return !kindOf(root.frame) || (isCallValue(root) && isHookCall(root));
}

/** Whether the next render finds what this write has left: nothing else writes the flag, and the value is not made anew. */
function lasts({ node, frame }: Site<Write>): boolean {
  const flag = valueOf(targetOf(node), frame);
  const { scopes, outline } = frame.file;
  const writes =
    flag.kind === 'variable'
      ? scopes.assignmentsTo(flag.binding)
      : outline.currents.filter((access) => writeTo(access) && valueOf(access, frame.at(access)) === flag);
  const given = node.type === 'AssignmentExpression' && !isCall(unwrap(node.right)) && valueOf(node.right, frame);
  return outlastsRender(flag) && writes.length === 1 && !(given && freshnessOf(given, frame.entry));
}

const lastingWritesAlongside = (site: Site): Site<Write>[] =>
  site.frame.unit.writes
    .filter((node) => lasts({ node, frame: site.frame }) && runsWhenever(node, site))
    .map((node) => ({ node, frame: site.frame }));

/** A cheap test for whether a function may have such code. */
export const hasFlag = (frame: Frame): boolean =>
  frame.unit.writes.some((node) => flagsSetAround({ node, frame }).length > 0);
