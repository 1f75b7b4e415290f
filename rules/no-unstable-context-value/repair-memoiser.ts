import { cached } from '../../src/collections.ts';
import { dependencyPathOf, depsText, isSetBefore, pathText } from '../../src/edits/dependencies.ts';
import { applyEdits, insertAt, replace, type Edit } from '../../src/edits/edits.ts';
import { addItem, endOfItem } from '../../src/edits/lists.ts';
import { camelCased, freshName } from '../../src/edits/names.ts';
import type { ReactImports } from '../../src/edits/react-imports.ts';
import { drivesAnEffect } from '../../src/edits/reruns.ts';
import {
  allowsHookBefore,
  hasCommentBefore,
  insertBefore,
  intoBlock,
  removeStatement,
  topStatement,
} from '../../src/edits/statements.ts';
import { arrowBody, indentAt, movedText, reliesOnNarrowing, styleOf } from '../../src/edits/style.ts';
import { ARRAY_MUTATORS, COLLECTION_MUTATORS, RESERVED_WORDS } from '../../src/libraries/language.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { isOwnStableHandle } from '../../src/model/change/omissions.ts';
import { steadinessOf } from '../../src/model/change/steadiness.ts';
import { kindOf, nameOfFunction } from '../../src/model/react/components.ts';
import { isPureCall } from '../../src/model/react/purity.ts';
import { isProps, readsIn, type Read } from '../../src/model/react/reads.ts';
import { stateRead } from '../../src/model/react/state.ts';
import { runsInRender } from '../../src/model/time/runs.ts';
import { hookCallsIn, isHookCall, roleOf } from '../../src/model/values/api.ts';
import { callsInside, framesWithin, type Frame } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isCallValue, rootOf, valueOf, valueOfBinding, type Value } from '../../src/model/values/values.ts';
import { typeArgumentsOf } from '../../src/syntax/annotations.ts';
import {
  accessOn,
  baseOf,
  consumerOf,
  contains,
  endOf,
  holderOf,
  invocationOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  startOf,
  targetOf,
  unwrap,
  wrapped,
  writeTo,
  type Call,
  type FunctionNode,
  type Name,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { branchesAround, exitsOf } from '../../src/syntax/control-flow.ts';
import type { Binding } from '../../src/syntax/scopes.ts';
import { dottedName, someNode } from '../../src/syntax/search.ts';
import type { Drafts } from './repair-drafts.ts';
import { memoText } from './repair-layout.ts';

/** What an expression needs before it can stand in a memo. */
interface Plan {
  deps: string[];
  /** Statements that go before the memo, and the edits inside the expression that use them. */
  before: string[];
  edits: Edit[];
}

/** Past these, the memo is more to maintain than it saves, and the context is better split. */
const MAX_DEPENDENCIES = 12;
const MAX_MEMOS = 6;

/** Collects the edits that make one value of a component keep its identity. */
export class Memoiser {
  private readonly file: SourceFile;
  private readonly imports: ReactImports;
  private readonly edits: (Edit | undefined)[];
  private readonly hooks = new Map<Frame, Memoiser>();
  private readonly extracted = new Map<Node, boolean>();
  /** What has become of each declaration: `constant` ones have left the component, and `fixed` ones never change. */
  private readonly outcomes = new Map<Binding, 'constant' | 'fixed' | 'memoised' | undefined>();
  private readonly taken = new Map<string, string>();

  constructor(
    private readonly owner: Frame,
    private readonly drafts: Drafts,
  ) {
    this.file = owner.file;
    ({ imports: this.imports, edits: this.edits } = drafts.of(owner));
  }

  /** Whether the expression could be made to keep its identity. */
  keep(expression: Node, type: string | undefined): boolean {
    const bare = unwrap(expression);
    const binding = bare.type === 'Identifier' ? this.file.scopes.bindingOf(bare) : undefined;
    if (binding) return this.stabilise(binding);
    const value = valueOf(bare, this.owner);
    return isFromCustomHook(value)
      ? this.keepInHook(value)
      : cached(this.extracted, bare, () => this.extract(expression, type));
  }

  /** Whether the edit wraps so much that it rewrites the component. */
  get isSweeping(): boolean {
    return this.memoCount > MAX_MEMOS;
  }

  private get memoCount(): number {
    return [...this.hooks.values()].reduce(
      (sum, hook) => sum + hook.memoCount,
      this.outcomes.size + this.extracted.size,
    );
  }

  /** Call once, when all is kept. */
  finish(): void {
    this.edits.push(...this.listingsOfFixed());
    for (const hook of this.hooks.values()) hook.finish();
  }

  /** What a custom hook makes is memoised there. */
  private keepInHook(value: Value): boolean {
    const freshness = freshnessOf(value, this.owner);
    const site = freshness?.defeated ?? freshness?.site;
    if (!site || site.frame === this.owner || kindOf(site.frame) !== 'hook') return false;
    const home = site.frame.file.homeOf(site.frame.unit);
    const returned = exitsOf(home.unit).find((exit) => exit.value && contains(exit.value, site.node))?.value;
    const made = site.node.type === 'FunctionDeclaration' ? site.node.id : (holderOf(site.node) ?? returned);
    return (
      Boolean(made) && cached(this.hooks, home, () => new Memoiser(home, this.drafts)).keep(made as Node, undefined)
    );
  }

  /** Makes a name of the component keep its identity, where it is declared. */
  private stabilise(binding: Binding): boolean {
    if (steadinessOf(valueOfBinding(binding, this.owner), this.owner) !== 'fresh') return true;
    if (!this.outcomes.has(binding)) {
      this.outcomes.set(binding, undefined); // ends recursion
      this.outcomes.set(binding, this.memoise(binding));
    }
    return this.outcomes.get(binding) !== undefined;
  }

  private memoise(binding: Binding): 'constant' | 'fixed' | 'memoised' | undefined {
    const { file, owner } = this;
    const value = valueOfBinding(binding, owner);
    if (isFromCustomHook(value)) return this.keepInHook(value) ? 'memoised' : undefined;
    const declaration = binding.id.parent;
    const statement = topStatement(declaration, owner);
    const uses = file.scopes.referencesTo(binding);
    if (binding.unit !== owner.unit || file.scopes.assignmentsTo(binding).length > 0) return undefined;
    if (!statement || !allowsHookBefore(statement, owner) || uses.some(isChangedInPlace)) return undefined;
    if (drivesAnEffect(value, owner)) return undefined;
    if (declaration.type === 'FunctionDeclaration')
      return declaration === statement ? this.memoiseFunction(declaration, binding, uses) : undefined;

    const init = declaration.type === 'VariableDeclarator' && declaration.parent === statement && declaration.init;
    if (!init) return undefined;
    const bare = unwrap(init);
    if (bare.type === 'Identifier')
      return this.stabilise(file.scopes.bindingOf(bare) as Binding) ? 'memoised' : undefined;
    if (isCall(bare) && roleOf({ node: bare, frame: owner }))
      return this.mendMemo(bare, statement) ? 'memoised' : undefined;
    const plan = this.planFor(init, statement);
    if (!plan) return undefined;
    if (plan.deps.length + plan.before.length === 0 && this.hoist(statement, init)) return 'constant';
    if (plan.before.length > 0) this.edits.push(insertBefore(statement, plan.before, file));
    this.edits.push(
      replace(
        init,
        this.wrap(
          init,
          applyEdits(file.textOf(init), plan.edits, startOf(init)),
          plan,
          undefined,
          indentAt(statement, file),
        ),
      ),
    );
    return plan.deps.length === 0 && isFunction(bare) ? 'fixed' : 'memoised';
  }

  /** `function open() {…}` becomes an arrow in `useCallback`. */
  private memoiseFunction(
    fn: TSESTree.FunctionDeclaration,
    { name }: Binding,
    uses: readonly Name[],
  ): 'fixed' | 'memoised' | undefined {
    const { file } = this;
    const isOverloaded = (fn.parent as TSESTree.BlockStatement).body.some(
      (other) => other.type === 'TSDeclareFunction' && other.id?.name === name,
    );
    const needsFunction =
      fn.generator ||
      fn.typeParameters ||
      someNode(fn, (part) => part.type === 'ThisExpression' || lastName(part) === 'arguments');
    const plan =
      !isOverloaded && !needsFunction && uses.every((use) => startOf(use) > endOf(fn)) && this.planFor(fn, fn);
    if (!plan || !fn.id) return undefined;
    if (plan.before.length > 0) this.edits.push(insertBefore(fn, plan.before, file));
    this.edits.push(
      replace(
        { start: startOf(fn), end: endOf(fn.id) },
        `const ${name} = ${this.imports.nameFor('useCallback')}(${fn.async ? 'async ' : ''}`,
      ),
      insertAt(startOf(fn.body), '=> '),
      ...plan.edits,
      insertAt(endOf(fn), `, ${depsText(plan.deps)})${styleOf(file).semi}`),
    );
    return plan.deps.length === 0 ? 'fixed' : 'memoised';
  }

  /** Plain data that needs nothing of the component goes above it. */
  private hoist(statement: Node, init: Node): boolean {
    const { file, owner } = this;
    const top = file.program.body.find((other) => contains(other, statement));
    const needsLater = file.scopes.referencesIn(init).some((name) => {
      const binding = file.scopes.bindingOf(name);
      return binding && (binding.unit.parent || startOf(binding.id) >= startOf(top ?? statement));
    });
    const name = lastName(holderOf(init) ?? init) ?? '';
    const isTaken = (file.outline.declarations.get(name)?.length ?? 0) > 1 || owner.unit.parent?.parent;
    if (!top || needsLater || isTaken || someNode(init, isFunction) || hasCommentBefore(statement, file)) return false;
    this.edits.push(insertBefore(top, [movedText(statement, '', file), ''], file), removeStatement(statement, file));
    return true;
  }

  private mendMemo(memo: Call, statement: Node): boolean {
    const { file, owner } = this;
    const [callback, list] = memo.arguments;
    if (list) {
      const listed = list.type === 'ArrayExpression' ? list.elements : [null];
      return listed.every((dep) => {
        const binding = dep?.type === 'Identifier' ? file.scopes.bindingOf(dep) : undefined;
        if (binding) return this.stabilise(binding) && this.outcomes.get(binding) !== 'constant';
        return dep && steadinessOf(valueOf(dep, owner), owner) !== 'fresh';
      });
    }
    const plan = callback && this.planFor(callback, statement);
    if (!plan || plan.before.length > 0) return false;
    this.edits.push(insertAt(endOfItem(callback, memo, file), `, ${depsText(plan.deps)}`));
    return true;
  }

  /** Moves an inline value into a variable, at the last place where a hook may be called. */
  private extract(expression: Node, type: string | undefined): boolean {
    const { file, owner } = this;
    const fn = owner.unit.node as FunctionNode;
    const [firstExit] = owner.unit.returns;
    const own = topStatement(expression, owner);
    const statement = own && (allowsHookBefore(own, owner) || !firstExit ? own : topStatement(firstExit, owner));
    // Where it was conditional it will now always be evaluated, so it must be unable to throw or to need narrowing.
    const isConditional = statement !== own || branchesAround(expression).length > 0;
    const plan = (!isConditional || this.isInert(expression)) && this.planFor(expression, statement ?? fn.body);
    if (!plan) return false;

    // `useCart` returns `cart`.
    const subject = kindOf(owner) === 'hook' ? camelCased(nameOfFunction(fn)?.slice('use'.length) ?? '') : '';
    const name = freshName(subject && !RESERVED_WORDS.has(subject) ? subject : 'contextValue', fn);
    const indent = statement ? indentAt(statement, file) : indentAt(fn, file) + styleOf(file).indentUnit;
    const whole = kindOf(owner) === 'hook' ? wrapped(expression) : expression;
    const lines = [
      ...plan.before,
      `const ${name} = ${this.wrap(whole, movedText(whole, indent, file, plan.edits), plan, type, indent)};`,
      '',
    ];
    if (statement) this.edits.push(insertBefore(statement, lines, file), replace(whole, name));
    else this.edits.push(intoBlock(fn, file, (body) => [...lines, `return ${body};`], [replace(whole, name)]));
    return true;
  }

  private isInert(expression: Node): boolean {
    const { file, owner } = this;
    const reads = readsIn({ node: expression, frame: owner });
    const isPlain = ({ node, name }: Read): boolean =>
      !accessOn(name) ||
      accessOn(name)?.optional ||
      file.scopes.unitOf(node) !== owner.unit ||
      (isProps(valueOf(name, owner)) && node === accessOn(name));
    return (
      !reliesOnNarrowing(
        reads.filter(({ value }) => !isPlainFlag(value)),
        { node: expression, frame: owner },
      ) &&
      reads.every(isPlain) &&
      callsInside(expression, owner).length === 0
    );
  }

  private wrap(node: Node, text: string, { deps }: Plan, type: string | undefined, indent: string): string {
    const isCallback = isFunction(node) && !type;
    const hook = this.imports.nameFor(isCallback ? 'useCallback' : 'useMemo') + (type ? `<${type}>` : '');
    return memoText(hook, isCallback ? text : `() => ${arrowBody(text)}`, deps, indent, this.file);
  }

  /** For an expression that is evaluated just before `statement`. Undefined if no memo of it would be right and hold. */
  private planFor(expression: Node, statement: Node): Plan | undefined {
    const { file, owner } = this;
    const isInside = (node: Node): boolean => contains(expression, node);
    const isEager = (node: Node): boolean =>
      runsInRender(file.scopes.unitOf(node), owner) && !isFunction(unwrap(expression));
    if (hookCallsIn(owner).some(({ node }) => isInside(node)) || owner.unit.writes.some(isInside)) return undefined;
    if (file.outline.currents.some((node) => isInside(node) && isEager(node))) return undefined;
    if (
      file.scopes
        .referencesIn(expression)
        .some((name) => isEager(name) && isModuleVariable(valueOf(name, owner.at(name))))
    )
      return undefined;

    if (this.readsWhatItWrites(expression)) return undefined;

    const plan: Plan = { deps: [], before: [], edits: [] };
    const opaque = callsInside(expression, owner)
      .filter((call) => !isPureCall(call))
      .map(({ node }) => node);
    const outside = opaque.filter((node) => !opaque.some((other) => other !== node && contains(other, node)));
    if (!outside.every((node) => this.keepOutside(node, expression, plan))) return undefined;
    const reads = readsIn({ node: expression, frame: owner }).filter(
      ({ name }) => !outside.some((call) => contains(call, name)),
    );
    const isListed = reads.every((read) =>
      this.list(
        read,
        isEager(read.name) && branchesAround(read.name).length <= branchesAround(expression).length,
        statement,
        plan,
      ),
    );
    plan.edits.sort((a, b) => a.start - b.start);
    return isListed && new Set(plan.deps).size <= MAX_DEPENDENCIES ? plan : undefined;
  }

  /**
   * Whether a function's result comes from an object of the module that the component writes to, such as the locale of
   * a translator. Its new identity is all that tells the consumers' own memos of that.
   */
  private readsWhatItWrites(expression: Node): boolean {
    const { file, owner } = this;
    const written = framesWithin(owner).flatMap(({ unit }) =>
      unit.writes.flatMap((write) => {
        const base = baseOf(targetOf(write));
        const binding = base.type === 'Identifier' ? file.scopes.bindingOf(base) : undefined;
        return binding && !binding.unit.parent ? binding : [];
      }),
    );
    const givesResult = (use: Node): boolean => {
      const unit = file.scopes.unitOf(use);
      return unit !== owner.unit && exitsOf(unit).some(({ value }) => value);
    };
    return written.some((binding) =>
      file.scopes.referencesTo(binding).some((use) => contains(expression, use) && givesResult(use)),
    );
  }

  /** A call that may give something else each time is made on every render, and its result is listed. */
  private keepOutside(call: Call, expression: Node, plan: Plan): boolean {
    const property = consumerOf(call);
    const isField = property.type === 'Property' && property.parent === unwrap(expression);
    if (!isField || call.type === 'NewExpression' || steadinessOf(valueOf(call, this.owner), this.owner) === 'fresh')
      return false;
    const key = camelCased(keyOf(property) ?? '') || 'value';
    const isFree =
      !this.file.outline.references.some((other) => other.name === key) &&
      !this.file.outline.declarations.has(key) &&
      !RESERVED_WORDS.has(key);
    const name = isFree ? key : freshName(`${key}Value`, this.owner.unit.node);
    plan.before.push(`const ${name} = ${this.file.textOf(call)};`);
    plan.edits.push(name === keyOf(property) ? replace(property, name) : replace(call, name));
    plan.deps.push(name);
    return true;
  }

  private list(read: Read, isAlwaysRead: boolean, statement: Node, plan: Plan): boolean {
    const { owner } = this;
    const { name, binding } = read;
    const value = valueOf(name, owner);
    if (binding.unit !== owner.unit || isOwnStableHandle(binding, owner)) return true;
    if (!isSetBefore(binding, statement, owner)) return false;
    // Only the new value on each render tells the consumers of a change in place.
    if (rootOf(value) !== value && this.file.scopes.referencesTo(binding).some(isDataChangedInPlace)) return false;

    const full = dependencyPathOf(read);
    const first = accessOn(name);
    // The props and a query's result are new on every render, though their members are not.
    const isCarrier =
      isProps(value) || (isCallValue(value) && isFromCustomHook(value) && freshnessOf(value, owner) !== undefined);
    if (isCarrier && (!first || first.computed))
      return !isProps(value) && this.stabilise(binding) && plan.deps.push(name.name) > 0;
    if (isCarrier && first && full === name) return this.takeOut(first, plan);
    const path = isAlwaysRead ? full : isCarrier && first ? first : name;
    if (path !== name && steadinessOf(valueOf(path, owner), owner) !== 'fresh')
      return plan.deps.push(pathText(path)) > 0;
    if (isCarrier) return this.keepInHook(valueOf(path, owner)) && plan.deps.push(pathText(path)) > 0;
    if (!this.stabilise(binding)) return false;
    if (this.outcomes.get(binding) !== 'constant') plan.deps.push(name.name);
    return true;
  }

  /** For `props.onClose()` React's lint rule asks for all of `props`, so the function is taken out first. */
  private takeOut(method: TSESTree.MemberExpression, plan: Plan): boolean {
    const { owner } = this;
    const key = keyOf(method) ?? '';
    const spelt = dottedName(method);
    if (!invocationOf(method) || steadinessOf(valueOf(method, owner), owner) === 'fresh') return false;
    const name = cached(this.taken, spelt, () => {
      const isFree = !this.file.outline.declarations.has(key) && ![...this.taken.values()].includes(key);
      const local = isFree ? key : freshName(camelCased(spelt), owner.unit.node);
      plan.before.push(`const { ${local === key ? key : `${key}: ${local}`} } = ${dottedName(method.object)};`);
      return local;
    });
    plan.edits.push(replace(method, name));
    return plan.deps.push(name) > 0;
  }

  /** React's lint rule lets a plain function that holds nothing go unlisted, but not a memoised one. */
  private listingsOfFixed(): (Edit | undefined)[] {
    const { file, owner } = this;
    const fixed = [...this.outcomes].filter(([, outcome]) => outcome === 'fixed').map(([binding]) => binding);
    return hookCallsIn(owner).flatMap((hook) => {
      const deps = hook.node.arguments.at(-1);
      if (deps?.type !== 'ArrayExpression' || hook.node.arguments.length < 2) return [];
      const missing = fixed.filter((binding) => {
        const uses = file.scopes.referencesTo(binding);
        return uses.some((use) => contains(hook.node, use)) && !uses.some((use) => contains(deps, use));
      });
      if (missing.length === 0) return [];
      const isInTime = missing.every((binding) => isSetBefore(binding, hook.node, owner));
      return isInTime ? addItem(deps, deps.elements, missing.map(({ name }) => name).join(', '), file) : undefined;
    });
  }
}

const isModuleVariable = (value: Value): boolean => value.kind === 'variable' && !value.binding.unit.parent;

const isDataChangedInPlace = (use: Node): boolean =>
  isChangedInPlace(use) && lastName(accessOn(use) ?? use) !== 'current';

function isChangedInPlace(use: Node): boolean {
  const access = accessOn(use);
  return (
    access !== undefined &&
    (writeTo(access) !== undefined ||
      ARRAY_MUTATORS.has(keyOf(access)) ||
      COLLECTION_MUTATORS.has(keyOf(access)) ||
      isChangedInPlace(access))
  );
}

/** State that starts as a boolean and has no other type, so a condition tells TypeScript nothing of use about it. */
function isPlainFlag(value: Value): boolean {
  const state = stateRead(value);
  const initial = state && argumentOf(state, 0);
  return (
    initial?.kind === 'constant' &&
    typeof initial.constant === 'boolean' &&
    typeArgumentsOf(state?.node as Node).every(({ type }) => type === 'TSBooleanKeyword')
  );
}

function isFromCustomHook(value: Value): boolean {
  const root = rootOf(value);
  return isCallValue(root) && isHookCall(root) && !roleOf(root);
}
