import { CALLBACK_NAME, MEMORY_NAME, SETTER_NAME } from '../../src/libraries/conventions.ts';
import { FORCE_RENDERS } from '../../src/libraries/hooks.ts';
import { SYNCHRONOUS_METHODS } from '../../src/libraries/language.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { allRuns, callsOf, isUnder, runsInRender } from '../../src/model/react/execution.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { isState, stateSetAt, stateSetBy } from '../../src/model/react/state.ts';
import { apiOf, calleeName, hookCallsIn, isHookCall, roleOf } from '../../src/model/values/api.ts';
import { accessesTo, dependencyListAround, isDependency, usesOf, usesOfFunction } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy, soleOrigin } from '../../src/model/values/origins.ts';
import { argumentOf, calleeOf, isCallValue, isNothing, rootOf, valueOf } from '../../src/model/values/values.ts';
import {
  attributeOf,
  callReceiving,
  consumerOf,
  contains,
  holderOf,
  invocationOf,
  isFunction,
  keyOf,
  lastName,
  methodOf,
  writeTo,
  type Call,
  type Node,
  type Write,
} from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { readsCurrent } from '../../src/syntax/search.ts';
import { accessesIn } from './ref-changes.ts';
import type { RenderAccess } from './render-access.ts';

/** A write that changes the ref outside of rendering, and after which nothing is known to render. */
export function unrenderedWriteOf({ ref, owner, node }: RenderAccess): Site<Write> | undefined {
  const hook = soleOrigin(ref);
  if (!hook || !isRefHook(hook) || MEMORY_NAME.test(lastName(holderOf(hook.node) ?? hook.node) ?? '')) return undefined;
  const accesses = [
    ...accessesTo(hook, 'current').map((access) => ({ node: access, frame: hook.frame.at(access) })),
    ...(accessesIn(owner).get(hook) ?? []),
  ];
  const listedBy = callReceiving(dependencyListAround(node) ?? node);
  const writes = accesses.flatMap((access) => {
    const write = writeTo(access.node);
    return write && !runsInRender(access.frame.unit, owner) ? { node: write, frame: access.frame } : [];
  });
  return writes.find(
    (write) =>
      !(listedBy && dependencyListAround(node) && contains(listedBy, write.node)) &&
      !isMemory(write, hook) &&
      !followsElement(write) &&
      !(write.node.type === 'AssignmentExpression' && isNothing(valueOf(write.node.right, write.frame))) &&
      !isRendered(write.frame, new Set()),
  );
}

/** The idioms in which a ref is meant to lag: a previous or last known value, a mounted flag, a cleanup's reset. */
function isMemory({ node, frame }: Site<Write>, ref: Site<Call>): boolean {
  const effect = effectsOf(frame.file).find(({ call }) => contains(call.node, node));
  const [body] = effect ? bodiesOf(effect) : [];
  if (!effect || !body) return false;
  if (
    returnedBy(body)
      .flatMap(functionsOf)
      .some((cleanup) => contains(cleanup.node, node))
  )
    return true;
  // A count of renders cannot be state, which would render without end.
  if (node.type !== 'AssignmentExpression' || node.operator !== '=')
    return body.unit === frame.unit && effect.deps.kind === 'every-render';
  const written = valueOf(node.right, frame);
  if (body.unit !== frame.unit) return effect.deps.kind === 'list' && effect.deps.values.includes(written);
  if (written.kind !== 'constant')
    return (
      !readsIn({ node: node.right, frame }).every(({ binding }) => binding.unit === frame.unit) &&
      !readsCurrent(node.right)
    );
  const isFlag = typeof written.constant === 'boolean' && argumentOf(ref, 0).kind === 'constant';
  return (
    isFlag &&
    guardsOf(node, frame.unit).every(({ test }) =>
      readsIn({ node: test, frame }).every(({ node: read }) => readsCurrent(read)),
    )
  );
}

/** A callback ref, or the handler of an uncontrolled input, which shows what is typed by itself. */
function followsElement({ frame }: Site): boolean {
  const attribute = consumerOf(frame.unit.node);
  if (attribute.type !== 'JSXAttribute') return false;
  return attribute.name.name === 'ref' || attributeOf(attribute.parent, 'defaultValue') !== undefined;
}

/** Whether state is set along with a function: in it, in what it calls, or in everything that calls it. */
function isRendered(frame: Frame, seen: Set<Frame>): boolean {
  const { node } = frame.unit;
  if (!isFunction(node) || kindOf(frame) || seen.has(frame)) return false;
  seen.add(frame);
  const calls = callsOf(allRuns(frame)).filter((call) => !isUnder(call, 'listener'));
  if (calls.some((call) => stateSetAt(call) ?? forcesRender(call))) return true;

  const memo = callReceiving(node);
  const isInline =
    memo &&
    (SYNCHRONOUS_METHODS.has(methodOf(memo)) || (frame.outer && stateSetAt({ node: memo, frame: frame.outer })));
  if (isInline) return frame.outer !== undefined && isRendered(frame.outer, seen);
  const isMemoised = memo && frame.outer && roleOf({ node: memo, frame: frame.outer }) === 'callback';
  const uses = (isMemoised ? usesOf(memo, frame.file) : usesOfFunction(node, frame.file)).filter(
    (use) => !isDependency(use),
  );
  return (
    uses.length > 0 &&
    uses.every((use) =>
      invocationOf(use) ? seen.has(frame.at(use)) || isRendered(frame.at(use), seen) : isLent(use, frame),
    )
  );
}

/** A function that is handed on as a means, not as an event's handler. What happens along with its calls is unknown. */
function isLent(use: Node, { file }: Frame): boolean {
  const holder = consumerOf(use);
  const call = holder.type === 'Property' && callReceiving(holder.parent);
  const isOption = call && !roleOf({ node: call, frame: file.frameAt(holder) });
  const name = holder.type === 'JSXAttribute' ? lastName(holder.name) : isOption ? keyOf(holder) : undefined;
  return name !== undefined && !CALLBACK_NAME.test(name);
}

/** A function from a hook that sets the hook's own state, or a setter that was passed down. */
function forcesRender(call: Site<Call>): boolean {
  const callee = calleeOf(call);
  const root = rootOf(callee);
  if (root.kind === 'parameter') return kindOf(root.frame) !== undefined && SETTER_NAME.test(calleeName(call) ?? '');
  if (!isCallValue(root) || !isHookCall(root) || isRefHook(root)) return false;
  if (FORCE_RENDERS.has(apiOf(callee)) || stateSetBy(callee) || SETTER_NAME.test(calleeName(call) ?? '')) return true;
  if (callee === root && functionsOf(calleeOf(root)).some((hook) => hookCallsIn(bodyOf(hook)).some(isState)))
    return true;
  return functionsOf(callee).some((fn) => callsOf(allRuns(bodyOf(fn))).some(stateSetAt));
}
