import { applyEdits, repair, replace, type Repair } from '../../src/edits/edits.ts';
import { addItem, replaceName } from '../../src/edits/statements.ts';
import { arrowBody, freshName } from '../../src/edits/style.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import type { Source } from '../../src/model/change/sources.ts';
import { bodiesOf, type Effect } from '../../src/model/react/effects.ts';
import { allRuns, callsOf, stackOf, timingOf, type Step } from '../../src/model/react/execution.ts';
import { heldBy, readsIn } from '../../src/model/react/reads.ts';
import { stateSetAt, stateSetBy } from '../../src/model/react/state.ts';
import { undoesAll } from '../../src/model/resources/cleanups.ts';
import { returnedBy } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { argumentsOf, isNothing, pathOf, rootOf, valueOf } from '../../src/model/values/values.ts';
import {
  contains,
  isFunction,
  isOfType,
  lastName,
  startOf,
  unwrap,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import { someNode } from '../../src/syntax/search.ts';
import { effectEventRepair } from './repair-by-effect-event.ts';
import { latestRefRepair } from './repair-by-ref.ts';
import { selfUpdatesOf, type StaleRead } from './stale-reads.ts';

/** Best first. A callback that another file's hook freezes is mended in that hook. */
export function staleClosureRepairs(stale: StaleRead): (Repair | undefined)[] {
  if (stale.frozenAt) return [];
  return [functionalUpdate(stale), effectEventRepair(stale), latestRefRepair(stale), addDependency(stale)];
}

function functionalUpdate(stale: StaleRead): Repair | undefined {
  const { file } = stale.kept.owner;
  const edits = selfUpdatesOf(stale)?.map((call) => {
    const [argument] = call.arguments;
    if (!argument || argument.type === 'SpreadElement' || isFunction(unwrap(argument))) return undefined;
    const text = file.textOf(argument);
    // An updater runs later, and may run twice.
    const readsVariable = readsIn({ node: argument, frame: file.frameAt(call) }).some(
      ({ value }) => rootOf(value).kind === 'variable' || pathOf(value).keys.includes('current'),
    );
    if (someNode(argument, dependsOnTheMoment) || readsVariable) return undefined;
    const name = freshName('previous', argument);
    const renames = stale.reads
      .filter((read) => contains(argument, read.name))
      .map((read) => replaceName(read.name, name));
    const body = applyEdits(
      text,
      renames.toSorted((a, b) => a.start - b.start),
      startOf(argument),
    );
    return replace(argument, `(${name}) => ${arrowBody(body)}`);
  });
  return edits && repair('Use a functional update', edits);
}

function addDependency({ kept, read, renewal, source }: StaleRead): Repair | undefined {
  const { owner, effect, isStartedByHandler } = kept;
  const { array } = renewal.deps;
  if (isStartedByHandler || array?.frame !== owner || !contains(renewal.hook.node, array.node)) return undefined;
  const isDeclared = startOf(read.binding.id) < startOf(renewal.hook.node);
  if (!isDeclared || freshnessOf(valueOf(read.name, owner), owner) || (effect && !canRerun(effect, source)))
    return undefined;
  const name = owner.file.textOf(heldBy(read));
  return repair(`Add \`${name}\` to the dependencies`, [addItem(array.node, array.node.elements, name, owner.file)]);
}

/** The effect undoes what it does, and running it does not itself change the value. */
function canRerun(effect: Effect, source: Source): boolean {
  return bodiesOf(effect).every((body) => {
    const calls = callsOf(allRuns(body));
    const setsSource = (call: Step<Call>): boolean =>
      stateSetAt(call)?.node === source.site.node ||
      argumentsOf(call).some((given) => stateSetBy(given)?.node === source.site.node);
    // Many subscriptions call their listener as soon as it is added.
    const isEager = (call: Step<Call>): boolean =>
      stackOf(call).some(
        ({ run }) =>
          run.cue === 'listener' &&
          run.from &&
          !['listener', 'interval'].includes(subscriptionAt(run.from)?.api.noun ?? ''),
      );
    const loops = calls.some((call) => setsSource(call) && (timingOf(call) !== 'repeatedly' || isEager(call)));
    return !loops && undoesAll(body) && returnedBy(body).some((value) => !isNothing(value));
  });
}

const dependsOnTheMoment = (node: Node): boolean =>
  isOfType(node, 'AwaitExpression', 'YieldExpression', 'UpdateExpression') || lastName(node) === 'currentTarget';
