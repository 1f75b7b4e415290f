import { firstOf } from '../../collections.ts';
import { TEST_RUNNERS } from '../../libraries/conventions.ts';
import { HOOK_RESULTS, HOOK_ROLES, type HookResult, type HookRole } from '../../libraries/hooks.ts';
import { familyOfGlobal, moduleApi } from '../../libraries/packages.ts';
import { LAST_NAMES } from '../../libraries/table.ts';
import { baseOf, isHookName, lastName, type Call } from '../../syntax/ast.ts';
import type { Site } from './frame.ts';
import { originsOf } from './origins.ts';
import { perFrame } from './source-file.ts';
import {
  ANY_ELEMENT,
  calleeOf,
  isCallValue,
  isNothing,
  leavesFile,
  pathOf,
  prefixesOf,
  rootOf,
  type Value,
} from './values.ts';

/**
 * The name under which the library tables know an origin, whatever the code calls it:
 * `react:useState`, `global:setInterval`, `react-native:NativeEventEmitter().addListener`.
 */
export function apiOf(origin: Value): string | undefined {
  switch (origin.kind) {
    case 'module':
      return moduleApi(origin.specifier);
    case 'global':
      return memberApi('global:', origin.name);
    case 'member': {
      const object = typeof origin.key === 'string' ? apiOf(origin.object) : undefined;
      if (origin.key === 'default' && origin.object.kind === 'module') return object;
      return object && memberApi(object, origin.key as string);
    }
    default: {
      if (!isCallValue(origin)) return undefined;
      const callee = isHookCall(origin) ? followedCalleeApi(origin) : calleeApi(origin);
      // What a memo holds is the user's own, not React's.
      return callee && callee !== 'react:useCallback' && callee !== 'react:useMemo' ? `${callee}()` : undefined;
    }
  }
}

function memberApi(object: string, key: string): string {
  if (object === 'global:') return familyOfGlobal(key) ?? object + key;
  if (!object.endsWith(':')) return `${object}.${key}`;
  return key === 'default' ? object : object + key;
}

/** The library name of a value, if everything that it may be is from a library. Of several, the first. */
export function apiOfValue(value: Value): string | undefined {
  const names = originsOf(value)
    .filter((origin) => !isNothing(origin))
    .map(apiOf);
  return names.includes(undefined) ? undefined : names[0];
}

export function calleeApi(call: Site<Call>): string | undefined {
  const callee = calleeOf(call);

  // Following the callee may mean reading other files, which is only worth it if a table could have its name.
  return !leavesFile(callee) || LAST_NAMES.has(calleeName(call)) ? followedCalleeApi(call) : undefined;
}

/** The same, whatever the callee is named: `export const useBrowserEffect = useLayoutEffect` is found too. */
export function followedCalleeApi(call: Site<Call>): string | undefined {
  const callee = calleeOf(call);
  if (callee.api === undefined) {
    callee.api = ''; // ends cycles such as `const a = a()`
    callee.api = apiOfValue(callee) ?? '';
  }
  return callee.api || undefined;
}

/** The name that a function had where it was exported or declared, whatever its local alias. */
export function calleeName(call: Site<Call>): string | undefined {
  const callee = calleeOf(call);
  if (callee.kind === 'member' && typeof callee.key === 'string' && callee.key !== 'default') return callee.key;
  return lastName(call.node.callee);
}

export function isHookCall({ node, frame }: Site<Call>): boolean {
  if (node.type !== 'CallExpression') return false;
  const name = lastName(node.callee);
  if (name === 'use') return calleeApi({ node, frame }) === 'react:use';
  if (!isHookName(name)) return name !== undefined && frame.file.outline.hookAliases.has(name);
  // `React.useState` and `api.users.useQuery` are hooks; `jest.useFakeTimers` is not.
  return node.callee.type === 'Identifier' || !TEST_RUNNERS.has(lastName(baseOf(node.callee)));
}

export const hookCallsIn = perFrame((frame): readonly Site<Call>[] =>
  frame.unit.hookCalls.map((node) => ({ node, frame })).filter(isHookCall),
);

/** What a call does, if it is one of React's hooks or a library's equivalent. */
export function roleOf(call: Site<Call>): HookRole | undefined {
  return isHookCall(call) ? HOOK_ROLES.get(calleeApi(call)) : undefined;
}

/** Whether the settings vouch that a hook's result keeps its identity. The model then does not look inside it. */
export function isDeclaredStable(call: Site<Call>): boolean {
  return isHookCall(call) && (call.frame.file.settings.stableHooks?.includes(calleeName(call) ?? '') ?? false);
}

/** The same for a member of the result, or anything within one, as in `useApi().get`. */
export function isDeclaredStableMember(value: Value): boolean {
  const hook = rootOf(value);
  const declared = isCallValue(hook) && isHookCall(hook) && hook.frame.file.settings.stableHooks;
  if (!declared) return false;
  const path = [
    `${calleeName(hook)}()`,
    ...pathOf(value).keys.map((key) => (typeof key === 'string' ? key : ANY_ELEMENT)),
    '',
  ].join('.');
  return declared.some((name) => path.startsWith(`${name}.`));
}

/** What the tables say of a hook's result, or of a member of one. The longest path decides. */
export const hookResultOf = (value: Value): HookResult | undefined =>
  firstOf(prefixesOf(value), (prefix) => HOOK_RESULTS.get(apiOf(prefix)));
