import { firstOf } from '../../src/collections.ts';
import { REMOVER_NAME } from '../../src/libraries/conventions.ts';
import { ELEMENT_QUERIES } from '../../src/libraries/subscriptions.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { attachmentsIn, isRefHook } from '../../src/model/react/refs.ts';
import { canHold, conditionsOnStack } from '../../src/model/time/conditions.ts';
import {
  guardsOnStack,
  immediateRuns,
  isUnder,
  runsInRender,
  stackOf,
  timingOf,
  type Run,
  type Step,
} from '../../src/model/time/runs.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { usesOf, valuesWrittenTo } from '../../src/model/values/flow.ts';
import { callsWithin, type Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isNothing, valueOf } from '../../src/model/values/values.ts';
import { isAtLeast } from '../../src/project/versions.ts';
import {
  accessOn,
  closest,
  contains,
  keyOf,
  methodOf,
  type FunctionNode,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { readsCurrent } from '../../src/syntax/search.ts';
import { cleanupFunctionsOf, type CleanupFunction } from './cleanup-functions.ts';

// From React 17, the cleanup of a passive effect runs after the component's elements are detached from their refs:
//
//   useEffect(() => () => video.current.pause(), []);   return <video ref={video} />;

/** A cleanup that takes a member of an element's ref, which is null when the component unmounts. */
export interface DetachedRead {
  effect: Effect;
  /** The `ref.current`. */
  read: Site;
  member: Step<TSESTree.MemberExpression>;
  attachment: Site;
  /** Whether only some runs of the cleanup get there. */
  isConditional: boolean;
}

/** The first in each cleanup, as that one throws. */
export const detachedReadsOf = (file: SourceFile): DetachedRead[] =>
  cleanupFunctionsOf(file).flatMap((found) => {
    const read = firstOf(immediateRuns(found.cleanup), (run) => detachedReadIn(run, found));
    return read && runsAfterDetaching(found.effect) ? read : [];
  });

const runsAfterDetaching = ({ hook, call, owner }: Effect): boolean =>
  !hook.layout &&
  calleeApi(call) !== 'react:useInsertionEffect' &&
  isAtLeast(owner.file.environment.versionOf('react'), '17.0.0');

function detachedReadIn(run: Run, found: CleanupFunction): DetachedRead | undefined {
  const { frame } = run;
  const { outline, scopes } = frame.file;
  return firstOf(outline.currents, (node) => {
    if (node.type !== 'MemberExpression' || !contains(frame.unit.node, node) || scopes.unitOf(node) !== frame.unit)
      return undefined;
    const read = { node, frame };
    const attachment = soleFillerOf(read, found.effect);
    if (!attachment) return undefined;
    return firstOf(usesOf(node, frame.file), (use) => {
      const access = scopes.unitOf(use) === frame.unit && valueOf(use, frame) === valueOf(node, frame) && accessOn(use);
      const member = access && !access.optional && { node: access, frame, run };
      if (!member || !throwsOnNull(member) || removesListeners(member, found)) return undefined;
      const isConditional = guardsOnStack(member).length > 0 || isUnder(member, 'iteration');
      return { effect: found.effect, read, member, attachment, isConditional };
    });
  });
}

/** The `ref` attribute, if the component renders it and nothing else puts anything in the ref. */
function soleFillerOf({ node, frame }: Site<TSESTree.MemberExpression>, { owner }: Effect): Site | undefined {
  const ref = valueOf(node.object, frame);
  const attachment = isRefHook(ref) && ref.frame === owner && attachmentsIn(owner).get(ref);
  if (!attachment || !runsInRender(attachment.frame.unit, owner) || valuesWrittenTo(ref, 'current').length > 0)
    return undefined;
  // A component may ignore its ref, which then keeps what it started with.
  const { name } = attachment.node.parent as TSESTree.JSXOpeningElement;
  return isHostTag(name) || isNothing(argumentOf(ref, 0)) ? attachment : undefined;
}

/** It is reached at once, under no condition that may be about the element, and nothing catches the error. */
function throwsOnNull(member: Step): boolean {
  const isCaught = ({ node, frame }: Site): unknown =>
    (frame.unit.node as FunctionNode).async ||
    closest(node, (part) => part.type === 'TryStatement' && part.handler !== null && contains(part.block, node));
  return (
    timingOf(member) === 'now' &&
    !stackOf(member).some(isCaught) &&
    !guardsOnStack(member).some(({ test }) => readsCurrent(test)) &&
    canHold(conditionsOnStack(member)) === 'yes'
  );
}

/** The listener then stays, which no-leaked-subscription reports. */
function removesListeners({ node }: Site<TSESTree.MemberExpression>, { cleanup }: CleanupFunction): boolean {
  const isRemover = (name = ''): boolean => REMOVER_NAME.test(name);
  return ELEMENT_QUERIES.has(keyOf(node))
    ? callsWithin(cleanup).some((call) => isRemover(methodOf(call.node)))
    : isRemover(keyOf(node));
}
