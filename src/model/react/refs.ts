import { cached, firstOf, groupBy } from '../../collections.ts';
import { REF_TYPE } from '../../libraries/hooks.ts';
import { typeName } from '../../syntax/annotations.ts';
import {
  accessOn,
  attributeOf,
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
} from '../../syntax/ast.ts';
import { followsAwait, guardsOf } from '../../syntax/control-flow.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeName, roleOf } from '../values/api.ts';
import { accessesTo, isDependency, isOnlyTested, usesOf, usesOfFunction } from '../values/flow.ts';
import { callsIn, framesWithin, type Frame, type Site } from '../values/frame.ts';
import { originsOf, soleOrigin } from '../values/origins.ts';
import { receivedAs } from '../values/parameters.ts';
import { perFrame } from '../values/source-file.ts';
import {
  argumentOf,
  isCallValue,
  isNothing,
  pathOf,
  rootOf,
  valueOf,
  type Expression,
  type Value,
} from '../values/values.ts';
import { kindOf } from './components.ts';
import { immediateRuns } from './execution.ts';
import { readsIn } from './reads.ts';
import { stateSetAt } from './state.ts';

export const isRefHook = (value: Value): value is Expression<Call> => isCallValue(value) && roleOf(value) === 'ref';

/** How a ref comes to hold something else without a render. */
export interface RefChange {
  /** `copied`: an effect stores a value of the render, for the next render to compare with. */
  kind: 'attached' | 'written' | 'copied' | 'passed' | 'received';
  site: Site;
}

/** The `ref` attributes in a function, by the ref that they attach. */
export const attachmentsIn = perFrame((owner) => {
  const attachments = new Map<Value, Site>();
  for (const frame of framesWithin(owner)) {
    for (const element of frame.unit.elements) {
      const node = attributeOf(element, 'ref');
      if (!node?.value) continue;
      for (const ref of originsOf(valueOf(node.value, frame))) attachments.set(ref, { node, frame });
    }
  }
  return attachments;
});

/** The `.current` of an attached ref, if that is what the expression is and it is read in this very function. */
export function attachedRefReadIn({ node, frame }: Site): Site | undefined {
  const bare = unwrap(node);
  if (bare.type === 'Identifier' && frame.file.scopes.bindingOf(bare)?.unit !== frame.unit) return undefined;
  const value = valueOf(bare, frame);
  if (value.kind !== 'member' || value.key !== 'current' || frame.caller) return undefined;
  return isRefHook(value.object) && attachmentsIn(value.object.frame).has(value.object)
    ? { node: bare, frame }
    : undefined;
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
const accessesIn = perFrame((owner) => {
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
  const isRef = isForwarded || (type ? REF_TYPE.test(typeName(type) ?? '') : /^ref$|Ref$/.test(name ?? ''));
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

const renderUnits = perFrame((owner) => new Set(immediateRuns(owner).map(({ frame }) => frame.unit)));
export const runsInRender = (unit: Unit, owner: Frame): boolean => renderUnits(owner).has(unit);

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
  if (immediateRuns(owner).some((run) => run.frame.unit === unit && run.trigger !== 'call')) return true;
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
    !calleeName({ node: hook, frame: owner })?.endsWith('Effect') ||
    node.type !== 'AssignmentExpression' ||
    node.operator !== '='
  )
    return false;
  const right = unwrap(node.right);
  return (
    right.type === 'Literal' ||
    (baseOf(right).type === 'Identifier' &&
      !/\bcurrent\b/.test(frame.file.textOf(right)) &&
      readsIn({ node: right, frame }).some(({ binding }) => binding.unit === owner.unit))
  );
}
