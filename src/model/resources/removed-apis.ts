import { firstOf } from '../../collections.ts';
import { FEATURE_TEST_NAME, WEB_FILE } from '../../libraries/conventions.ts';
import { KEPT_ON_THE_WEB, REMOVED_APIS, type RemovedApi, type VersionRange } from '../../libraries/removed-apis.ts';
import { isAtLeast } from '../../project/versions.ts';
import { closest, contains, isFunction, lastName, unwrap, type Call } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { someNode } from '../../syntax/search.ts';
import { apiOf, calleeApi, calleeName } from '../values/api.ts';
import { creationOf, type Site } from '../values/frame.ts';
import { contentsOf, originsOf } from '../values/origins.ts';
import { subscriptionAt } from '../values/subscriptions.ts';
import { argumentOf, calleeOf, isCallValue, isNothing, rootOf, valueOf } from '../values/values.ts';

/** A call of a removal method that does not work on the installed version. */
export interface RemovedApiCall extends Site<Call> {
  api: RemovedApi;
  fault: 'throws' | 'ineffective';
  /** The installed version, if it is known. */
  version: string | undefined;
  /** The version from which it has been broken in this way. */
  since: string;
}

export function removedApiCallAt(call: Site<Call>): RemovedApiCall | undefined {
  if (!lastName(call.node.callee)?.startsWith('remove') && !calleeName(call)?.startsWith('remove')) return undefined;
  const rows = contentsOf(calleeOf(call))
    .filter((content) => !isNothing(content) && !apiOf(content)?.startsWith('react:'))
    .map((content) => REMOVED_APIS.get(apiOf(content)));
  const [api] = rows;
  if (!api || rows.includes(undefined) || isFeatureTested(call)) return undefined;

  if (KEPT_ON_THE_WEB.has(calleeApi(call)) && isForTheWeb(call)) return undefined;
  const version = call.frame.file.environment.versionOf(api.package);
  const includes = ([from, until]: VersionRange): boolean =>
    isAtLeast(version, from) && !(until && isAtLeast(version, until));
  const missing = api.missing.find(includes);
  if (missing) return { ...call, api, fault: 'throws', version, since: missing[0] };
  const event = argumentOf(call, 0);
  const works = api.worksFor && (event.kind !== 'constant' || api.worksFor.includes(String(event.constant)));
  if (!api.ineffective || !includes(api.ineffective) || works) return undefined;
  return { ...call, api, fault: 'ineffective', version, since: api.ineffective[0] };
}

/** `remove?.()`, a `try`, or a branch that asks about the method, the version or the subscription. */
function isFeatureTested({ node, frame }: Site<Call>): boolean {
  if (node.type === 'CallExpression' && node.optional) return true;
  if (
    closest(
      node,
      (ancestor) =>
        ancestor.type === 'TryStatement' &&
        ancestor.handler !== null &&
        !contains(ancestor.finalizer ?? ancestor.handler, node),
    )
  ) {
    return true;
  }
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

/** `react-native` stands for react-native-web in a file for the web, and in a package that has only that. */
function isForTheWeb(call: Site<Call>): boolean {
  const { path, environment } = call.frame.file;
  const module = rootOf(calleeOf(call));
  if (WEB_FILE.test(path) || (module.kind === 'module' && module.specifier === 'react-native-web')) return true;
  return environment.versionOf('react-native-web') !== undefined && environment.versionOf('react-native') === undefined;
}
