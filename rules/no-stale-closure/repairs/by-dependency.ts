import { groupBy } from '../../../src/collections.ts';
import { isSetBefore } from '../../../src/edits/dependencies.ts';
import type { Repair } from '../../../src/edits/edits.ts';
import { harmOfRerunning } from '../../../src/edits/reruns.ts';
import { addDependencies, type Addition } from '../../../src/edits/stale/additions.ts';
import { additionTo, lackingMemoAt, setsWhatItReads } from '../../../src/edits/stale/memos.ts';
import { CONNECTIONS } from '../../../src/libraries/subscriptions.ts';
import { Renewal } from '../../../src/model/change/renewal.ts';
import { sourceOf } from '../../../src/model/change/sources.ts';
import { steadinessOf } from '../../../src/model/change/steadiness.ts';
import { heldBy, type Read } from '../../../src/model/react/reads.ts';
import { calleeApi, roleOf } from '../../../src/model/values/api.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import { consumerOf, contains, type Node } from '../../../src/syntax/ast.ts';
import { memoOf } from '../problems.ts';
import type { Route, StaleRead } from '../stale-reads.ts';
import { memoInsteadOfRef } from './by-memo.ts';

/** The read, in a hook's own code, that leads to the stale one: the value itself, or a function that holds it. */
export const entryOf = ({ through }: Route, hook: Node): Read | undefined =>
  through.findLast(
    ({ name, binding, frame }) =>
      contains(hook, name) && !contains(hook, binding.id) && frame.file === through.at(-1)?.frame.file,
  );

/** Lists the values, or the memos that hold them, in each hook that misses one. */
export function listValues(members: StaleRead[]): Repair | undefined {
  const first = members[0] as StaleRead;
  const { owner } = first.kept;
  if (members.some(({ kept }) => kept.isStartedByHandler || kept.noun === 'cleanup')) return undefined;
  if (roleOf(first.renewal.hook) === 'ref') return memoInsteadOfRef(first);

  const gaps = members.flatMap((stale) =>
    stale.routes.flatMap((route) =>
      route.renewals
        .filter(
          (renewal) =>
            renewal.hook.frame === owner &&
            sourceOf((route.through.at(-1) ?? stale.read).value, stale.read.usage, renewal),
        )
        .map((renewal): Gap => ({ stale, route, renewal })),
    ),
  );
  const additions = [...groupBy(gaps, ({ renewal }) => renewal.hook.node).values()].map(additionFor);
  return additions.every((addition) => addition !== undefined) ? addDependencies(additions, owner) : undefined;
}

/** A hook on the way to a stale read that does not list it. */
interface Gap {
  stale: StaleRead;
  route: Route;
  renewal: Renewal;
}

function additionFor(gaps: Gap[]): Addition | undefined {
  const { renewal, stale } = gaps[0] as Gap;
  const { owner, effect } = stale.kept;
  const {
    hook,
    deps: { array },
  } = renewal;
  const memo = memoOf(renewal, owner);
  const lacking = memo && lackingMemoAt(memo);
  if (lacking) return additionTo(lacking);
  if (array?.frame !== owner || !contains(hook.node, array.node)) return undefined;
  const reads = gaps.map(dependencyFor);
  if (!reads.every((read) => read !== undefined)) return undefined;
  // A gesture would be replaced while it is under way.
  return (!effect && setsWhatItReads(hook, reads)) || harmOfRerunning(hook, reads) ? undefined : { array, reads };
}

function dependencyFor({ route, renewal: { hook }, stale }: Gap): Read | undefined {
  const entry = entryOf(route, hook.node);
  // Where a plain function holds the value, an effect may list the value instead. For a memo that would be flagged.
  const direct = hook.node === stale.kept.effect?.call.node ? [stale.read] : [];
  return [...(entry ? [entry] : []), ...direct].find(
    (read) => changesOnlyWithItsValue(read, stale) && isSetBefore(read.binding, hook.node, stale.kept.owner),
  );
}

/** Whether it is a value of the component that is not new on each render. */
export function changesOnlyWithItsValue(read: Read, { kept: { owner }, source }: StaleRead): boolean {
  const steadiness = steadinessOf(valueOf(heldBy(read), owner), owner);
  const isPlain = read.usage === 'data' && (source.kind === 'state' || isUsedAsPrimitive(read));
  return read.binding.unit === owner.unit && (steadiness === 'steady' || (steadiness === 'unknown' && isPlain));
}

/** In untyped code: it is an address, or is put in a text, compared or computed with. */
function isUsedAsPrimitive({ binding, frame: { file } }: Read): boolean {
  return file.scopes.referencesTo(binding).some((name) => {
    const consumer = consumerOf(name);
    return (
      consumer.type === 'TemplateLiteral' ||
      (consumer.type === 'NewExpression' &&
        consumer.arguments[0] === name &&
        CONNECTIONS.has(calleeApi({ node: consumer, frame: file.frameAt(name) }))) ||
      (consumer.type === 'BinaryExpression' &&
        !['==', '!=', '===', '!==', 'in', 'instanceof'].includes(consumer.operator))
    );
  });
}
