import { withoutCycles } from '../../src/collections.ts';
import { insertAt, repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { NewNames, capitalised } from '../../src/edits/names.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import { mayHoldComment } from '../../src/edits/statements.ts';
import { operandText } from '../../src/edits/style.ts';
import { EFFECT_HOOK_NAME } from '../../src/libraries/conventions.ts';
import { freshnessOf } from '../../src/model/change/identity.ts';
import { bodiesOf, effectsOf, type Effect } from '../../src/model/react/effects.ts';
import { isHostTag } from '../../src/model/react/elements.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { localCallersOf } from '../../src/model/time/callers.ts';
import { allRuns, runsInRender, timingOf, type Run } from '../../src/model/time/runs.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { Frame } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../../src/model/values/origins.ts';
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
  type Name,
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
  const names = new NewNames(owner.unit.node);
  const name = base === id.name ? base : names.take(base, `${base}Value`);
  const setter = names.take(`set${capitalised(name)}`, `update${capitalised(name)}`);
  const [initial] = ref.node.arguments;
  if (initial && functionsOf(valueOf(initial, owner)).length > 0) return undefined;

  const uses = file.scopes.referencesTo(file.scopes.bindingNamedBy(id) as Binding);
  const writes = uses.flatMap((use) => writeTo(accessOn(use) ?? use) ?? []);
  if (rendersCostWork(owner) || writes.some((write) => isEffectsOwn(write, owner))) return undefined;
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
      runsOnlyInRender(owner.at(use), owner) &&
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

/** State lags behind its setter, so a function that a handler calls too would read the old value there. */
const runsOnlyInRender: (frame: Frame, owner: Frame) => boolean = withoutCycles(
  false,
  (frame: Frame, owner: Frame) =>
    frame.unit === owner.unit ||
    (runsInRender(frame.unit, owner) &&
      (localCallersOf(frame)?.every((call) => runsOnlyInRender(call.frame, owner)) ?? false)),
);

const effectsIn = (owner: Frame): Effect[] => effectsOf(owner.file).filter((effect) => effect.owner === owner);

/** Whether each further render makes an effect call something again. */
const rendersCostWork = (owner: Frame): boolean =>
  effectsIn(owner).some(
    (effect) =>
      (effect.deps.kind !== 'list' || effect.deps.values.some((dep) => freshnessOf(dep, owner))) &&
      bodiesOf(effect).some(({ unit }) => unit.calls.length > 0),
  );

/**
 * Whether an effect writes the ref in a way that state cannot stand in for: as it runs, in its cleanup, or to remember
 * a value of this render. A render that followed that at once would find the previous value equal to the present one.
 */
function isEffectsOwn(write: Write, owner: Frame): boolean {
  const frame = owner.at(write);
  const remembers =
    write.type === 'AssignmentExpression' &&
    write.operator === '=' &&
    readsIn({ node: write.right, frame }).some(({ binding }) => binding.unit === owner.unit) &&
    owner.file.scopes.referencesIn(write.right).every((name) => !isParameterOf(name, frame));
  const writingRuns = (start: Frame): Run[] => allRuns(start).filter((run) => run.frame.unit === frame.unit);
  return effectsIn(owner)
    .flatMap(bodiesOf)
    .some(
      (body) =>
        writingRuns(body).some((run) => remembers || timingOf({ node: write, frame: run.frame, run }) === 'now') ||
        returnedBy(body).flatMap(functionsOf).map(bodyOf).flatMap(writingRuns).length > 0,
    );
}

const isParameterOf = (name: Name, { file, unit }: Frame): boolean => {
  const binding = file.scopes.bindingOf(name);
  return binding?.kind === 'parameter' && binding.unit === unit;
};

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
