import { firstOf } from '../../src/collections.ts';
import { guess, high, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { FEATURE_TEST_NAME } from '../../src/libraries/conventions.ts';
import { isShielded, type RemovedApiCall } from '../../src/model/resources/removed-apis.ts';
import { fact } from '../../src/model/time/answers.ts';
import { creationOf, type Site } from '../../src/model/values/frame.ts';
import { originsOf } from '../../src/model/values/origins.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isCallValue, rootOf, valueOf } from '../../src/model/values/values.ts';
import { isFunction, lastName, unwrap } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { someNode } from '../../src/syntax/search.ts';

export const REASONS: Reason<RemovedApiCall>[] = [
  proof(
    'cannot-throw',
    'The call is optional, or its error is caught. If nothing else removes the listener, no-leaked-subscription reports that.',
    ({ node, fault }) => fact(fault === 'throws' && isShielded(node)),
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
