import { insertAt, repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import { allowsHookBefore, endOfItem, insertBefore, intoBlock, topStatement } from '../../src/edits/statements.ts';
import { arrowBody, freshName, indentAt, movedText, styleOf } from '../../src/edits/style.ts';
import { ARRAY_MUTATORS, COLLECTION_MUTATORS } from '../../src/libraries/language.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { kindOf } from '../../src/model/react/components.ts';
import type { Prop } from '../../src/model/react/elements.ts';
import { isProps, readsIn, type Read } from '../../src/model/react/reads.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { isState, stateSetBy } from '../../src/model/react/state.ts';
import { hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { isCallValue, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  accessOn,
  contains,
  endOf,
  isCall,
  isFunction,
  isOfType,
  keyOf,
  startOf,
  unwrap,
  wrapped,
  writeTo,
  type Call,
  type FunctionNode,
  type Name,
  type Node,
} from '../../src/syntax/ast.ts';
import { branchesAround, guardsOf } from '../../src/syntax/control-flow.ts';
import { someNode } from '../../src/syntax/search.ts';
import type { UnstableValue } from './unstable-values.ts';

/** Wraps a context value in `useMemo`, and whatever it depends on that would defeat the memo. */
export function contextValueRepair({ owner, prop, freshness }: UnstableValue): Repair | undefined {
  if (prop.frame !== owner || owner.unit.node.parent?.type === 'MethodDefinition') return undefined;

  const { site } = freshness;
  // The literal that a custom hook of this file returns is best memoised there.
  const hook =
    site.frame.file === owner.file && site.frame !== owner && kindOf(site.frame) === 'hook'
      ? owner.file.homeOf(site.frame.unit)
      : undefined;
  if (hook) return new Memoiser(hook).repairOf(site.node, undefined);
  return new Memoiser(owner).repairOf(prop.given, typeOfProp(prop));
}

/** The type that the value had from its place, which it needs spelt out if it has callbacks, literals or tuples. */
function typeOfProp({ tag, name, given, frame: { file } }: Prop): string | undefined {
  const { isTypeScript, quote: mark } = styleOf(file);
  if (
    !isTypeScript ||
    !someNode(
      given,
      (node) => isFunction(node) || isCall(node) || isOfType(node, 'Literal', 'TemplateLiteral', 'ArrayExpression'),
    )
  )
    return undefined;
  if (tag.type === 'JSXMemberExpression' && tag.property.name === 'Provider')
    return `React.ContextType<typeof ${file.textOf(tag.object)}>`;
  return `React.ComponentProps<typeof ${file.textOf(tag)}>[${mark}${name}${mark}]`;
}

class Memoiser {
  private readonly file: SourceFile;
  private readonly imports: ReactImports;
  private readonly edits: (Edit | undefined)[] = [];
  private readonly handled = new Set<Node>();

  constructor(private readonly owner: Frame) {
    this.file = owner.file;
    this.imports = new ReactImports(owner);
  }

  repairOf(expression: Node, type: string | undefined): Repair | undefined {
    const bare = unwrap(expression);
    const isDone = bare.type === 'Identifier' ? this.stabilise(bare) : this.extract(expression, type);
    return isDone ? repair('Memoise the value', [...this.edits, this.imports.edits()]) : undefined;
  }

  /** Makes a name of the component keep its identity, where it is declared. */
  private stabilise(name: Name): boolean {
    const { file, owner } = this;
    if (!freshnessOf(valueOf(name, owner), owner)) return true;
    const binding = file.scopes.bindingOf(name);
    const declaration = binding?.id.parent;
    if (!binding || !declaration || binding.unit !== owner.unit || file.scopes.assignmentsTo(binding).length > 0)
      return false;
    if (this.handled.has(declaration)) return true;
    this.handled.add(declaration);
    const statement = topStatement(declaration, owner);
    const uses = file.scopes.referencesTo(binding);
    if (!statement || !allowsHookBefore(statement, owner) || uses.some(isChangedInPlace)) return false;

    if (declaration.type === 'FunctionDeclaration') {
      const deps =
        declaration === statement &&
        uses.every((use) => startOf(use) > endOf(statement)) &&
        this.depsOf(declaration, statement);
      if (!deps) return false;
      const opening = `const ${binding.name} = ${this.imports.nameFor('useCallback')}(`;
      this.edits.push(
        insertAt(startOf(statement), opening),
        insertAt(endOf(statement), `, ${deps})${styleOf(file).semi}`),
      );
      return true;
    }
    const init = declaration.type === 'VariableDeclarator' && declaration.parent === statement && declaration.init;
    if (!init) return false;
    const bare = unwrap(init);
    if (bare.type === 'Identifier') return this.stabilise(bare);
    if (isCall(bare) && ['memo', 'callback'].includes(roleOf({ node: bare, frame: owner }) ?? ''))
      return this.mendMemo(bare, statement);
    const deps = this.depsOf(init, statement);
    if (deps) this.edits.push(replace(init, this.wrap(init, file.textOf(init), deps, undefined)));
    return deps !== undefined;
  }

  private mendMemo(memo: Call, statement: Node): boolean {
    const [callback, list] = memo.arguments;
    if (list) {
      const names = list.type === 'ArrayExpression' ? list.elements : [null];
      return names.every(
        (dep) =>
          dep && (dep.type === 'Identifier' ? this.stabilise(dep) : !freshnessOf(valueOf(dep, this.owner), this.owner)),
      );
    }
    const deps = callback && this.depsOf(callback, statement);
    if (deps) this.edits.push(insertAt(endOfItem(callback, memo, this.file), `, ${deps}`));
    return deps !== undefined;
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
    if (isConditional && !this.isInert(expression)) return false;
    const deps = this.depsOf(expression, statement ?? fn.body);
    if (!deps) return false;

    const name = freshName(kindOf(owner) === 'hook' ? 'result' : 'contextValue', fn);
    const indent = statement ? indentAt(statement, file) : indentAt(fn, file) + styleOf(file).indentUnit;
    const whole = kindOf(owner) === 'hook' ? wrapped(expression) : expression;
    const line = `const ${name} = ${this.wrap(whole, movedText(whole, indent, file), deps, type)};`;
    if (statement) this.edits.push(insertBefore(statement, [line], file), replace(whole, name));
    else this.edits.push(intoBlock(fn, file, (body) => [line, `return ${body};`], [replace(whole, name)]));
    return true;
  }

  private isInert(expression: Node): boolean {
    const { file, owner } = this;
    const tested = guardsOf(expression, owner.unit).flatMap(({ test }) => readsIn({ node: test, frame: owner }));
    const reads = readsIn({ node: expression, frame: owner });
    if (styleOf(file).isTypeScript && reads.some(({ binding }) => tested.some((other) => other.binding === binding)))
      return false;
    const isPlain = ({ node, name }: Read): boolean =>
      !accessOn(name) ||
      file.scopes.unitOf(node) !== owner.unit ||
      (isProps(valueOf(name, owner)) && node === accessOn(name));
    return reads.every(isPlain) && !owner.unit.calls.some((call) => contains(expression, call));
  }

  private wrap(node: Node, text: string, deps: string, type: string | undefined): string {
    const typed = type ? `<${type}>` : '';
    if (isFunction(node) && !type) return `${this.imports.nameFor('useCallback')}(${text}, ${deps})`;
    return `${this.imports.nameFor('useMemo')}${typed}(() => ${arrowBody(text)}, ${deps})`;
  }

  /** The deps array for an expression that is evaluated just before `statement`. Undefined if there is no right one. */
  private depsOf(expression: Node, statement: Node): string | undefined {
    const { file, owner } = this;
    const isInside = (node: Node): boolean => contains(expression, node);
    if (hookCallsIn(owner).some(({ node }) => isInside(node)) || owner.unit.writes.some(isInside)) return undefined;
    if (file.outline.currents.some((node) => isInside(node) && file.scopes.unitOf(node) === owner.unit))
      return undefined;

    const deps = new Set<string>();
    for (const { name, binding } of readsIn({ node: expression, frame: owner })) {
      const value = valueOf(name, owner);
      if (binding.unit !== owner.unit || isOwnStableHandle(value, owner)) continue;
      const isSetLater = file.scopes
        .assignmentsTo(binding)
        .some((write) => startOf(write) > startOf(statement) || file.scopes.unitOf(write) !== owner.unit);
      if (isSetLater || (binding.kind !== 'declaration' && startOf(binding.id) > startOf(statement))) return undefined;
      const prop = isProps(value) ? accessOn(name) : undefined;
      if (isProps(value) && (!prop || prop.computed)) return undefined;
      if (!prop && !this.stabilise(name)) return undefined;
      deps.add(prop ? file.textOf(prop) : name.name);
    }
    return `[${[...deps].join(', ')}]`;
  }
}

/** Setters and refs, which React's own lint rule also leaves out of deps. */
function isOwnStableHandle(value: Value, owner: Frame): boolean {
  const root = rootOf(value);
  return (
    isCallValue(root) &&
    root.frame === owner &&
    (isRefHook(value) || (isState(root) && stateSetBy(value) !== undefined))
  );
}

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
