import { MOUNTING_METHODS, STORE_CREATORS } from '../../src/libraries/hooks.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { immediateRuns } from '../../src/model/time/runs.ts';
import { apiOf, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { classComponentsOf, framesOfClass, type Instance } from '../../src/model/values/classes.ts';
import { callsIn, callsWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import {
  argumentOf,
  calleeOf,
  isFunctionValue,
  memberOf,
  parameterValue,
  rootOf,
  valueOf,
} from '../../src/model/values/values.ts';
import { closest, contains, type Call } from '../../src/syntax/ast.ts';
import { exitsAfter } from '../../src/syntax/control-flow.ts';
import { someName } from '../../src/syntax/search.ts';
import { changesIn, containerOf, objectBehind, type Change } from './changes.ts';
import type { Mutation } from './mutations.ts';

/** Changes in place to state that is not `useState`'s: in reducers, in Zustand stores and in class components. */
export const otherMutationsOf = (file: SourceFile): Mutation[] => [
  ...renderersOf(file).flatMap(hookCallsIn).flatMap(inReducer),
  ...callsIn(file.top).flatMap(inStore),
  ...classComponentsOf(file).flatMap(inClass),
];

/** The changes that a function makes to its first parameter, after which it can only return that same object. */
function changesReturnedBy(body: Frame): Change[] {
  const state = parameterValue(body, 0);
  return changesIn(body).filter(({ site, object }) => {
    if (rootOf(containerOf(valueOf(object, body))) !== state) return false;
    const branch = closest(site.node, ({ type }) => type === 'SwitchCase');
    // The exits after a `break` are not followed.
    return exitsAfter(site.node, body.unit).every(
      ({ node, value }) => value && objectBehind(valueOf(value, body)) === state && (!branch || contains(branch, node)),
    );
  });
}

function inReducer(hook: Site<Call>): Mutation[] {
  if (roleOf(hook) !== 'reducer') return [];
  return functionsOf(argumentOf(hook, 0))
    .filter(({ frame }) => frame.file === hook.frame.file && !frame.caller)
    .map(bodyOf)
    .flatMap((body) =>
      changesReturnedBy(body).map(({ site, object }) => ({
        site,
        object: { node: object, frame: body },
        of: 'reducer',
        declaration: hook,
        owner: body,
      })),
    );
}

function inStore(store: Site<Call>): Mutation[] {
  const creator = store.node.arguments.length === 1 && argumentOf(store, 0);
  // Behind a middleware, such as Immer's, an updater may get a draft.
  if (!creator || !isFunctionValue(creator) || !STORE_CREATORS.has(apiOf(calleeOf(store)))) return [];
  const set = parameterValue(bodyOf(creator), 0);
  return callsWithin(bodyOf(creator)).flatMap((update) => {
    const updater = calleeOf(update) === set && argumentOf(update, 0);
    if (!updater || !isFunctionValue(updater)) return [];
    const body = bodyOf(updater);
    return changesReturnedBy(body).map(({ site, object }) => ({
      site,
      object: { node: object, frame: body },
      of: 'store',
      declaration: store,
      owner: body,
      update,
    }));
  });
}

function inClass(instance: Instance): Mutation[] {
  const state = memberOf(instance, 'state');
  const [render] = functionsOf(memberOf(instance, 'render'));
  const early = MOUNTING_METHODS.filter((name) => name !== 'componentDidMount').flatMap((name) =>
    functionsOf(memberOf(instance, name)),
  );
  const beforeRender = new Set(
    [...early, ...(render ? [render] : [])].flatMap((fn) => immediateRuns(bodyOf(fn))).map(({ frame }) => frame.unit),
  );
  const isDrawn = (key: string): boolean =>
    render !== undefined &&
    immediateRuns(bodyOf(render)).some(({ frame }) => someName(frame.unit.node, (name) => name === key));
  return framesOfClass(instance).flatMap((frame) =>
    changesIn(frame).flatMap(({ site, object, key, isMethod }) => {
      if (
        isMethod ||
        key === undefined ||
        beforeRender.has(frame.unit) ||
        valueOf(object, frame) !== state ||
        !isDrawn(key)
      )
        return [];
      return {
        site,
        object: { node: object, frame },
        of: 'this.state',
        declaration: { node: instance.node.parent.superClass ?? instance.node, frame: instance.frame },
        owner: frame,
      };
    }),
  );
}
