import type { Judge, Reason, Verdict } from '../engine/verdict.ts';
import type { Listed } from '../model/change/listed.ts';
import {
  leadsAbove,
  leadsOf,
  stepsFrom,
  stepsOf,
  type DeadEnd,
  type Lead,
  type TriggerStep,
} from '../model/change/triggers.ts';
import type { Read } from '../model/react/reads.ts';
import { MAX_USES } from '../model/react/uses/passed.ts';

// Finds the best trigger in the tree that model/change/triggers.ts unfolds. Each lead and each step is put to the reasons
// first: a proof cuts its branch, and a guess makes the branch count only if no other shows anything. The search goes on
// until a branch reaches a setter call with no doubt on the way, or its bounds are used up.

/** What a search has found. */
export interface Trigger {
  /** `shown`: something changes the value. `steady`: nothing can. `unknown`: the read itself cannot be followed. */
  kind: 'shown' | 'steady' | 'unknown' | DeadEnd;
  /** The source of the value in the component that reads it. */
  source?: Lead;
  /** From the cause to the reader. */
  steps: TriggerStep[];
  /** The proof or guess that speaks against it. */
  doubt?: Verdict;
}

/** A value is followed up through this many components. */
const MAX_DEPTH = 8;

const STEADY: Trigger = { kind: 'steady', steps: [] };
const CAUSES: TriggerStep['role'][] = ['store', 'hook', 'handed-out', 'set'];
const KINDS: Trigger['kind'][] = ['steady', 'unknown', 'unseen', 'unused', 'public', 'shown'];

/** A guess counts for more than a branch that shows nothing, and for less than one without a doubt. */
function scoreOf({ kind, steps: [cause], doubt }: Trigger): number {
  if (doubt) return doubt.basis === 'guess' ? KINDS.indexOf('unseen') + (cause ? 0.6 : 0.5) : 0.5;
  return KINDS.indexOf(kind) + (cause ? CAUSES.indexOf(cause.role) : 0);
}

const BEST_SCORE = KINDS.length + CAUSES.length - 2;

function bestAmong<Item>(items: Iterable<Item>, explore: (item: Item) => Trigger): Trigger[] {
  const found: Trigger[] = [];
  for (const item of items) {
    const trigger = explore(item);
    found.push(trigger);
    if (scoreOf(trigger) === BEST_SCORE) break;
  }
  return found.sort((a, b) => scoreOf(b) - scoreOf(a));
}

export class TriggerSearch {
  private stepsLeft = MAX_USES;

  constructor(
    private readonly judge: Judge,
    private readonly leadReasons: Reason<Lead>[],
    private readonly stepReasons: Reason<TriggerStep>[],
  ) {}

  of({ value, usage }: Pick<Read, 'value' | 'usage'>, listed: Listed): Trigger {
    const explore = (source: Lead): Trigger =>
      source.kind === 'unknown' ? { kind: 'unknown', steps: [] } : { ...this.ofLead(source), source };
    return bestAmong(leadsOf(value, usage, listed), explore)[0] ?? STEADY;
  }

  private ofLead(lead: Lead): Trigger {
    // The reader's own state is followed past a guess, as a plain form may need its writer.
    return this.unlessDoubted(this.leadReasons, lead, lead.kind === 'state' && !lead.below, () => {
      const found = bestAmong(this.counted(stepsOf(lead)), (step) =>
        typeof step === 'string' ? { kind: step, steps: [] } : this.ofStep(step),
      );
      // Beside a real use that changes nothing, one that is itself unused is dead code.
      return found.find(({ kind }) => kind !== 'unused') ?? found[0] ?? STEADY;
    });
  }

  private ofStep(step: TriggerStep): Trigger {
    const { given } = step;
    const steps = stepsFrom(step);
    return this.unlessDoubted(this.stepReasons, step, !given, () => {
      if (!given) return { kind: 'shown', steps };
      const isCycle = steps.slice(1).some(({ node }) => node === step.node);
      if (isCycle || steps.length > MAX_DEPTH) return { kind: 'unseen', steps: [] };
      return bestAmong(leadsAbove(step, given), (lead) => this.ofLead(lead))[0] ?? STEADY;
    });
  }

  private unlessDoubted<Part>(reasons: Reason<Part>[], part: Part, isCheap: boolean, explore: () => Trigger): Trigger {
    const doubt = this.judge.doubtAbout(reasons, part, true);
    if (!doubt) return explore();
    if (doubt.basis !== 'guess') return { ...STEADY, doubt };
    if (!isCheap && this.judge.threshold !== 'low') return { kind: 'unseen', steps: [], doubt };
    const found = explore();
    return found.kind === 'steady' ? found : { ...found, doubt };
  }

  private *counted(steps: Iterable<TriggerStep | DeadEnd>): Iterable<TriggerStep | DeadEnd> {
    for (const step of steps) {
      const isHandedDown = typeof step !== 'string' && step.given;
      if (isHandedDown && --this.stepsLeft < 0) return yield 'unseen';
      yield step;
    }
  }
}
