import { cached, firstOf, groupBy } from '../../src/collections.ts';
import { REF_NAME, REF_TYPE } from '../../src/libraries/conventions.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { localCallersOf } from '../../src/model/time/callers.ts';
import { immediateRuns, runsInRender } from '../../src/model/time/runs.ts';
import { accessesTo, changeInPlaceOf, isDependency, isOnlyTested, usesOf } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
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
  closest,
  consumerOf,
  contains,
  isCall,
  keyOf,
  lastName,
  unwrap,
  writeTo,
  type Call,
  type Node,
  type TSESTree,
  type Write,
} from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';

/** How a ref comes to hold something else without a render. */
export interface RefChange extends Site {
  kind: 'attached' | 'written' | 'passed' | 'received';
  /** Whether only something inside its content is written, as by `push`. */
  isInPlace?: true;
}

const changesIn = perFrame(() => new Map<Value, RefChange[]>());

/** Why `.current` may differ between two renders of `owner`. None for constants and for what is not a ref. */
export function changesOf(value: Value, owner: Frame): RefChange[] {
  return cached(changesIn(owner), value, () =>
    originsOf(value).flatMap((ref): RefChange[] => {
      const attached = ref.kind !== 'unknown' && !isNothing(ref) && attachmentsIn(owner).get(ref);
      const attachments = attached ? [{ ...attached, kind: 'attached' as const }] : [];
      if (!isRefHook(ref)) return attached ? attachments : receptionOf(ref);
      const inOwner = ref.frame === owner ? [] : (accessesIn(owner).get(ref) ?? []);
      return [
        ...attachments,
        ...inOwner.flatMap((access) => changeByWrite(access, owner) ?? []),
        ...usesOf(ref.node, ref.frame.file).flatMap(
          (use) => changeByUse({ node: use, frame: ref.frame.at(use) }, ref) ?? [],
        ),
      ];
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

function receptionOf(ref: Value): RefChange[] {
  const root = rootOf(ref);
  if (root.kind !== 'parameter' || !kindOf(root.frame) || pathOf(ref).keys.length > 1) return [];
  const { name, node, type } = receivedAs(ref);
  const isForwarded = ref === root && root.index === 1 && kindOf(root.frame) === 'component';
  const isRef = isForwarded || (type ? REF_TYPE.test(typeName(type) ?? '') : REF_NAME.test(name ?? ''));
  return isRef
    ? [{ kind: 'received', node: node ?? receivedAs(root).node ?? root.frame.unit.node, frame: root.frame }]
    : [];
}

function changeByUse(use: Site, ref: Expression<Call>): RefChange | undefined {
  const { node, frame } = use;
  const access = accessOn(node);
  if (access) return keyOf(access) === 'current' ? changeByWrite({ node: access, frame }, ref.frame) : undefined;
  const consumer = consumerOf(node);
  if (consumer.type === 'JSXAttribute')
    return { kind: lastName(consumer.name) === 'ref' ? 'attached' : 'passed', node: consumer, frame };
  if (consumer.type === 'VariableDeclarator' || isDependency(node) || isOnlyTested(node)) return undefined;
  // A hook that returns its ref gives it to the caller, whose own uses are looked at separately.
  const isReturned =
    closest(node, (ancestor) => ancestor.type === 'ReturnStatement') &&
    !closest(node, (ancestor) => isCall(ancestor) || ancestor.type === 'JSXElement');
  if (isReturned && frame === ref.frame && ref.frame.caller) return undefined;
  return isSetUpInRender(ref) ? undefined : { kind: 'passed', ...use };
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
  if (!write) {
    const node = firstOf([access.node, ...usesOf(access.node, access.frame.file)], (use) =>
      access.frame.file.scopes.unitOf(use) === access.frame.unit ? changeInPlaceOf(use) : undefined,
    );
    return node && !runsInRender(access.frame.unit, owner)
      ? { kind: 'written', node, frame: access.frame, isInPlace: true }
      : undefined;
  }
  const inRender = runsInRender(access.frame.unit, owner);
  if (inRender && (access.frame.unit === owner.unit || isLazyWrite({ node: write, frame: access.frame })))
    return undefined;
  if (inRender && runsOnlyInRender(access.frame, owner)) return undefined;
  // Emptying a lazily filled ref only makes the next render fill it again.
  const ref = soleOrigin(valueOf(access.node.object, access.frame));
  const empties = write.type === 'AssignmentExpression' && isNothing(valueOf(write.right, access.frame));
  if (empties && ref && isRefHook(ref) && isSetUpInRender(ref)) return undefined;
  const holder = consumerOf(access.frame.unit.node);
  if (holder.type === 'JSXAttribute' && holder.name.name === 'ref')
    return { kind: 'attached', node: holder, frame: access.frame.at(holder) };
  return { kind: 'written', node: write, frame: access.frame };
}

/** A write that happens only depending on what the ref holds: lazy initialisation, or a hand-made memo. */
export function isLazyWrite({ node, frame }: Site<Write>): boolean {
  if (node.type !== 'AssignmentExpression') return false;
  if (node.operator === '??=' || node.operator === '||=') return true;
  const current = valueOf(node.left, frame);
  const asksAboutIt = (test: Node): boolean =>
    readsIn({ node: test, frame }).some(({ value }) => value === current || pathOf(value).keys.includes('current'));
  const right = unwrap(node.right);
  const isSelfDefault =
    right.type === 'LogicalExpression' && right.operator !== '&&' && valueOf(right.left, frame) === current;
  return node.operator === '=' && (isSelfDefault || guardsOf(node, frame.unit).some(({ test }) => asksAboutIt(test)));
}

const runsOnlyInRender = (frame: Frame, owner: Frame): boolean =>
  immediateRuns(owner).some((run) => run.frame.unit === frame.unit && run.cue !== 'call') ||
  (localCallersOf(frame)?.every((call) => runsInRender(call.frame.unit, owner)) ?? false);
