import { MAPPING_METHODS } from '../../src/libraries/containers.ts';
import { CHAINING_METHODS, HANDLE_REMOVERS, TIMER_CLEARERS } from '../../src/libraries/subscriptions.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import { runsOnlyWhileMounted } from '../../src/model/resources/unmounting.ts';
import type { Run } from '../../src/model/time/runs.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { retrievalsAfter, retrievalsOfMapped, type Retrievals } from '../../src/model/values/container-flow.ts';
import { accessesTo, isDependency, isOnlyTested, usesOf, usesOfName } from '../../src/model/values/flow.ts';
import { isWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { ANY_ELEMENT, calleeOf, isFunctionValue, memberOf, valueOf } from '../../src/model/values/values.ts';
import {
  accessOn,
  baseOf,
  callReceiving,
  consumerOf,
  invocationOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  methodOf,
  unwrap,
  wrapped,
  writeTo,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import type { Unit } from '../../src/syntax/outline.ts';
import { namesIn } from '../../src/syntax/scopes.ts';

/**
 * Follows a handle, or a function that releases one, forwards: does it reach code that the effect's trace does not
 * cover? If so, that code may release it.
 */
export class Ownership {
  /** The setter call that the handle is given to. */
  storedInState: Site<Call> | undefined;
  /** Whether the handle is put in a ref that a cleanup may read. */
  isReadFromRef = false;
  private readonly seen = new Set<Node>();

  constructor(
    private readonly traced: ReadonlyMap<Unit, Run>,
    private readonly owner: Frame,
  ) {}

  escapes({ node, frame }: Site): boolean {
    return this.someEscape(usesOf(node, frame.file), { node, frame });
  }

  /** For a handle that is put in state: whether the state is used for more than to test it and release it. */
  escapesThroughState(): boolean {
    const state = this.storedInState && stateSetAt(this.storedInState);
    const name = state && nameOfState(state);
    return state !== undefined && (!name || this.someEscape(usesOfName(name, state.frame.file), state));
  }

  private someEscape(uses: Node[], { frame }: Site): boolean {
    return uses.some((node) => this.useEscapes({ node, frame: frame.at(node) }));
  }

  private useEscapes(use: Site): boolean {
    const { node, frame } = use;
    if (this.seen.has(node) || isOnlyTested(node)) return false;
    this.seen.add(node);
    const consumer = consumerOf(node);
    const retrievals = refAssigned(use) ? undefined : retrievalsAfter(use);
    if (retrievals) return this.retrievedEscapes(retrievals, use);
    const call = callReceiving(node);
    if (call) return this.argumentEscapes({ node: call, frame }, wrapped(node));
    const run = this.traced.get(frame.unit);
    if (!run) return !isDependency(node) && !(invocationOf(accessOn(node) ?? node) && this.isOutOfReach(use));

    if (consumer.type === 'ReturnStatement' || isFunction(consumer)) return this.resultEscapes(run);
    if (invocationOf(node)) return false;
    const access = accessOn(node);
    if (access) return this.memberEscapes({ node: access, frame }, keyOf(access));
    if (consumer.type === 'VariableDeclarator') {
      return this.someEscape(
        namesIn(consumer.id).flatMap((name) => usesOfName(name, frame.file)),
        use,
      );
    }
    const ref = refAssigned(use);
    return !ref || this.refEscapes(ref);
  }

  /** What comes out of a container escapes too where the backward view does not know it again. */
  private retrievedEscapes(retrievals: Retrievals, put: Site, held = valueOf(put.node, put.frame)): boolean {
    return (
      retrievals === 'lost' ||
      retrievals.some((node) => !isOnlyTested(node) && !overlap(valueOf(node, put.frame.at(node)), held)) ||
      this.someEscape(retrievals, put)
    );
  }

  private isOutOfReach({ frame }: Site): boolean {
    return runsOnlyWhileMounted(frame.unit, this.owner);
  }

  /** What a function returns goes to its caller, to `map` or `then`, or to an emitter that ignores it. */
  resultEscapes({ from, cue }: Run): boolean {
    if (!from || cue === 'listener' || cue === 'timer' || methodOf(from.node) === 'forEach') return false;
    if (MAPPING_METHODS.has(methodOf(from.node)))
      return this.retrievedEscapes(
        retrievalsOfMapped(from),
        from,
        memberOf(valueOf(from.node, from.frame), ANY_ELEMENT),
      );
    return cue === 'call' || cue === 'promise' ? this.escapes(from) : usesOf(from.node, from.frame.file).length > 0;
  }

  private memberEscapes(member: Site, key: string | undefined): boolean {
    const call = invocationOf(member.node);
    if (!call) return !writeTo(member.node) && this.escapes(member);
    if (CHAINING_METHODS.has(key)) return this.escapes({ node: call, frame: member.frame });
    // What a call chained straight onto the handle returns may be the handle again.
    if (key !== 'then') return isCall(baseOf(member.node)) && usesOf(call, member.frame.file).length > 0;
    const [callback] = call.arguments;
    if (!callback || !isFunction(callback)) return true;
    const names = namesIn(callback.params[0] ?? null);
    return this.someEscape(
      names.flatMap((name) => usesOfName(name, member.frame.file)),
      member,
    );
  }

  private argumentEscapes(call: Site<Call>, given: Node): boolean {
    const api = calleeApi(call);
    if (api?.startsWith('global:console.')) return false;
    if (stateSetAt(call)) {
      this.storedInState = call;
      return false;
    }
    if (TIMER_CLEARERS.has(api) || HANDLE_REMOVERS.has(lastName(call.node.callee)))
      return !this.traced.has(call.frame.unit) && !this.isOutOfReach(call);
    const helper = soleOrigin(calleeOf(call));
    if (helper && isFunctionValue(helper) && isWithin(helper.frame.unit, this.owner.unit)) {
      const parameter = helper.node.params[(call.node.arguments as Node[]).indexOf(given)];
      return !parameter || this.someEscape(usesOfName(parameter, helper.frame.file), helper);
    }
    return true;
  }

  private refEscapes(ref: Site<Call>): boolean {
    const { file } = ref.frame;
    if (usesOf(ref.node, file).some((use) => !accessOn(use) && !isDependency(use))) return true;
    const reads = accessesTo(ref, 'current').filter((access) => !writeTo(access));
    const uses = reads.flatMap((read) => usesOf(read, file));
    this.isReadFromRef ||= uses.some(
      (node) => !isOnlyTested(node) && !this.isOutOfReach({ node, frame: ref.frame.at(node) }),
    );
    return this.someEscape(uses, ref);
  }
}

/** The ref whose `current` gets this value. */
function refAssigned({ node, frame }: Site): Site<Call> | undefined {
  const consumer = consumerOf(node);
  const slot = consumer.type === 'AssignmentExpression' ? unwrap(consumer.left) : undefined;
  const ref = slot?.type === 'MemberExpression' && keyOf(slot) === 'current' && soleOrigin(valueOf(slot.object, frame));
  return ref && isRefHook(ref) ? ref : undefined;
}

/** `timer` in `const [timer, setTimer] = useState()`. */
export function nameOfState({ node }: Site): Node | undefined {
  const holder = consumerOf(node);
  return (
    (holder.type === 'VariableDeclarator' && holder.id.type === 'ArrayPattern' && holder.id.elements[0]) || undefined
  );
}
