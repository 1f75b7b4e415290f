import { firstOf } from '../../../src/collections.ts';
import { heldName, isSetBefore } from '../../../src/edits/dependencies.ts';
import { insertAt, repair, type Edit } from '../../../src/edits/edits.ts';
import { endOfItem } from '../../../src/edits/lists.ts';
import { harmOfRerunning } from '../../../src/edits/reruns.ts';
import { dependenciesText, listIn } from '../../../src/edits/stale/additions.ts';
import { byHand, wordsFor, type Advice } from '../../../src/edits/stale/advice.ts';
import { isLatch, latchRemedy } from '../../../src/edits/stale/latches.ts';
import { rateLimitRemedy, renewedRateLimitIn, renewedRateLimitRemedy } from '../../../src/edits/stale/rate-limits.ts';
import {
  allowsHookBefore,
  hasCommentBefore,
  insertAfter,
  removeStatement,
  topStatement,
} from '../../../src/edits/statements.ts';
import { indentAt, movedText, startsWithComment } from '../../../src/edits/style.ts';
import { quoteCallee } from '../../../src/engine/labels.ts';
import { Renewal } from '../../../src/model/change/renewal.ts';
import { steadinessOf } from '../../../src/model/change/steadiness.ts';
import { effectsOf } from '../../../src/model/react/effects.ts';
import type { Read } from '../../../src/model/react/reads.ts';
import { usesOfName } from '../../../src/model/values/flow.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { functionsOf } from '../../../src/model/values/origins.ts';
import { calleeOf } from '../../../src/model/values/values.ts';
import { consumerOf, contains, endOf, startOf, type Call } from '../../../src/syntax/ast.ts';
import type { StaleRead } from '../stale-reads.ts';
import { changesOnlyWithItsValue } from './by-dependency.ts';
import { rateLimitOf } from './limits-of-refs.ts';

/** For the values that a custom hook freezes, in the words of the code that calls the hook. */
export function adviceForCaller(members: StaleRead[]): Advice {
  const { renewal, kept } = members[0] as StaleRead;
  const { hook } = renewal;
  const callee = quoteCallee(hook);
  const reads = members.map(({ read }) => read);
  const { names, aRef } = wordsFor(reads.map(heldName));
  const hazard = firstOf(members, ({ kept: { owner } }) => renewedRateLimitIn(hook, owner));
  if (hazard) return byHand(renewedRateLimitRemedy(hazard, reads));
  const limit = firstOf(members, rateLimitOf);
  if (limit) return byHand(rateLimitRemedy(limit, reads));
  const latch = firstOf(members, (stale) => stale.reads.find((read) => isLatch(read, stale.kept.callback.value)));
  if (latch) return byHand(latchRemedy(latch));

  const place = placeOfList(renewal);
  // A header that is set on each render renders its screen again.
  const wouldLoop = kept.noun === 'header' && reads.some(({ value }) => steadinessOf(value, kept.owner) === 'fresh');
  if (place === undefined || wouldLoop)
    return byHand(`Read ${names} from ${aRef} here, or make \`${callee}\` keep its latest callback in a ref.`);
  const remedy = hook.node.arguments[place]
    ? `Add ${names} to the dependency array that you pass to \`${callee}\``
    : `Pass \`${callee}\` a dependency array that lists ${names}`;
  if (harmOfRerunning(hook, reads))
    return byHand(`${remedy}. First check that what then runs again is safe to repeat.`);
  const canBeListed = members.every(
    (stale) => stale.renewal.hook.node === hook.node && changesOnlyWithItsValue(stale.read, stale),
  );
  return { remedy: `${remedy}.`, repair: canBeListed ? repair(remedy, [listAt(hook, place, reads)]) : undefined };
}

/** Which argument of the custom hook is the dependency array of its effect, or a part of it, and serves nothing else. */
function placeOfList({ hook, deps: { array } }: Renewal): number | undefined {
  const [fn, ...others] = functionsOf(calleeOf(hook));
  if (!fn || others.length > 0 || !array) return undefined;
  const place = fn.node.params.findIndex((parameter, index) => {
    const name = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
    const [use, ...more] = name.type === 'Identifier' ? usesOfName(name, fn.frame.file) : [];
    if (!use || more.length > 0) return false;
    if (use.parent?.type === 'SpreadElement') return use.parent.parent === array.node;
    const isThatArray = contains(parameter, array.node) && array.frame.file === fn.frame.file;
    return isThatArray || hook.node.arguments[index] === array.node;
  });
  return place < 0 ? undefined : place;
}

function listAt(hook: Site<Call>, place: number, reads: Read[]): Edit[] | undefined {
  const { node, frame: owner } = hook;
  const given = node.arguments[place];
  const last = node.arguments.at(-1);
  const isNext = last && node.arguments.length === place && last.type !== 'SpreadElement';
  const edits =
    given?.type === 'ArrayExpression'
      ? listIn(given, reads, owner)
      : isNext && [insertAt(endOfItem(last, node, owner.file), `, [${dependenciesText(reads, owner)}]`)];
  if (!edits) return undefined;
  return reads.every(({ binding }) => isSetBefore(binding, node, owner)) ? edits : moveBelow(hook, reads, edits);
}

/** An array cannot name what is declared further down. The call may follow, if it passes no effect and no return. */
function moveBelow({ node, frame: owner }: Site<Call>, reads: Read[], edits: Edit[]): Edit[] | undefined {
  const { file } = owner;
  const statement = consumerOf(node);
  const [lowest] = reads
    .flatMap(({ binding }) => topStatement(binding.id, owner) ?? [])
    .sort((a, b) => startOf(b) - startOf(a));
  if (!lowest || statement !== topStatement(node, owner) || statement.type !== 'ExpressionStatement') return undefined;
  const passed = { start: endOf(statement), end: endOf(lowest) };
  const isFree =
    allowsHookBefore(lowest, owner) &&
    !hasCommentBefore(statement, file) &&
    !startsWithComment(file.textOf(passed)) &&
    !effectsOf(file).some(({ call }) => contains(passed, call.node)) &&
    !owner.unit.writes.some((write) => contains(passed, write)) &&
    reads.every(({ binding }) => file.scopes.assignmentsTo(binding).length === 0);
  const moved = movedText(
    statement,
    indentAt(lowest, file),
    file,
    edits.toSorted((a, b) => a.start - b.start),
  );
  return isFree ? [removeStatement(statement, file), insertAfter(lowest, ['', moved], file)] : undefined;
}
