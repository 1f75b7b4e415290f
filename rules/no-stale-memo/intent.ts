import { FACTORY_NAME, INITIAL_PROP, SNAPSHOT_NAME } from '../../src/libraries/conventions.ts';
import { keepsItsIdentity } from '../../src/model/change/identity.ts';
import type { Renewal } from '../../src/model/change/renewal.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { allRuns, immediateRuns } from '../../src/model/react/execution.ts';
import type { Read } from '../../src/model/react/reads.ts';
import { calleeName, roleOf } from '../../src/model/values/api.ts';
import { isDependency, usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, heldByHook } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isCallValue, valueOf } from '../../src/model/values/values.ts';
import {
  closest,
  contains,
  holderOf,
  invocationOf,
  isCall,
  isOfType,
  keyOf,
  lastName,
  type Node,
} from '../../src/syntax/ast.ts';

/** Whether something can use the memo after the render that made it. */
export function isUsedLater(renewal: Renewal, owner: Frame): boolean {
  const { hook } = renewal;
  const memo = valueOf(hook.node, owner);
  // An effect that runs only when the memo is made gets it while it is new.
  const prompt = effectsOf(owner.file).filter(
    ({ owner: other, deps, hook: kind }) =>
      other === owner &&
      kind.deps === 'argument' &&
      deps.kind === 'list' &&
      deps.values.every((dep) => dep === memo || renewal.deps.values.includes(dep) || keepsItsIdentity(dep)),
  );
  const runs = prompt
    .flatMap(bodiesOf)
    .flatMap(allRuns)
    .filter(
      ({ timing, frame }) => timing !== 'repeatedly' && prompt.some(({ call }) => contains(call.node, frame.unit.node)),
    );
  return usesOf(hook.node, owner.file).some((use) => {
    const isPrompt =
      runs.some(({ frame }) => frame.unit === owner.file.scopes.unitOf(use)) &&
      (roleOf(hook) === 'memo' || invocationOf(use));
    return !isDependency(use) && !isPrompt && !isInitialValue({ node: use, frame: owner.at(use) });
  });
}

/** It is only what a state, a ref or an uncontrolled input starts with. */
function isInitialValue({ node, frame: { file } }: Site): boolean {
  if (startsStateOrRef(node, file)) return true;
  const holder = closest(node, (part) => isOfType(part, 'JSXAttribute', 'Property') || isCall(part));
  const name =
    holder?.type === 'JSXAttribute' ? lastName(holder.name) : holder?.type === 'Property' ? keyOf(holder) : undefined;
  return INITIAL_PROP.test(name ?? '');
}

/** A function that a ref is given runs later, unlike the initialiser of a state. */
function startsStateOrRef(node: Node, file: SourceFile): boolean {
  const roleAt = (part: Node): string | undefined =>
    isCall(part) ? roleOf({ node: part, frame: file.frameAt(part) }) : undefined;
  const hook = closest(node, (part) => ['state', 'ref'].includes(roleAt(part) ?? ''));
  return hook !== undefined && (roleAt(hook) === 'state' || file.scopes.unitOf(hook) === file.scopes.unitOf(node));
}

/** Whether a `useMemo` keeps the first value on purpose: as it is, under a name that says so, or to make an instance. */
export function isSnapshot({ node, frame, name }: Read, { hook, deps }: Renewal): boolean {
  if (roleOf(hook) !== 'memo') return false;
  const [factory] = functionsOf(argumentOf(hook, 0));
  if (!factory || !immediateRuns(bodyOf(factory)).some((run) => run.frame.unit === frame.file.scopes.unitOf(node)))
    return false;
  if ([name, holderOf(hook.node)].some((named) => named && SNAPSHOT_NAME.test(lastName(named) ?? ''))) return true;
  return (
    heldByHook(hook).every((made) => {
      if (isCallValue(made)) return made.node.type === 'NewExpression' || FACTORY_NAME.test(calleeName(made) ?? '');
      return deps.values.length === 0 && made.kind !== 'expression';
    }) || isInitialValue({ node, frame })
  );
}
