import { cached } from '../../../collections.ts';
import { SYNCHRONOUS_METHODS } from '../../../libraries/language.ts';
import { baseOf, callReceiving, consumerOf, methodOf, type Call } from '../../../syntax/ast.ts';
import { exitsOf, type Exit } from '../../../syntax/control-flow.ts';
import { readsDeciding } from '../../react/built-values.ts';
import { kindOf } from '../../react/components.ts';
import { isProps } from '../../react/reads.ts';
import { isRefHook } from '../../react/refs.ts';
import { currentOf, isState, setterUses } from '../../react/state.ts';
import { hookResultOf, isDeclaredStable, isHookCall, roleOf } from '../../values/api.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { bodyOf, contentsOf, enter, functionsOf, soleOrigin } from '../../values/origins.ts';
import { perFrame } from '../../values/source-file.ts';
import {
  MAX_KEYS,
  UNKNOWN,
  argumentOf,
  argumentsOf,
  assignedValues,
  calleeOf,
  isCallValue,
  isFunctionValue,
  isNode,
  leavesFile,
  parameterValue,
  pathOf,
  prefixesOf,
  rootOf,
  valueOf,
  valueOfBinding,
  withPath,
  type Expression,
  type Member,
  type Value,
  type Variable,
} from '../../values/values.ts';
import { conditionsAt } from '../conditions.ts';
import { selectorOf, storeReadBy } from '../stores.ts';
import type { Placement } from '../tree/placement.ts';
import { termOfExpression } from './expressions.ts';
import {
  all,
  cellsIn,
  choice,
  computed,
  constant,
  equality,
  field,
  idOf,
  termOfCell,
  unknownTerm,
  type Moment,
  type Term,
} from './terms.ts';

/** What lies deeper in a term than this is taken for unknown. */
const MAX_DEPTH = 40;

/** Whether code runs once for the module, while rendering, or in a callback. */
export const momentOf = ({ entry }: Frame): Moment => momentOfEntry(entry);

const momentOfEntry = perFrame((entry): Moment => {
  if (!entry.outer) return 'module';
  if (kindOf(entry)) return 'render';
  const node = callReceiving(entry.unit.node);
  const call = node && { node, frame: entry.outer };
  const runsInPlace =
    call && (SYNCHRONOUS_METHODS.has(methodOf(call.node)) || (isHookCall(call) && roleOf(call) === 'memo'));
  return runsInPlace || (entry.unit.elements.length > 0 && consumerOf(entry.unit.node).type === 'JSXAttribute')
    ? momentOf(entry.outer)
    : 'batch';
});

interface Options {
  /** The function whose parameters are known, the terms for them, and the builder for all outside it. */
  inside?: { body: Frame; parameters: ReadonlyMap<Value, Term>; outer: Terms };
  /** Whether a function counts as made of all that it reads. */
  entersFunctions?: boolean;
}

/** Turns values into terms. Without a placement it follows nothing, and takes each prop and hook result as it is. */
export class Terms {
  /** Whether a bound was reached, so that a term may lack something that it depends on. */
  isCut = false;
  private depth = 0;
  private readonly byValue = new WeakMap<Value, Term>();
  private readonly byNode = new WeakMap<Frame, WeakMap<object, Term>>();

  constructor(
    readonly placement: Placement | undefined,
    readonly options: Options = {},
  ) {}

  /** The same, inside a function whose parameters are known. */
  given(body: Frame, ...parameters: Term[]): Terms {
    const entries = parameters.map((term, index): [Value, Term] => [parameterValue(body, index), term]);
    return new Terms(this.placement, { ...this.options, inside: { body, parameters: new Map(entries), outer: this } });
  }

  /** One term for each place, so that two conditions share what they have in common. */
  once(key: object, frame: Frame, build: () => Term): Term {
    return cached(
      cached(this.byNode, frame, () => new WeakMap<object, Term>()),
      key,
      build,
    );
  }

  at({ node, frame }: Site): Term {
    return this.once(node, frame, () => {
      const value = valueOf(node, frame);
      // `const was = ref.current` is a copy, which stays as it is when the ref changes.
      const name = baseOf(node);
      const binding = name.type === 'Identifier' && isMutable(value) ? frame.file.scopes.bindingOf(name) : undefined;
      const copied = binding && valueOfBinding(binding, frame);
      if (!binding || !copied || (copied.kind === 'variable' && copied.binding === binding) || !isMutable(copied))
        return this.of(value);
      const home = frame.enclosing(binding.unit);
      const copy = this.once(binding, home, () =>
        momentOf(home) === 'render' ? this.of(copied) : unknownTerm('batch'),
      );
      return this.along(copy, pathOf(value).keys.slice(pathOf(copied).keys.length));
    });
  }

  of(given: Value): Term {
    if (given.kind === 'constant') return constant(given.constant);
    const { inside } = this.options;
    if (inside?.parameters.has(rootOf(given))) return this.build(given);
    const value = this.placement?.resolve(given) ?? given;
    if (inside && !isMadeInside(value, inside.body)) return inside.outer.of(value);
    if (value.kind === 'unknown' || isMutable(value)) return this.ofMutable(value);
    const known = this.byValue.get(value);
    if (known) return known;
    this.isCut ||= this.depth >= MAX_DEPTH;
    if (this.depth >= MAX_DEPTH || pathOf(value).keys.length > MAX_KEYS) return unknownTerm('render');
    this.byValue.set(value, unknownTerm('render')); // ends cycles
    this.depth++;
    const term = this.build(value);
    this.depth--;
    this.byValue.set(value, term);
    return term;
  }

  /** What a function returns, by the conditions of its exits. */
  resultOf(body: Frame, keys: (string | Value)[] = []): Term {
    const from = ([exit, ...others]: Exit[]): Term => {
      const own = (): Term => (exit?.value ? this.of(withPath(valueOf(exit.value, body), keys)) : constant(undefined));
      if (!exit || others.length === 0) return own();
      return choice(all(conditionsAt({ node: exit.node, frame: body }, this)), own, () => from(others));
    };
    return from(exitsOf(body.unit));
  }

  along(object: Term, keys: (string | Value)[]): Term {
    return keys.reduce((term: Term, key) => {
      const name = typeof key === 'string' ? constant(key) : this.of(key);
      if (name.kind === 'constant') return field(term, String(name.constant));
      return { kind: 'computed', operation: '[]', inputs: [term, name], follows: false };
    }, object);
  }

  /** Each read of a variable or a ref may give something else. */
  private ofMutable(value: Value): Term {
    const { root, keys } = pathOf(value);
    if (this.placement && keys[0] === 'current' && isRefHook(root))
      return this.along(termOfCell(this.placement.cellOf('ref', root)), keys.slice(1));
    return unknownTerm('batch');
  }

  private build(value: Value): Term {
    const { root, keys } = pathOf(value);
    for (const prefix of this.options.inside ? prefixesOf(value) : []) {
      const given = this.options.inside?.parameters.get(prefix);
      if (given) return this.along(given, keys.slice(pathOf(prefix).keys.length));
    }
    switch (root.kind) {
      case 'constant':
        return constant(root.constant);
      case 'variable':
        return this.along(this.ofVariable(root), keys);
      case 'defaulted':
        return choice(
          equality(this.of(root.given), constant(undefined)),
          () => this.of(withPath(root.fallback, keys)),
          () => this.of(withPath(root.given, keys)),
        );
      case 'rest':
        return keys.length > 0
          ? this.of(withPath(root.source, keys))
          : computed(idOf(root), [this.of(root.source)], false, true);
      case 'expression':
        if (isCallValue(root) && isHookCall(root)) return this.ofHook(root, keys);
        return termOfExpression(root, keys, this);
      case 'parameter':
        if (keys.length > (isProps(root) ? 1 : 0)) return this.along(this.of((value as Member).object), keys.slice(-1));
        return kindOf(root.frame)
          ? this.outside(value)
          : { kind: 'unknown', id: idOf(root), moment: momentOf(root.frame), novelty: 'free' };
      default: {
        const exported = this.placement && leavesFile(value) ? soleOrigin(value) : undefined;
        if (exported && rootOf(exported).kind !== 'module') return this.of(exported);
        return keys.length > 0 && !this.placement
          ? this.along(this.of(root), keys)
          : this.along({ kind: 'unknown', id: idOf(root), moment: 'module' }, keys);
      }
    }
  }

  /** A variable that render assigns is made of what it is given, and of the conditions for that. */
  private ofVariable(variable: Variable): Term {
    const conditions = readsDeciding(variable).map((read) => this.of(read.value));
    return computed(idOf(variable), [...assignedValues(variable).map((value) => this.of(value)), ...conditions], false);
  }

  private outside(value: Value): Term {
    return this.placement
      ? termOfCell(this.placement.cellOf('outside', value))
      : { kind: 'unknown', id: idOf(value), moment: 'render' };
  }

  private ofHook(hook: Expression<Call>, keys: (string | Value)[]): Term {
    const { placement } = this;
    if (!placement) return keys.length > 0 ? this.along(this.of(hook), keys) : this.outside(hook);
    const fixed = (): Term => ({
      kind: 'unknown',
      id: idOf(withPath(hook, keys)),
      moment: 'module',
      isTruthy: keys.length <= 1,
    });
    if (isState(hook)) {
      const cell = placement.cellOf('state', hook);
      const initial = setterUses(hook).length === 0 && roleOf(hook) === 'state' ? argumentOf(hook, 0) : UNKNOWN;
      const current = initial.kind === 'constant' ? constant(initial.constant) : termOfCell(cell);
      if (keys[0] === '0') return keys.length > 1 ? this.along(this.of(currentOf(hook)), keys.slice(1)) : current;
      return keys[0] === '1' ? fixed() : computed(idOf(hook), [current], true, true);
    }
    const role = roleOf(hook);
    if (role === 'callback') return this.of(withPath(argumentOf(hook, 0), keys));
    const [factory] = role === 'memo' ? functionsOf(argumentOf(hook, 0)) : [];
    if (factory) return this.resultOf(bodyOf(factory), keys);
    const store = storeReadBy(hook);
    if (store) return this.ofSelection(hook, termOfCell(placement.cellOf('store', store)), keys);
    const result = hookResultOf(withPath(hook, keys));
    if (result === 'stable' || isDeclaredStable(hook)) return fixed();
    const body = !role && !result && bodyCalledAt(hook);
    if (body) return this.resultOf(body, keys);
    // What a hook is given may decide what it returns.
    const own = this.outside(hook);
    const inputs = role ? [] : argumentsOf(hook).map((given) => this.of(given));
    const isIndependent = cellsIn(inputs).every(({ kind }) => kind === 'outside');
    return isIndependent
      ? this.along(own, keys)
      : computed(idOf(withPath(hook, keys)), [this.along(own, keys), ...inputs], false);
  }

  private ofSelection(hook: Site<Call>, state: Term, keys: (string | Value)[]): Term {
    if (hook.node.arguments.length === 0) return this.along(state, keys);
    const selector = selectorOf(hook);
    if (!selector) return this.along(computed(idOf(hook.node), [state], false), keys);
    return this.given(selector, state).resultOf(selector, keys);
  }
}

function isMadeInside(value: Value, body: Frame): boolean {
  const { root, keys } = pathOf(value);
  if (root.kind === 'defaulted') return isMadeInside(root.given, body);
  // A callback of `map` gets an element of the list for its parameter.
  if (prefixesOf(value).includes(parameterValue(body, 0))) return true;
  return (
    ('frame' in root && root.frame.isInside(body.unit)) ||
    keys.some((key) => typeof key !== 'string' && isMadeInside(key, body))
  );
}

const isLocalToRender = ({ binding, frame }: Variable): boolean =>
  momentOf(frame) === 'render' &&
  frame.file.scopes.assignmentsTo(binding).every((name) => frame.file.scopes.unitOf(name) === binding.unit);

/** A variable, a ref's content or a field of a class. */
function isMutable(value: Value): boolean {
  const root = rootOf(value);
  if (root.kind === 'variable') return !isLocalToRender(root);
  return (
    isNode(root, 'ClassBody') ||
    prefixesOf(value).some((part) => part.kind === 'member' && part.key === 'current' && !isProps(part.object))
  );
}

/** The run of the one function that a call can be of. */
export function bodyCalledAt(call: Site<Call>): Frame | undefined {
  const [callee, ...others] = contentsOf(calleeOf(call));
  const isPlain =
    callee && others.length === 0 && isFunctionValue(callee) && !callee.node.async && !callee.node.generator;
  return isPlain ? enter(callee, call) : undefined;
}

/** Terms for conditions within one component, which need nothing followed. */
export const LOCAL_TERMS = new Terms(undefined);
