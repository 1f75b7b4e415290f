import { insertAt, repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { capitalised, freshName } from '../../src/edits/names.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import { mayHoldComment } from '../../src/edits/statements.ts';
import { operandText } from '../../src/edits/style.ts';
import { EFFECT_HOOK_NAME } from '../../src/libraries/conventions.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { runsInRender } from '../../src/model/time/runs.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { functionsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { typeArgumentsOf } from '../../src/syntax/annotations.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  contains,
  endOf,
  holderOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  startOf,
  writeTo,
  type Write,
} from '../../src/syntax/ast.ts';
import type { Binding } from '../../src/syntax/scopes.ts';
import { someNode } from '../../src/syntax/search.ts';
import type { RenderAccess } from './render-access.ts';

/** Turns a ref into state, if render alone reads it and it is only written or attached otherwise. */
export function stateRepair({ ref, owner }: RenderAccess): Repair | undefined {
  const { file } = owner;
  const id = isRefHook(ref) && ref.frame === owner ? holderOf(ref.node) : undefined;
  if (!isRefHook(ref) || id?.type !== 'Identifier' || id.typeAnnotation || id.parent.type !== 'VariableDeclarator')
    return undefined;
  const base = id.name.endsWith('Ref') ? id.name.slice(0, -'Ref'.length) : id.name === 'ref' ? 'element' : id.name;
  const name = base === id.name ? base : freshName(base, owner.unit.node);
  const setter = freshName(`set${capitalised(name)}`, owner.unit.node);
  const [initial] = ref.node.arguments;
  if (initial && functionsOf(valueOf(initial, owner)).length > 0) return undefined;

  const uses = file.scopes.referencesTo(file.scopes.bindingNamedBy(id) as Binding);
  const writes = uses.flatMap((use) => writeTo(accessOn(use) ?? use) ?? []);
  const edits = uses.map((use) => {
    const access = accessOn(use);
    const consumer = consumerOf(use);
    if (consumer.type === 'JSXAttribute')
      return consumer.name.name === 'ref' && isHostTag(consumer.parent.name) && writes.length === 0
        ? replace(use, setter)
        : undefined;
    if (!access || keyOf(access) !== 'current') return undefined;
    const unit = file.scopes.unitOf(use);
    const write = writeTo(access);
    if (write) return runsInRender(unit, owner) ? undefined : setterCall(write, setter, file);
    // A memo would have to list the new state.
    const isPlainRender =
      runsInRender(unit, owner) &&
      (unit === owner.unit || !hookCallsIn(owner).some((hook) => contains(hook.node, use)));
    return isPlainRender && !writeTo(accessOn(access) ?? access) ? replace(access, name) : undefined;
  });
  const [type] = typeArgumentsOf(ref.node);
  const needsNull =
    type &&
    initial?.type === 'Literal' &&
    initial.value === null &&
    !someNode(type, (part) => part.type === 'TSNullKeyword');
  return repair(`Keep it in state, as \`${name}\``, [
    replace(id, `[${name}, ${setter}]`),
    swapCallee(ref, 'useState'),
    needsNull ? insertAt(endOf(type), ' | null') : [],
    ...edits,
  ]);
}

function setterCall(write: Write, setter: string, file: SourceFile): Edit | undefined {
  const consumer = consumerOf(write);
  if (write.type === 'UnaryExpression' || (consumer.type !== 'ExpressionStatement' && !isFunction(consumer)))
    return undefined;
  // An effect that sets state as it runs is flagged by React's own lint rule, and costs a render.
  const { node } = file.scopes.unitOf(write);
  if (EFFECT_HOOK_NAME.test(lastName(callReceiving(node)?.callee ?? node) ?? '')) return undefined;
  if (write.type === 'UpdateExpression')
    return replace(write, `${setter}((previous) => previous ${write.operator.charAt(0)} 1)`);
  if (
    mayHoldComment({ start: startOf(write), end: startOf(write.right) }, file) ||
    functionsOf(valueOf(write.right, file.frameAt(write))).length > 0
  )
    return undefined;
  const given =
    write.operator === '='
      ? file.textOf(write.right)
      : `(previous) => previous ${write.operator.slice(0, -1)} ${write.right.type === 'Literal' ? file.textOf(write.right) : operandText(write.right, file)}`;
  return write.operator === '=' || !someNode(write.right, isCall) ? replace(write, `${setter}(${given})`) : undefined;
}
