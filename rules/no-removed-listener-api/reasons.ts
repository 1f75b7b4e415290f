import { firstOf } from '../../src/collections.ts';
import { guess, high, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { FEATURE_TEST_NAME } from '../../src/libraries/conventions.ts';
import type { RemovedApiCall } from '../../src/model/resources/removed-apis.ts';
import { creationOf, type Site } from '../../src/model/values/frame.ts';
import { originsOf } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isCallValue, rootOf, valueOf } from '../../src/model/values/values.ts';
import { closest, contains, isFunction, lastName, unwrap, type Node } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { someNode } from '../../src/syntax/search.ts';

export const REASONS: Reason<RemovedApiCall>[] = [
  proof(
    'cannot-throw',
    'The call is optional, or its error is caught.',
    ({ node }) => (node.type === 'CallExpression' && node.optional) || closest(node, (part) => catches(part, node)),
  ),
  guess(
    'feature-tested',
    'A condition on the way asks about the method, the version or the subscription.',
    isFeatureTested,
  ),
  high(
    'throws',
    'The method does not exist in the installed version, so the call throws.',
    ({ fault }) => fault === 'throws',
  ),
  medium('removes-nothing', 'The method removes nothing in the installed version.'),
];

const catches = (statement: Node, node: Node): boolean =>
  statement.type === 'TryStatement' &&
  statement.handler !== null &&
  !contains(statement.finalizer ?? statement.handler, node);

function isFeatureTested({ node, frame }: Site): boolean {
  for (let inner: Site | undefined = { node, frame }; inner; inner = creationOf(inner.frame)) {
    const at = inner.frame;
    if (guardsOf(inner.node, at.unit).some(({ test, holds }) => asksAboutApi({ node: test, frame: at }, holds)))
      return true;
  }
  return false;
}

function asksAboutApi({ node, frame }: Site, holds: boolean): boolean {
  const mentions = (site: Site): boolean =>
    someNode(site.node, (part) =>
      FEATURE_TEST_NAME.test(part.type === 'Literal' ? String(part.value) : (lastName(part) ?? '')),
    );
  if (mentions({ node, frame })) return true;
  const names = frame.file.scopes.referencesIn(node).flatMap((name) => originsOf(valueOf(name, frame)).map(rootOf));
  return (
    firstOf(names, (origin) => {
      // The old method is the fallback for when there is no subscription; `if (subscription)` proves nothing.
      if (isCallValue(origin) && subscriptionAt(origin))
        return !holds || unwrap(node).type === 'BinaryExpression' || undefined;
      return (origin.kind === 'expression' && !isFunction(origin.node) && mentions(origin)) || undefined;
    }) ?? false
  );
}
