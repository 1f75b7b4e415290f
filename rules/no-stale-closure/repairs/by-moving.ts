import { repair, replace, type Repair } from '../../../src/edits/edits.ts';
import { addItem } from '../../../src/edits/lists.ts';
import { freshName, handlerName, replaceName } from '../../../src/edits/names.ts';
import { ReactImports } from '../../../src/edits/react-imports.ts';
import {
  allowsHookBefore,
  hasCommentBefore,
  insertBefore,
  removeStatement,
  topStatement,
} from '../../../src/edits/statements.ts';
import { indentAt, movedText, needsContextualType, reliesOnNarrowing, styleOf } from '../../../src/edits/style.ts';
import { nameOfFunction } from '../../../src/model/react/components.ts';
import { readsIn } from '../../../src/model/react/reads.ts';
import { usesOfName } from '../../../src/model/values/flow.ts';
import { subscriptionAt } from '../../../src/model/values/subscriptions.ts';
import { isFunctionValue, type Expression, type Value } from '../../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  isCall,
  lastName,
  unwrap,
  type FunctionNode,
  type Name,
  type Node,
} from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import type { StaleRead } from '../stale-reads.ts';
import { eventHookFor, forwarderOf, latestHookIn, refLines, wrapperNameFor } from './latest-hooks.ts';

/** Moves a callback out of its effect: into an Effect Event, or with `orRef` into a function that a ref follows. */
export function moveOut(stale: StaleRead, orRef: boolean): Repair | undefined {
  const { owner, effect, callback, noun, node, frame } = stale.kept;
  const { file } = owner;
  const fn = callback.value;
  const statement = effect && topStatement(effect.call.node, owner);
  // A cleanup that is moved out would see the values of the next run.
  if (!statement || noun === 'cleanup' || !isMovable(fn, statement, stale)) return undefined;
  const imports = new ReactImports(owner);
  const hook = eventHookFor(stale, imports) ?? latestHookIn(owner, 'callback');
  if (!hook && !orRef) return undefined;

  const holder = fn.node.type === 'FunctionDeclaration' ? fn.node : consumerOf(fn.node);
  const declaration =
    unwrap(callback.node) === fn.node ? undefined : holder.type === 'VariableDeclarator' ? holder.parent : holder;
  const ownName = declaration && nameOfFunction(fn.node);
  const isSimple =
    holder === fn.node ||
    (declaration?.type === 'VariableDeclaration' &&
      declaration.declarations.length === 1 &&
      !declaration.declarations[0].id.typeAnnotation);
  if (declaration && (!ownName || !isSimple || hasCommentBefore(declaration, file))) return undefined;
  if (
    someNode(
      owner.unit.node,
      (other) => ownName !== undefined && lastName(other) === ownName && !contains(statement, other),
    )
  )
    return undefined;

  const event = isCall(node) ? subscriptionAt({ node, frame })?.event : undefined;
  const name = ownName ?? freshName(handlerName('on', event, noun === 'interval' ? 'Tick' : 'Event'), owner.unit.node);
  const text = movedText(fn.node, indentAt(statement, file), file);
  if (hook) {
    const listed = hook === latestHookIn(owner, 'callback') && stale.renewal.deps.array?.node;
    return repair(`Move the callback into \`${hook}\``, [
      insertBefore(statement, [`const ${name} = ${hook}(${text});`, ''], file),
      declaration ? removeStatement(declaration, file) : replace(fn.node, name),
      listed ? addItem(listed, listed.elements, name, file) : [],
      imports.edits(),
    ]);
  }
  const ref = freshName(`${name}Ref`, owner.unit.node);
  const forwarder = forwarderOf(`${ref}.current`, name, fn.node, owner);
  const listener = wrapperNameFor(stale, name);
  const id = holder.type === 'VariableDeclarator' ? holder.id : fn.node.id;
  const uses = declaration && id ? usesOfName(id, file).filter((use) => !contains(fn.node, use)) : [];
  return repair('Store the latest callback in a ref, and call it from there', [
    insertBefore(
      statement,
      [
        fn.node === holder ? text : `const ${name} = ${text};`,
        ...refLines([{ name: ref, value: name }], owner, imports),
        '',
      ],
      file,
    ),
    declaration
      ? replace(declaration, `const ${listener} = ${forwarder}${styleOf(file).semi}`)
      : replace(fn.node, forwarder),
    ...uses.map((use) => replaceName(use as Name, listener)),
    imports.edits(),
  ]);
}

function isMovable(
  fn: Value,
  statement: Node,
  { kept: { owner, effect }, renewal }: StaleRead,
): fn is Expression<FunctionNode> {
  if (!isFunctionValue(fn) || fn.frame.outer !== owner || renewal.hook.node !== effect?.call.node) return false;
  const reads = readsIn(fn);
  return (
    allowsHookBefore(statement, owner) &&
    contains(statement, fn.node) &&
    !needsContextualType(fn.node, owner.file) &&
    !owner.file.scopes
      .referencesIn(fn.node)
      .some((name) => owner.file.scopes.bindingOf(name)?.unit === fn.frame.unit) &&
    !reliesOnNarrowing(reads, fn)
  );
}
