import { PROMISE_METHODS } from '../../../src/libraries/language.ts';
import { renderersOf } from '../../../src/model/react/components.ts';
import { readsIn, type Read } from '../../../src/model/react/reads.ts';
import { currentOf, setterUses, type State } from '../../../src/model/react/state.ts';
import { allRuns, callsOf, isUnder, stackOf, waitBefore, type Step } from '../../../src/model/time/runs.ts';
import { hookCallsIn, roleOf } from '../../../src/model/values/api.ts';
import { Frame, framesWithin, type Site } from '../../../src/model/values/frame.ts';
import { SourceFile } from '../../../src/model/values/source-file.ts';
import { argumentOf, isNode, valueOf, type Value } from '../../../src/model/values/values.ts';
import { invocationOf, keyOf, methodOf, type Call, type Node } from '../../../src/syntax/ast.ts';
import { Unit } from '../../../src/syntax/outline.ts';

// State that is spread back into its setter after a wait undoes every update that has come meanwhile:
//
//   const folder = await findFolder(); setPrefs({ ...prefs, folder });         what was typed into `prefs.title` is gone

export interface LateWrite {
  owner: Frame;
  state: State;
  /** The state in the spread. */
  read: Read;
  write: Step<Call>;
  /** The fields that the write sets itself. */
  fields: (string | undefined)[];
  wait: Site;
  /** The effect or handler that gets there. */
  entry: Frame;
}

export const lateWritesOf = (file: SourceFile): LateWrite[] =>
  renderersOf(file).flatMap((owner) => {
    const states = hookCallsIn(owner).filter((hook) => roleOf(hook) === 'state');
    const spreads = states.flatMap(({ node }) => spreadsInto(valueOf(node, owner) as State));
    if (spreads.length === 0) return [];
    const waiting = framesWithin(owner).slice(1).filter(mayWait);
    const late = waiting.flatMap((entry) =>
      callsOf(allRuns(entry)).flatMap((write) => {
        const spread = spreads.find(({ call }) => call === write.node);
        const wait = spread && !isUnder(write, 'listener', 'timer') && waitBefore(write);
        return wait ? { ...spread, owner, write, wait, entry } : [];
      }),
    );
    // A function that one of the others calls is judged as a part of that one.
    return late.filter(
      ({ write, entry }) =>
        !late.some(
          (other) =>
            other.write.node === write.node &&
            other.entry !== entry &&
            stackOf(other.write).some(({ frame }) => frame.unit === entry.unit),
        ),
    );
  });

const mayWait = ({ unit }: Frame): boolean => {
  const waits = (each: Unit): boolean =>
    each.awaits.length > 0 ||
    each.calls.some((call) => PROMISE_METHODS.has(methodOf(call))) ||
    each.children.some(waits);
  return waits(unit);
};

function spreadsInto(state: State): (Pick<LateWrite, 'state' | 'read' | 'fields'> & { call: Call })[] {
  return setterUses(state).flatMap((use) => {
    const call = invocationOf(use);
    const next = call && argumentOf({ node: call, frame: state.frame.at(call) }, 0);
    const spread = next && spreadOf(next, currentOf(state));
    const [read] = spread ? readsIn(spread) : [];
    return call && next && read ? { state, read, call, fields: fieldsOf(next) } : [];
  });
}

/** The `old` of `{ ...old }` or `[...old]`. */
export function spreadOf(literal: Value, old: Value): Site | undefined {
  if (literal.kind !== 'expression') return undefined;
  const { node, frame } = literal;
  const parts: (Node | null)[] =
    node.type === 'ObjectExpression' ? node.properties : node.type === 'ArrayExpression' ? node.elements : [];
  const spread = parts.find((part) => part?.type === 'SpreadElement' && valueOf(part.argument, frame) === old);
  return spread?.type === 'SpreadElement' ? { node: spread.argument, frame } : undefined;
}

/** What a literal sets beside its first spread. Undefined stands for an element, or a field that is not named. */
export function fieldsOf(literal: Value): (string | undefined)[] {
  if (!isNode(literal, 'ObjectExpression')) return [undefined];
  const first = literal.node.properties.find(({ type }) => type === 'SpreadElement');
  return literal.node.properties.flatMap((part) =>
    part === first ? [] : [part.type === 'Property' ? keyOf(part) : undefined],
  );
}
