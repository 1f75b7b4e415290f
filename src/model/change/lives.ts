import { cached } from '../../collections.ts';
import { rendererAround } from '../react/components.ts';
import type { Read } from '../react/reads.ts';
import { conditionsAt } from '../time/conditions.ts';
import { storeReadBy } from '../time/stores.ts';
import type { Copy } from '../time/stories/copies.ts';
import { identityOf } from '../time/terms/expressions.ts';
import { partsRead } from '../time/terms/parts.ts';
import { computed, isMadeOf, mentions, termOfCell, type Cell } from '../time/terms/terms.ts';
import { Placement } from '../time/tree/placement.ts';
import { isHookCall } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { isCallValue, valueOf, type Value } from '../values/values.ts';
import { stepsFrom, type Lead } from './triggers.ts';

// Puts a trigger to the model of time. The steps from the cause down to the reader place the components, and the
// dependencies say what replaces the closure.

/** A closure, or a memo, that has a value from the render that made it. */
export interface Closure {
  owner: Frame;
  read: Read | Value;
  deps: Value[];
  /** The places whose conditions must hold for it to be kept and to make the read. */
  reachedAt: Site[];
  isEndedBy?: Copy['isEndedBy'];
}

/** The placements of one check. They hold what was found in other files, and so must not outlive it. */
export class Placements {
  private readonly byTop = new Map<Frame, Placement>();

  under(top: Frame): Placement {
    return cached(this.byTop, top, () => new Placement(top));
  }

  /** With the uses and providers through which a lead's value comes down. */
  of({ site, below }: Lead): Placement {
    return stepsFrom(below).reduce(
      (placement, { use, lead, provision }) => {
        if (use) return placement.with(lead.site.frame, use);
        return provision ? placement.withProvider(provision.context, provision.value) : placement;
      },
      this.under(rendererAround(site.frame.entry) ?? site.frame),
    );
  }
}

/** The cell that a lead stands for, if the model of time knows of one. */
export function cellOfLead({ kind, site }: Lead, placement: Placement): Cell | undefined {
  const hook = valueOf(site.node, site.frame);
  if (!isCallValue(hook) || !isHookCall(hook) || kind === 'route parameter') return undefined;
  if (kind === 'state') return placement.cellOf('state', hook);
  const store = storeReadBy(hook);
  return store ? placement.cellOf('store', store) : placement.cellOf('outside', hook);
}

export function copyIn(
  { owner, read, deps, reachedAt, isEndedBy }: Closure,
  lead: Lead,
  cell: Cell,
  placement: Placement,
): Copy {
  const { terms, contents } = placement;
  const parts = 'usage' in read ? partsRead(read, contents) : [identityOf(read, placement)];
  const isSeen = !contents.isCut && parts.some((part) => mentions(part, cell));
  const source = terms.of(lead.value);
  const value = isSeen
    ? computed('read', parts, true)
    : computed('read', [mentions(source, cell) ? source : termOfCell(cell)], false);
  // A condition on something that is not listed may have held in an earlier render alone.
  const listed = deps.map((dep) => terms.of(dep));
  const conditions = reachedAt
    .flatMap((site) => conditionsAt(site, terms))
    .filter((condition) => isMadeOf(condition, listed));
  return {
    cell,
    value,
    renewedBy: deps.map((dep) => identityOf(dep, placement)),
    reader: owner,
    placement,
    conditions,
    isEndedBy,
    heldIn: 'usage' in read ? [read.frame.file.scopes.unitOf(read.node).node] : [],
  };
}
