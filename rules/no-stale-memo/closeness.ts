import type { Renewal } from '../../src/model/change/renewal.ts';
import type { Trigger } from '../../src/model/change/triggers.ts';
import { rendererAround } from '../../src/model/react/components.ts';
import { heldBy, type Read } from '../../src/model/react/reads.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { isHookCall, roleOf } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { argumentOf, isCallValue, leavesFile, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { consumerOf, type Call } from '../../src/syntax/ast.ts';

/** State is followed down through this many props. */
const MAX_PASSES = 2;

/**
 * A memo is renewed often and for many reasons, so it takes a change close by to catch it out: state of this
 * component, or of one just above. What stores and providers hold mostly changes while the screen is away.
 */
export function isFelt({ steps, source }: Trigger, read: Read, { deps }: Renewal): boolean {
  const [cause, ...passes] = steps;
  // Callers nearly always write their callbacks inline, over their own state.
  if (!cause)
    return read.usage === 'call' && source.kind === 'prop' && read.value === valueOf(heldBy(read), read.frame);
  // The fields of one state are set together, whereas those of a context have each their own.
  const hasListedSibling = listsSibling(read, deps.values);
  if (source.kind === 'context')
    return (
      hasListedSibling &&
      cause.role === 'set' &&
      passes.length === 1 &&
      argumentOf(cause as Site<Call>, 0).kind !== 'constant'
    );
  if (source.kind === 'state' && hasListedSibling) return false;
  const isOfState =
    cause.role === 'set'
      ? stateSetAt(cause as Site<Call>)
      : cause.role === 'handed-out' && consumerOf(cause.node).type === 'JSXAttribute';
  const isLocal = cause.frame.entry.file === (passes[0] ?? read).frame.file && !rendererAround(cause.frame)?.caller;
  return Boolean(isOfState) && isLocal && passes.length <= MAX_PASSES && passes.every(({ role }) => role === 'passed');
}

const listsSibling = ({ value }: Read, deps: Value[]): boolean =>
  deps.some((dep) => dep.kind === 'member' && rootOf(dep) === rootOf(value));

/** False where this file alone shows that `isFelt` would be. */
export function mayBeFelt(read: Read, deps: Value[]): boolean {
  const root = rootOf(read.value);
  if (!isCallValue(root) || !isHookCall(root)) return true;
  const role = leavesFile(root) ? undefined : roleOf(root);
  return role && role !== 'context' ? role !== 'ref' : listsSibling(read, deps);
}
