import { firstOf } from '../../src/collections.ts';
import { DOCUMENT_TEXT, TIMEOUTS } from '../../src/libraries/language.ts';
import { bodiesOf, effectsOf, type Effect } from '../../src/model/react/effects.ts';
import { stateRead } from '../../src/model/react/state.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import { loopAt } from '../../src/model/resources/started.ts';
import { allocationOf } from '../../src/model/values/allocations.ts';
import { apiOf, calleeApi, roleOf } from '../../src/model/values/api.ts';
import { isWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { heldByHook, originsOf } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { UNDEFINED, isCallValue, isNothing, valueOf, type Value } from '../../src/model/values/values.ts';
import { isOfType, unwrap, type FunctionNode, type Node } from '../../src/syntax/ast.ts';
import { exitsOf, type Exit } from '../../src/syntax/control-flow.ts';

/** Something that an effect returns, and that is shown to be neither a function nor undefined. */
export interface InvalidCleanup {
  effect: Effect;
  body: Frame;
  exit: Exit;
  returned: Site;
  /** What it is, in words. */
  kind: string;
}

export const invalidCleanupsOf = (file: SourceFile): InvalidCleanup[] =>
  effectsOf(file)
    .filter(({ hook }) => hook.result === 'react' && hook.deps === 'argument')
    .flatMap((effect) =>
      bodiesOf(effect).flatMap((body) => {
        if (
          body.file !== file ||
          (body.unit.node as FunctionNode).async ||
          (effect.isWrapped && !isWithin(body.unit, effect.owner.unit))
        )
          return [];
        return exitsOf(body.unit).flatMap((exit) => {
          const returned = exit.value && { node: exit.value, frame: body };
          const kind = returned && kindOfResult(returned);
          return kind ? { effect, body, exit, returned, kind } : [];
        });
      }),
    );

function kindOfResult({ node, frame }: Site): string | undefined {
  const bare = unwrap(node);
  const of = (part: Node): string | undefined => kindOfResult({ node: part, frame });
  if (bare.type === 'ConditionalExpression') return of(bare.consequent) ?? of(bare.alternate);
  if (bare.type === 'LogicalExpression')
    return (
      of(bare.right) ??
      (bare.operator === '&&' && mayBeFalsyPrimitive(valueOf(bare.left, frame)) ? 'its falsy condition' : undefined)
    );
  if (bare.type === 'UpdateExpression') return 'a number';
  if (
    bare.type === 'AssignmentExpression' &&
    (bare.operator === '+=' || bare.operator === '-=' || isDocumentText(valueOf(bare.left, frame)))
  )
    return 'the assigned value';
  const value = valueOf(bare, frame);
  // What a callback assigns later is not there yet, and the variable is returned as it is now.
  if (value.kind === 'variable') return undefined;
  return isAlwaysPrimitive(value) && value.kind !== 'constant'
    ? 'a primitive value'
    : firstOf(originsOf(value), kindOfOrigin);
}

function kindOfOrigin(origin: Value): string | undefined {
  if (origin.kind === 'constant')
    return origin.constant === undefined
      ? undefined
      : origin.constant === null
        ? 'null'
        : `a ${typeof origin.constant}`;
  const allocation = allocationOf(origin);
  if (allocation === 'object' || allocation === 'array' || allocation === 'element') return `an ${allocation}`;
  return isCallValue(origin) && TIMEOUTS.has(calleeApi(origin)) && !loopAt(origin) ? 'the id of a timer' : undefined;
}

const isDocumentText = (target: Value): boolean => DOCUMENT_TEXT.test(apiOf(target) ?? '');

/** `false`, `0`, `''` or `null`: by the value's own nature, by its default, or by what some use passes for it. */
function mayBeFalsyPrimitive(value: Value): boolean {
  const isShown = (given: Value): boolean =>
    given.kind === 'constant' ? given.constant !== undefined && !given.constant : isAlwaysPrimitive(given);
  if (isAlwaysPrimitive(value)) return true;
  const fallback = value.kind === 'defaulted' ? value.fallback : UNDEFINED;
  const giver = firstOf(giversOf(value), (use) =>
    use.kind === 'use' && isShown(use.passed.value === UNDEFINED ? fallback : use.passed.value) ? use : undefined,
  );
  return giver !== undefined;
}

/** Unlike a prop that is typed as one, these cannot be undefined. */
function isAlwaysPrimitive(value: Value): boolean {
  const state = stateRead(value);
  if (state)
    return (
      roleOf(state) === 'state' &&
      heldByHook(state).every((initial) => initial.kind === 'constant' && !isNothing(initial))
    );
  return value.kind === 'expression' && isOfType(value.node, 'BinaryExpression', 'UnaryExpression', 'TemplateLiteral');
}
