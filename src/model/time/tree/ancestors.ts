import { take } from '../../../collections.ts';
import { contains, type TSESTree } from '../../../syntax/ast.ts';
import { rendererAround } from '../../react/components.ts';
import { componentOf, isHostTag } from '../../react/elements.ts';
import { usesAcrossProject } from '../../react/uses/uses.ts';
import type { Frame } from '../../values/frame.ts';
import { valueOf } from '../../values/values.ts';
import { reachesTop } from './mounting.ts';
import type { Placement } from './placement.ts';

/** A component is followed up through this many parents. */
const MAX_ANCESTORS = 12;

/**
 * Each way of completing a placement, from a component up to the placement's top. Where the way cannot be followed, the
 * placement stays incomplete. Files are read only as the answer is consumed.
 */
export function* placementsOf(frame: Frame, placement: Placement): Generator<Placement> {
  const above = placement.renderersAbove(frame);
  const last = above.at(-1);
  if (!last || above.length > MAX_ANCESTORS || placement.uses.has(last.unit) || reachesTop(frame, placement))
    return yield placement;
  let isLost = false;
  let isUsed = false;
  for (const use of usesAcrossProject(last.unit.node, last.file)) {
    const parent = use.kind === 'use' && rendererAround(use.frame);
    if (parent && above.some(({ unit }) => unit === parent.unit)) continue;
    if (use.kind === 'use') yield* placementsOf(frame, placement.with(last, use));
    else if (use.kind !== 'unused' && !isLost) yield placement;
    isLost ||= use.kind === 'public' || use.kind === 'unseen';
    isUsed ||= use.kind !== 'unused';
  }
  if (!isUsed) yield placement;
}

/** The components that are written inside the elements of a component, or that these render in turn, nearest first. */
export function* componentsBelow(component: Frame): Generator<Frame> {
  const found = new Set([component]);
  const add = (element: TSESTree.JSXOpeningElement, frame: Frame): void => {
    const body = isHostTag(element.name) ? undefined : componentOf(valueOf(element.name, frame))?.body;
    if (body) found.add(body);
  };
  for (const use of take(usesAcrossProject(component.unit.node, component.file), MAX_ANCESTORS)) {
    if (use.kind !== 'use') continue;
    for (const element of use.frame.unit.elements) if (contains(use.node.parent, element)) add(element, use.frame);
  }
  for (const body of found) {
    yield body;
    for (const element of body.unit.elements) if (found.size < 2 * MAX_ANCESTORS) add(element, body);
  }
}
