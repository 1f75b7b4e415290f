import { words } from '../collections.ts';
import { FileError } from '../errors.ts';
import {
  isHookName,
  keyOf,
  lastName,
  spanOf,
  startOf,
  typeOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Name,
  type Node,
  type Span,
  type TSESTree,
  type Write,
} from './ast.ts';
import type { Binding } from './scopes.ts';

export const MAX_NESTING = 1000;

/** Nobody reads a chain of `else if` as nesting, but each link takes some of the stack. */
export const ELSE_IFS_IN_A_LEVEL = 2;

export class NestingError extends FileError {
  constructor() {
    super(`The code is nested more than ${MAX_NESTING} levels deep`);
  }
}

/** A function or the module's top level, with the nodes that belong to it and not to a function inside it. */
export class Unit {
  readonly children: Unit[] = [];
  /** In the order of evaluation. */
  readonly calls: Call[] = [];
  readonly writes: Write[] = [];
  readonly returns: TSESTree.ReturnStatement[] = [];
  readonly elements: TSESTree.JSXOpeningElement[] = [];
  /** The calls that are spelt like hooks. */
  readonly hookCalls: TSESTree.CallExpression[] = [];
  readonly awaits: TSESTree.AwaitExpression[] = [];

  constructor(
    readonly node: FunctionNode | TSESTree.Program,
    readonly parent: Unit | undefined,
  ) {}
}

type PatternRole = Binding['kind'] | 'var' | 'assignment';

const EVERYWHERE: Span = { start: -1, end: 2 ** 30 - 1 };

/** What one walk over a file collects. Everything else is worked out on demand. */
export class Outline {
  readonly top: Unit;
  readonly units = new Map<Node, Unit>();
  /** Names that are read or written, in source order. Declarations and types are left out. */
  readonly references: Name[] = [];
  /** Every `x.current` and `{ current } = x`. */
  readonly currents: (TSESTree.MemberExpression | TSESTree.Property)[] = [];
  /** Every `import(…)` and `require(…)`. */
  readonly loads: (TSESTree.ImportExpression | Call)[] = [];
  /** By name, and for one name by where its scope starts. */
  readonly declarations = new Map<string, Binding[]>();
  readonly assignedNames = new Set<string>();
  /** Local names given to hooks, such as `effect` in `import { useEffect as effect }`. */
  readonly hookAliases = new Set<string>();
  private blockScope: Span = EVERYWHERE;
  private functionScope: Span = EVERYWHERE;
  private unit: Unit;
  private depth = 0;
  private inOrder = true;
  private lastStart = 0;

  constructor(program: TSESTree.Program) {
    this.top = this.unit = new Unit(program, undefined);
    this.units.set(program, this.top);
    this.visitAll(program.body, program);
    if (this.hookAliases.size > 0) this.addAliasedHookCalls();
    // Parsers differ in the order of a node's keys.
    if (!this.inOrder) this.references.sort((a, b) => startOf(a) - startOf(b));
  }

  private visitAll(nodes: readonly (Node | null)[], parent: Node): void {
    // Most of a run is over before V8 optimises this, and until then `for…of` costs several times as much.
    for (let index = 0; index < nodes.length; index++) this.visit(nodes[index], parent);
  }

  private visit(node: Node | null | undefined, parent: Node): void {
    if (!node) return;
    const { type } = node;
    if (type === 'JSXText') return;
    node.parent = parent;
    if (type === 'Identifier') return this.addReference(node);
    if (type === 'Literal') return;
    const step =
      type === 'IfStatement' && (parent as TSESTree.IfStatement).alternate === node ? 1 : ELSE_IFS_IN_A_LEVEL;
    if ((this.depth += step) > MAX_NESTING * ELSE_IFS_IN_A_LEVEL) throw new NestingError();
    this.visitChildren(node);
    this.depth -= step;
  }

  private visitChildren(node: Node): void {
    switch (node.type) {
      case 'MemberExpression':
        this.visit(node.object, node);
        if (node.computed) this.visit(node.property, node);
        if ((node.computed ? keyOf(node) : node.property.name) === 'current') this.currents.push(node);
        return;
      case 'CallExpression':
      case 'NewExpression':
        this.visit(node.callee, node);
        this.visitAll(node.arguments, node);
        this.unit.calls.push(node);
        if (node.type === 'CallExpression') this.noteCall(node);
        return;
      case 'ImportExpression':
        this.loads.push(node);
        return this.visit(node.source, node);
      case 'Property':
        if (node.computed) this.visit(node.key, node);
        return this.visit(node.value, node);
      case 'ObjectExpression':
        return this.visitAll(node.properties, node);
      case 'JSXAttribute':
        return this.visit(node.value, node);
      case 'ExpressionStatement':
      case 'JSXExpressionContainer':
      case 'ChainExpression':
      case 'TSAsExpression':
      case 'TSNonNullExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
      case 'TSInstantiationExpression':
        return this.visit(node.expression, node);

      case 'VariableDeclaration':
        return this.visitAll(node.declarations, node);
      case 'VariableDeclarator':
        this.visitPattern(
          node.id,
          node,
          node.parent.kind === 'var' ? 'var' : node.parent.kind === 'let' ? 'let' : 'const',
        );
        if (node.init?.type === 'Identifier' || node.init?.type === 'MemberExpression')
          this.noteAlias(lastName(node.init), node.id);
        return this.visit(node.init, node);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.visitFunction(node);
      case 'JSXElement':
        this.visit(node.openingElement, node);
        return this.visitAll(node.children, node);
      case 'JSXOpeningElement':
        this.unit.elements.push(node);
        if (node.name.type !== 'JSXIdentifier' || !/^[a-z]/.test(node.name.name)) this.visit(node.name, node);
        return this.visitAll(node.attributes, node);
      case 'JSXIdentifier':
        return this.addReference(node);
      case 'JSXMemberExpression':
        return this.visit(node.object, node);
      case 'ReturnStatement':
        this.unit.returns.push(node);
        return this.visit(node.argument, node);
      case 'BinaryExpression':
      case 'LogicalExpression':
        this.visit(node.left, node);
        return this.visit(node.right, node);
      case 'IfStatement':
      case 'ConditionalExpression':
        this.visit(node.test, node);
        this.visit(node.consequent, node);
        return this.visit(node.alternate, node);
      case 'SpreadElement':
      case 'JSXSpreadAttribute':
        return this.visit(node.argument, node);
      case 'JSXFragment':
        return this.visitAll(node.children, node);
      case 'ArrayExpression':
        return this.visitAll(node.elements, node);
      case 'TemplateLiteral':
        return this.visitAll(node.expressions, node);
      case 'ImportDeclaration':
        for (const specifier of node.specifiers) {
          specifier.parent = node;
          this.visitPattern(specifier.local, specifier, 'import');
          if (specifier.type === 'ImportSpecifier') this.noteAlias(lastName(specifier.imported), specifier.local);
        }
        return;
      case 'AssignmentExpression':
        this.visitPattern(node.left, node, 'assignment');
        this.visit(node.right, node);
        this.unit.writes.push(node);
        return;
      case 'UpdateExpression':
        this.unit.writes.push(node);
        return this.visitPattern(node.argument, node, 'assignment');
      case 'UnaryExpression':
        if (node.operator === 'delete') this.unit.writes.push(node);
        return this.visit(node.argument, node);
      case 'AwaitExpression':
        this.visit(node.argument, node);
        this.unit.awaits.push(node);
        return;
      case 'SwitchCase':
        this.visit(node.test, node);
        return this.visitAll(node.consequent, node);
      case 'BlockStatement':
      case 'CatchClause':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'SwitchStatement':
      case 'StaticBlock':
      case 'TSModuleBlock':
        return this.visitScope(node);
      case 'MethodDefinition':
      case 'PropertyDefinition':
        if (node.computed) this.visit(node.key, node);
        return this.visit(node.value, node);
      case 'ExportSpecifier':
        return this.visit(node.local, node);
      default:
        return this.visitOther(node);
    }
  }

  private visitOther(node: Node): void {
    const type = typeOf(node);
    if (type === 'ComponentDeclaration' || type === 'HookDeclaration') return this.visitFunction(node as FunctionNode);
    const { id } = node as { id?: Node | null };
    if (id && NAMED_DECLARATION.has(type)) this.visitPattern(id, node, 'declaration');
    if (NO_RUN_TIME_READS.test(type)) return;
    const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
    for (const key in fields) {
      const child = fields[key];
      if (!child || !CHILD_KEYS.has(key)) continue;
      if (Array.isArray(child)) this.visitAll(child, node);
      else if (typeof child === 'object') this.visit(child, node);
    }
  }

  private visitScope(node: Node): void {
    const outer = this.blockScope;
    this.blockScope = spanOf(node);
    if (node.type === 'CatchClause' && node.param) this.visitPattern(node.param, node, 'let');
    if (node.type === 'BlockStatement') this.visitAll(node.body, node);
    else this.visitOther(node);
    this.blockScope = outer;
  }

  private visitFunction(node: FunctionNode): void {
    const { unit, blockScope, functionScope } = this;
    const isExpression = node.type === 'FunctionExpression';
    if (node.id && !isExpression) this.visitPattern(node.id, node, 'declaration');
    this.unit = new Unit(node, unit);
    this.blockScope = this.functionScope = spanOf(node);
    unit.children.push(this.unit);
    this.units.set(node, this.unit);
    if (node.id && isExpression) this.visitPattern(node.id, node, 'declaration');
    for (const parameter of node.params) this.visitPattern(parameter, node, 'parameter');
    this.visit(node.body, node);
    this.unit = unit;
    this.blockScope = blockScope;
    this.functionScope = functionScope;
  }

  private visitPattern(node: Node, parent: Node, role: PatternRole): void {
    node.parent = parent;
    switch (node.type) {
      case 'Identifier':
        if (role !== 'assignment') return this.declare(node, role);
        this.assignedNames.add(node.name);
        return this.addReference(node);
      case 'ObjectPattern':
        for (const property of node.properties) this.visitPattern(property, node, role);
        return;
      case 'Property':
        if (node.computed) this.visit(node.key, node);
        if (keyOf(node) === 'current') this.currents.push(node);
        if (!node.shorthand) this.noteAlias(keyOf(node), node.value);
        return this.visitPattern(node.value, node, role);
      case 'ArrayPattern':
        for (const element of node.elements) if (element) this.visitPattern(element, node, role);
        return;
      case 'AssignmentPattern':
        this.visitPattern(node.left, node, role);
        return this.visit(node.right, node);
      case 'RestElement':
        return this.visitPattern(node.argument, node, role);
      case 'TSParameterProperty':
        return this.visitPattern(node.parameter, node, role);
      default: {
        if (isComponentParameter(node)) return this.visitPattern(node.local, node, role);
        const bare = unwrap(node);
        if (bare.type === 'Identifier') this.assignedNames.add(bare.name);
        return this.visit(node, parent);
      }
    }
  }

  private declare(id: TSESTree.Identifier, role: Exclude<PatternRole, 'assignment'>): void {
    const scope = role === 'var' ? this.functionScope : this.blockScope;
    const binding: Binding = { name: id.name, id, kind: role === 'var' ? 'let' : role, unit: this.unit, scope };
    const others = this.declarations.get(id.name);
    if (!others) return void this.declarations.set(id.name, [binding]);
    let place = others.length;
    while (place > 0 && (others[place - 1] as Binding).scope.start > scope.start) place--;
    others.splice(place, 0, binding);
  }

  private noteCall(call: TSESTree.CallExpression): void {
    const name = lastName(call.callee);
    if (isHookName(name)) this.unit.hookCalls.push(call);
    else if (name === 'require') this.loads.push(call);
  }

  private addAliasedHookCalls(): void {
    for (const { calls, hookCalls } of this.units.values()) {
      for (const call of calls) {
        if (call.type === 'CallExpression' && this.hookAliases.has(lastName(call.callee) ?? '')) hookCalls.push(call);
      }
    }
  }

  private addReference(node: Name): void {
    const start = startOf(node);
    if (start < this.lastStart) this.inOrder = false;
    this.lastStart = start;
    this.references.push(node);
  }

  private noteAlias(original: string | undefined, local: Node): void {
    if (isHookName(original) && local.type === 'Identifier' && !isHookName(local.name))
      this.hookAliases.add(local.name);
  }
}

/** A parameter of Flow's `component` syntax: one named prop. */
export interface ComponentParameter {
  name: TSESTree.Identifier | TSESTree.StringLiteral;
  local: Node;
}

export const isComponentParameter = (node: Node): node is Node & ComponentParameter =>
  typeOf(node) === 'ComponentParameter';

const NAMED_DECLARATION = words('ClassDeclaration EnumDeclaration TSEnumDeclaration TSImportEqualsDeclaration');

const NO_RUN_TIME_READS =
  /^(?:TS(?!Module|ExportAssignment)|Declare|TypeAlias|OpaqueType|InterfaceDeclaration|EnumDeclaration|MetaProperty)/;

/** The keys under which the remaining node types keep code that runs. */
const CHILD_KEYS =
  words(`argument block body cases children declaration discriminant expression expressions finalizer handler init left
   object quasi right source specifiers superClass tag test update value`);
