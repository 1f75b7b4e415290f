import { WEB_FILE } from '../../libraries/conventions.ts';
import { KEPT_ON_THE_WEB, REMOVED_APIS, type RemovedApi, type VersionRange } from '../../libraries/removed-apis.ts';
import { isAtLeast } from '../../project/versions.ts';
import { closest, contains, lastName, type Call, type Node } from '../../syntax/ast.ts';
import { someNode } from '../../syntax/search.ts';
import { apiOf, calleeApi, calleeName } from '../values/api.ts';
import type { Site } from '../values/frame.ts';
import { contentsOf } from '../values/origins.ts';
import { argumentOf, calleeOf, isNothing, rootOf } from '../values/values.ts';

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
  if (!api || rows.includes(undefined)) return undefined;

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

/** `react-native` stands for react-native-web in a file for the web, and in a package that has only that. */
function isForTheWeb(call: Site<Call>): boolean {
  const { path, environment } = call.frame.file;
  const module = rootOf(calleeOf(call));
  if (WEB_FILE.test(path) || (module.kind === 'module' && module.specifier === 'react-native-web')) return true;
  return environment.versionOf('react-native-web') !== undefined && environment.versionOf('react-native') === undefined;
}

/** Whether a call of a missing method goes unnoticed: it is optional, or its error is caught. */
export const isShielded = (node: Call): boolean =>
  (node.type === 'CallExpression' && node.optional) || closest(node, (part) => catches(part, node)) !== undefined;

const catches = (statement: Node, node: Node): boolean =>
  statement.type === 'TryStatement' &&
  statement.handler !== null &&
  contains(statement.block, node) &&
  !someNode(statement.handler, ({ type }) => type === 'ThrowStatement');
