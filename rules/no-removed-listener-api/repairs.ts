import { insertAt, repair, replace, type Repair } from '../../src/edits/edits.ts';
import { NewNames, handlerName, uncapitalised } from '../../src/edits/names.ts';
import { isTypedAsVoid, releaseByHandle } from '../../src/edits/release-code.ts';
import { insertBefore, statementAround } from '../../src/edits/statements.ts';
import { styleOf } from '../../src/edits/style.ts';
import type { RemovedApiCall } from '../../src/model/resources/removed-apis.ts';
import { callsIn, type Site } from '../../src/model/values/frame.ts';
import { subscriptionAt, type Subscription } from '../../src/model/values/subscriptions.ts';
import { valueOf } from '../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  isPath,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { loopAround } from '../../src/syntax/control-flow.ts';
import { dottedName, someName } from '../../src/syntax/search.ts';

const DESCRIPTION = 'Remove the listener through its subscription instead';

export function removedApiRepair(removal: RemovedApiCall): Repair | undefined {
  const { node, frame, api, fault } = removal;
  const { file } = frame;
  // A call that throws is not working code; one that silently does nothing may have been relied on.
  const isSafe = fault === 'throws';
  const [first] = node.arguments;
  if (api.takesSubscription) {
    if (!first || !isPath(unwrap(first))) return undefined;
    const mayBeEmpty = valueOf(first, frame).kind !== 'expression';
    return repair(
      DESCRIPTION,
      [replace(node, `${file.textOf(unwrap(first))}${mayBeEmpty ? '?' : ''}.remove()`)],
      isSafe,
    );
  }

  const { outer } = frame;
  const member = frame.unit.node.parent;
  if (member?.parent?.type === 'ClassBody') return inClass(removal, member.parent, isSafe);
  const added = outer && soleMatch(removal, callsIn(outer));
  const statement = added && statementAround(added.node);
  if (
    !added ||
    statement?.parent?.type !== 'BlockStatement' ||
    !contains(statement.parent as Node, node) ||
    loopAround(added.node)
  )
    return undefined;
  const code = releaseByHandle(added, added.api, (choices) => new NewNames(added.frame.unit.node).take(...choices));
  if (!code || (code.newHandle && consumerOf(added.node) !== statement)) return undefined;
  const keep = code.newHandle ? insertAt(startOf(statement), `const ${code.newHandle} = `) : [];
  return repair(DESCRIPTION, [keep, replace(node, code.call)], isSafe);
}

/** The one subscription that has the same target and event, and of several, the same listener. */
function soleMatch(removal: RemovedApiCall, calls: Site<Call>[]): Subscription | undefined {
  const { file } = removal.frame;
  const spelling = (node: Node | undefined): string =>
    !node
      ? ''
      : node.type === 'Literal'
        ? `'${String(node.value)}'`
        : isPath(unwrap(node))
          ? dottedName(node)
          : file.textOf(node);
  const candidates = calls
    .flatMap((call) => subscriptionAt(call) ?? [])
    .filter(
      ({ api, node }) =>
        ['object', 'function'].includes(api.returns) &&
        spelling(receiverOf(node)) === spelling(receiverOf(removal.node)),
    )
    .filter(({ event }) => !event || spelling(event.node) === spelling(removal.node.arguments[0]));
  const exact = candidates.filter(
    ({ listener }) => spelling(listener?.node) === spelling(removal.node.arguments.at(-1)),
  );
  const matching = exact.length > 0 ? exact : candidates;
  return matching.length === 1 ? matching[0] : undefined;
}

function inClass(removal: RemovedApiCall, members: TSESTree.ClassBody, isSafe: boolean): Repair | undefined {
  const { file } = removal.frame;
  const methods = removal.frame.outer?.unit.children.filter(({ node }) => node.parent?.parent === members) ?? [];
  const added = soleMatch(
    removal,
    methods.flatMap((unit) => callsIn(file.homeOf(unit))),
  );
  const [firstMember] = members.body;
  if (!added || !firstMember || added.api.returns !== 'object' || consumerOf(added.node).type !== 'ExpressionStatement')
    return undefined;
  if (isTypedAsVoid(added.api, file)) return undefined;
  const name = `${uncapitalised(handlerName('', added.event, 'Change'))}Subscription`;
  if (someName(members, (other) => other === name)) return undefined;
  const field = `private ${name}?: { remove(): void };`;
  return repair(
    DESCRIPTION,
    [
      styleOf(file).isTypeScript ? insertBefore(firstMember, [field], file) : [],
      insertAt(startOf(added.node), `this.${name} = `),
      replace(removal.node, `this.${name}?.remove()`),
    ],
    isSafe,
  );
}
