import { cached } from '../collections.ts';
import { VISIBILITY_PROPS } from '../libraries/conventions.ts';
import { conditionsAt } from '../model/time/conditions.ts';
import type { Copy, Presumptions } from '../model/time/stories/copies.ts';
import { cellsIn, conjunctsOf, type Cell, type Term } from '../model/time/terms/terms.ts';
import { componentsBelow } from '../model/time/tree/ancestors.ts';
import type { Wrapper } from '../model/time/tree/mounting.ts';
import type { Placement } from '../model/time/tree/placement.ts';
import { isOnlyTested, usesOfPart } from '../model/values/flow.ts';
import type { Frame, Site } from '../model/values/frame.ts';
import { attributeOf, type FunctionNode } from '../syntax/ast.ts';

// What mostly holds in an app, although the code in sight does not show it. A story that goes against it is ranked low.

/** `<Dialog open={isOpen}>` mostly renders its children only while it is open. */
export const switchesOf = ({ node, frame, placement }: Wrapper): Term[] =>
  VISIBILITY_PROPS.flatMap((name) => {
    const given = attributeOf(node, name)?.value;
    return given ? conjunctsOf(placement.terms.at({ node: given, frame })) : [];
  });

function isEnabled({ node, frame, placement }: Wrapper): Term[] {
  const given = attributeOf(node, 'disabled')?.value;
  return given ? conjunctsOf(placement.terms.at({ node: given, frame }), false) : [];
}

export const PRESUMPTIONS: Presumptions = { showsChildren: switchesOf, isEnabled };

const knownGates = new WeakMap<Placement, { component: Frame; conditions: Term[] }[]>();

/**
 * Where a framework puts a page below its layout, the way up is lost. A component below the provider that holds back its
 * content until the provider's state is ready mostly holds back the page too.
 */
export function gatesBelowProvider(provider: Frame, base: Placement, { reader, placement }: Copy): Term[] {
  const gates = cached(knownGates, base, () =>
    [...componentsBelow(provider)].map((component) => ({
      component,
      conditions: contentConditionsOf(component, base),
    })),
  );
  const followed = placement.renderersAbove(reader);
  const gate = gates.find(
    ({ component, conditions }) => conditions.length > 0 && !followed.some(({ unit }) => unit === component.unit),
  );
  return gate?.conditions ?? [];
}

/** The conditions on the top's state under which a component renders its children, or else reaches its last `return`. */
function contentConditionsOf(component: Frame, placement: Placement): Term[] {
  const { unit, file } = component;
  const [props] = (unit.node as FunctionNode).params;
  const children =
    props &&
    usesOfPart(props, ['children'], file).findLast(({ node, keys }) => keys.length === 0 && !isOnlyTested(node));
  const node = children?.node ?? unit.returns.at(-1);
  const isOfTop = ({ kind, value }: Cell): boolean => kind === 'state' && (value as Site).frame.entry === placement.top;
  return (node ? conditionsAt({ node, frame: component.at(node) }, placement.terms) : []).filter((condition) =>
    cellsIn([condition]).some(isOfTop),
  );
}
