import { cached, firstOf, groupBy } from '../../src/collections.ts';
import { EFFECT_HOOK_NAME, REF_NAME, REF_TYPE } from '../../src/libraries/conventions.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { immediateRuns, runsInRender } from '../../src/model/react/execution.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { calleeName } from '../../src/model/values/api.ts';
import { accessesTo, isDependency, isOnlyTested, usesOf, usesOfFunction } from '../../src/model/values/flow.ts';
import { callsIn, type Frame, type Site } from '../../src/model/values/frame.ts';
import { originsOf, soleOrigin } from '../../src/model/values/origins.ts';
import { receivedAs } from '../../src/model/values/parameters.ts';
import { perFrame } from '../../src/model/values/source-file.ts';
import {
  argumentOf,
  isCallValue,
  isNothing,
  pathOf,
  rootOf,
  valueOf,
  type Expression,
  type Value,
} from '../../src/model/values/values.ts';
import { typeName } from '../../src/syntax/annotations.ts';
import {
  accessOn,
  baseOf,
  callReceiving,
  closest,
  consumerOf,
  contains,
  invocationOf,
  isCall,
  keyOf,
  lastName,
  unwrap,
  writeTo,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
  type Write,
} from '../../src/syntax/ast.ts';
import { followsAwait, guardsOf } from '../../src/syntax/control-flow.ts';
import { readsCurrent } from '../../src/syntax/search.ts';

/** How a ref comes to hold something else without a render. */
export interface RefChange {
  /** `copied`: an effect stores a value of the render, for the next render to compare with. */
  kind: 'attached' | 'written' | 'copied' | 'passed' | 'received';
  site: Site;
}

const changesIn = perFrame(() => new Map<Value, RefChange | undefined>());

/** Why `.current` may differ between two renders of `owner`. Undefined for constants and for what is not a ref. */
export function changeOf(value: Value, owner: Frame): RefChange | undefined {
  return cached(changesIn(owner), value, () =>
    firstOf(originsOf(value), (ref): RefChange | undefined => {
      const attached = attachmentsIn(owner).get(ref);
      if (attached && ref.kind !== 'unknown' && !isNothing(ref)) return { kind: 'attached', site: attached };
      if (!isRefHook(ref)) return receptionOf(ref);
      const inOwner =
        ref.frame === owner ? [] : (accessesIn(owner).get(ref) ?? []).map((access) => changeByWrite(access, owner));
      const changes = [
        ...inOwner,
        ...usesOf(ref.node, ref.frame.file).map((use) => changeByUse({ node: use, frame: ref.frame.at(use) }, ref)),
      ];
      return changes.find((change) => change && change.kind !== 'copied') ?? changes.find(Boolean);
    }),
  );
}

/** Every `x.current` written in a function, by the ref that `x` is. */
export const accessesIn = perFrame((owner) => {
  const accesses = owner.file.outline.currents.filter(
    (node) => node.type === 'MemberExpression' && contains(owner.unit.node, node),
  );
  const sites = accesses.map((node) => ({ node: node as TSESTree.MemberExpression, frame: owner.at(node) }));
  return groupBy(sites, ({ node, frame }) => soleOrigin(valueOf(node.object, frame)));
});

function receptionOf(ref: Value): RefChange | undefined {
  const root = rootOf(ref);
  if (root.kind !== 'parameter' || !kindOf(root.frame) || pathOf(ref).keys.length > 1) return undefined;
  const { name, node, type } = receivedAs(ref);
  const isForwarded = ref === root && root.index === 1 && kindOf(root.frame) === 'component';
  const isRef = isForwarded || (type ? REF_TYPE.test(typeName(type) ?? '') : REF_NAME.test(name ?? ''));
  return isRef
    ? { kind: 'received', site: { node: node ?? receivedAs(root).node ?? root.frame.unit.node, frame: root.frame } }
    : undefined;
}

function changeByUse(use: Site, ref: Expression<Call>): RefChange | undefined {
  const { node, frame } = use;
  const access = accessOn(node);
  if (access) return keyOf(access) === 'current' ? changeByWrite({ node: access, frame }, ref.frame) : undefined;
  const consumer = consumerOf(node);
  if (consumer.type === 'JSXAttribute')
    return { kind: lastName(consumer.name) === 'ref' ? 'attached' : 'passed', site: { node: consumer, frame } };
  if (consumer.type === 'VariableDeclarator' || isDependency(node) || isOnlyTested(node)) return undefined;
  // A hook that returns its ref gives it to the caller, whose own uses are looked at separately.
  const isReturned =
    closest(node, (ancestor) => ancestor.type === 'ReturnStatement') &&
    !closest(node, (ancestor) => isCall(ancestor) || ancestor.type === 'JSXElement');
  if (isReturned && frame === ref.frame && ref.frame.caller) return undefined;
  return isSetUpInRender(ref) ? undefined : { kind: 'passed', site: use };
}

/** A ref that render fills, lazily or with the latest value, is passed on to be read. */
function isSetUpInRender(ref: Expression<Call>): boolean {
  const { file } = ref.frame;
  const startsFull = originsOf(argumentOf(ref, 0)).every(
    (initial) => isCallValue(initial) && initial.node.type === 'NewExpression',
  );
  return (
    startsFull ||
    accessesTo(ref, 'current').some((access) => writeTo(access) && runsInRender(file.scopes.unitOf(access), ref.frame))
  );
}

function changeByWrite(access: Site<TSESTree.MemberExpression>, owner: Frame): RefChange | undefined {
  const write = writeTo(access.node);
  if (!write) return undefined;
  const inRender = runsInRender(access.frame.unit, owner);
  if (inRender && (access.frame.unit === owner.unit || isLazyWrite({ node: write, frame: access.frame })))
    return undefined;
  if (inRender && runsOnlyInRender(access.frame, owner)) return undefined;
  // Emptying a lazily filled ref only makes the next render fill it again.
  const ref = soleOrigin(valueOf(access.node.object, access.frame));
  const empties = write.type === 'AssignmentExpression' && isNothing(valueOf(write.right, access.frame));
  if (empties && ref && isRefHook(ref) && isSetUpInRender(ref)) return undefined;
  const site = { node: write, frame: access.frame };
  return isFollowedByRender(site) ? undefined : { kind: isCopyOfRender(site, owner) ? 'copied' : 'written', site };
}

/** A write that happens only depending on what the ref holds: lazy initialisation, or a hand-made memo. */
export function isLazyWrite({ node, frame }: Site<Write>): boolean {
  if (node.type !== 'AssignmentExpression') return false;
  if (node.operator === '??=' || node.operator === '||=') return true;
  const current = valueOf(node.left, frame);
  const asksAboutIt = (test: Node): boolean =>
    readsIn({ node: test, frame }).some(({ value }) => value === current || pathOf(value).keys.includes('current'));
  const isSelfDefault =
    unwrap(node.right).type === 'LogicalExpression' &&
    valueOf((unwrap(node.right) as TSESTree.LogicalExpression).left, frame) === current;
  return node.operator === '=' && (isSelfDefault || guardsOf(node, frame.unit).some(({ test }) => asksAboutIt(test)));
}

/** Whether state is set whenever the write happens, so that the next render sees what was written. */
function isFollowedByRender({ node, frame }: Site<Write>): boolean {
  const { unit } = frame;
  const own = guardsOf(node, unit);
  return callsIn(frame).some(
    (call) =>
      stateSetAt(call) !== undefined &&
      followsAwait(call.node, unit) === followsAwait(node, unit) &&
      guardsOf(call.node, unit).every((guard) =>
        own.some(({ test, holds }) => test === guard.test && holds === guard.holds),
      ),
  );
}

function runsOnlyInRender({ unit, file }: Frame, owner: Frame): boolean {
  if (immediateRuns(owner).some((run) => run.frame.unit === unit && run.cue !== 'call')) return true;
  const memo = callReceiving(unit.node);
  const uses = memo ? usesOf(memo, file) : usesOfFunction(unit.node as FunctionNode, file);
  return uses.every(
    (use) =>
      isDependency(use) ||
      (invocationOf(use) && file.scopes.unitOf(use) !== unit && runsInRender(file.scopes.unitOf(use), owner)),
  );
}

function isCopyOfRender({ node, frame }: Site<Write>, owner: Frame): boolean {
  const hook = frame.outer === owner && callReceiving(frame.unit.node);
  if (
    !hook ||
    !EFFECT_HOOK_NAME.test(calleeName({ node: hook, frame: owner }) ?? '') ||
    node.type !== 'AssignmentExpression' ||
    node.operator !== '='
  )
    return false;
  const right = unwrap(node.right);
  return (
    right.type === 'Literal' ||
    (baseOf(right).type === 'Identifier' &&
      !readsCurrent(right) &&
      readsIn({ node: right, frame }).some(({ binding }) => binding.unit === owner.unit))
  );
}
