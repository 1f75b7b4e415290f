import type { Judge, Reason, Verdict } from '../engine/verdict.ts';
import type { Listed } from '../model/change/listed.ts';
import type { Closure } from '../model/change/lives.ts';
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
import { happens, type Story } from '../model/time/stories/stories.ts';
import { isCall } from '../syntax/ast.ts';
import { isReceived } from './leads.ts';
import { occasionOfLead, type Occasion } from './occasions.ts';

// Finds the best trigger in the tree that model/change/triggers.ts unfolds. Each lead and each step is put to the reasons
// first: a proof cuts its branch, and a guess makes the branch count only if no other shows anything. Each cause is put to
// the model of time. The search goes on until a batch passes every question, or its bounds are used up.

/** What a search has found. */
export interface Trigger {
  /**
   * `shown`: something changes the value. `steady`: nothing can. `held`: the callers that the project has today keep it
   * from going stale. `unknown`: the read itself cannot be followed.
   */
  kind: 'shown' | 'steady' | 'held' | 'unknown' | DeadEnd;
  /** The source of the value in the component that reads it. */
  source?: Lead;
  /** From the cause to the reader. */
  steps: TriggerStep[];
  /** The batch that makes the change. */
  story?: Story;
  /** The proof or guess that speaks against it. */
  doubt?: Verdict;
}

export interface SearchReasons {
  leads: Reason<Lead>[];
  /** Guesses that the dependencies follow the value. A batch that is seen to leave them as they are overrules these. */
  listings: Reason<Lead>[];
  /** What speaks against a cause, whenever it runs. */
  causes: Reason<TriggerStep>[];
  /** What speaks against the batch that the model of time has found. */
  occasions: Reason<Occasion>[];
}

/** A value is followed up through this many components. */
const MAX_DEPTH = 8;

/** One read has this many causes put to the model of time, or fewer once one of them has a story. */
const MAX_CAUSES = 6;
const ENOUGH_CAUSES = 2;

const STEADY: Trigger = { kind: 'steady', steps: [] };
const HELD: Trigger = { kind: 'held', steps: [] };

export const isCertain = ({ story, doubt }: Trigger): boolean =>
  !doubt && story !== undefined && happens(story) === 'yes';

/** From the best to the worst. A guess counts for more than a branch that shows nothing. */
const RANKS: ((trigger: Trigger) => unknown)[] = [
  isCertain,
  ({ doubt, steps }) => !doubt && steps[0]?.role === 'set',
  ({ doubt, steps }) => !doubt && steps[0]?.role === 'handed-out',
  ({ doubt, steps }) => !doubt && steps[0]?.role === 'hook',
  ({ doubt, kind }) => !doubt && kind === 'shown',
  ({ doubt, kind }) => !doubt && kind === 'public',
  ({ doubt, kind }) => !doubt && kind === 'unused',
  ({ doubt, kind }) => doubt && kind === 'shown',
  ({ doubt }) => doubt?.basis === 'guess',
  ({ kind }) => kind === 'unseen',
  ({ kind }) => kind === 'held',
  ({ kind }) => kind === 'unknown',
  ({ doubt }) => doubt,
  () => true,
];

const rankOfTrigger = (trigger: Trigger): number => RANKS.findIndex((test) => test(trigger));

/** Only a batch that sets state can be seen to leave the dependencies as they are. It is looked for in the parent. */
const mayBeNearState = (lead: Lead): boolean =>
  lead.kind === 'state' || (!lead.below && (isReceived(lead) || lead.kind === 'context'));

export class TriggerSearch {
  private stepsLeft = MAX_USES;
  private causesLeft = MAX_CAUSES;

  constructor(
    private readonly judge: Judge,
    private readonly reasons: SearchReasons,
    private readonly closure: Closure,
  ) {}

  of({ value, usage }: Pick<Read, 'value' | 'usage'>, listed: Listed): Trigger {
    const explore = (source: Lead): Trigger =>
      source.kind === 'unknown' ? { kind: 'unknown', steps: [] } : { ...this.ofLead(source), source };
    return this.ranked(leadsOf(value, usage, listed), explore)[0] ?? STEADY;
  }

  private ranked<Item>(items: Iterable<Item>, explore: (item: Item) => Trigger): Trigger[] {
    const found: Trigger[] = [];
    for (const item of items) {
      const trigger = explore(item);
      found.push(trigger);
      if (isCertain(trigger) || (trigger.story && !trigger.doubt && MAX_CAUSES - this.causesLeft >= ENOUGH_CAUSES))
        break;
    }
    return found.sort((a, b) => rankOfTrigger(a) - rankOfTrigger(b));
  }

  private ofLead(lead: Lead): Trigger {
    // The reader's own state is followed past a guess, as a plain form may need its writer.
    return this.unlessDoubted(this.reasons.leads, lead, lead.kind === 'state' && !lead.below, () => {
      const listing = this.judge.doubtAbout(this.reasons.listings, lead);
      if (listing && this.judge.threshold !== 'low' && !mayBeNearState(lead))
        return { kind: 'unseen', steps: [], doubt: listing };
      const all = this.ranked(this.counted(stepsOf(lead)), (step) =>
        typeof step === 'string' ? { kind: step, steps: [] } : this.ofStep(step),
      );
      // Beside a real use that changes nothing, one that is itself unused is dead code.
      const found = all.find(({ kind }) => kind !== 'unused') ?? all[0] ?? STEADY;
      if (found.kind === 'steady') return isReceived(lead) || (lead.kind === 'context' && found.doubt) ? HELD : found;
      const isOverruled =
        found.doubt || found.kind === 'held' || (found.story?.outlives === 'yes' && found.story.changes === 'yes');
      return isOverruled ? found : { ...found, doubt: listing };
    });
  }

  private ofStep(step: TriggerStep): Trigger {
    const { given } = step;
    if (!given) return this.unlessDoubted(this.reasons.causes, step, false, () => this.ofCause(step));
    const steps = stepsFrom(step);
    const isCycle = steps.slice(1).some(({ node }) => node === step.node);
    if (isCycle || steps.length > MAX_DEPTH) return { kind: 'unseen', steps: [] };
    return this.ranked(leadsAbove(step, given), (lead) => this.ofLead(lead))[0] ?? STEADY;
  }

  private ofCause(cause: TriggerStep): Trigger {
    if (this.causesLeft-- <= 0) return { kind: 'unseen', steps: [] };
    const occasion = occasionOfLead(cause.lead, this.closure, this.judge);
    const story = occasion?.story;
    if (occasion?.answer === 'no') return occasion.restsOnCallers ? HELD : { ...STEADY, doubt: NEVER_WHILE_KEPT };
    if (occasion && !story) return { kind: 'unseen', steps: [] };

    const isNamed = cause.lead.kind === 'state' && story?.write.node.type !== 'JSXSpreadAttribute';
    const isSet = story && story.cause.kind !== 'library' && (isCall(story.write.node) || isNamed);
    const write = isSet && {
      ...story.write,
      role: isCall(story.write.node) ? ('set' as const) : ('handed-out' as const),
    };
    const doubt = occasion && this.judge.doubtAbout(this.reasons.occasions, occasion);
    return { kind: 'shown', steps: stepsFrom({ ...cause, ...write }), story, doubt };
  }

  private unlessDoubted<Part>(reasons: Reason<Part>[], part: Part, isCheap: boolean, explore: () => Trigger): Trigger {
    const doubt = this.judge.doubtAbout(reasons, part, true);
    if (!doubt) return explore();
    if (doubt.basis !== 'guess') return { ...STEADY, doubt };
    if (!isCheap && this.judge.threshold !== 'low') return { kind: 'unseen', steps: [], doubt };
    const found = explore();
    return found.kind === 'steady' || found.kind === 'held' ? found : { ...found, doubt };
  }

  private *counted(steps: Iterable<TriggerStep | DeadEnd>): Iterable<TriggerStep | DeadEnd> {
    for (const step of steps) {
      const isHandedDown = typeof step !== 'string' && step.given;
      if (isHandedDown && --this.stepsLeft < 0) return yield 'unseen';
      yield step;
    }
  }
}

export const NEVER_WHILE_KEPT: Verdict = {
  id: 'never-while-kept',
  basis: 'proof',
  level: 'ruled out',
  sentence:
    'Each update comes while there is no such callback, leaves the part that is read as it is, or also re-creates or removes the callback.',
};
