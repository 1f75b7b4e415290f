import { allOf, type Answer } from '../answers.ts';
import { conjunctsOf, keyOfTerm } from '../terms/terms.ts';
import { firstBatchOf, type Action, type Task, type Update, type Wait } from './actions.ts';

// Cuts the batch of one update out of its task. Another action is certain if its conditions are among the update's, and
// no wait can come between the two. It is impossible if a condition contradicts them, and otherwise only possible.
//
//   if (ok) { setDoc(next); setStep(1); if (loud) setOn(true); await save(); setOn(false); }
//
// With `setDoc`, `setStep(1)` is certain and `setOn(true)` is possible.

export interface Batch {
  update: Update;
  /** The waits on the way to it, of which the last is its cause. */
  waits: Wait[];
  /** The certain actions in their order, the update among them. */
  certain: Action[];
  possible: Action[];
}

export function batchesOf(task: Task, isWanted: (update: Update) => boolean): Batch[] {
  const found: Batch[] = [];
  /** `outer` has each task that started this one, with the place at which it did. */
  function visit(actions: Task, outer: [Task, number][]): void {
    actions.forEach((action, place) => {
      const levels: [Task, number][] = [[actions, place], ...outer];
      if (action.kind === 'start') visit(action.task, levels);
      else if (action.kind === 'set' && isWanted(action)) found.push(batchAround(action, levels));
    });
  }
  visit(task, []);
  return found;
}

function batchAround(update: Update, levels: [Task, number][]): Batch {
  const given = new Set(update.conditions().map((condition) => keyOfTerm(condition)));
  const runs = ({ conditions }: Action): Answer =>
    allOf(
      conditions().map((condition): Answer => {
        if (given.has(keyOfTerm(condition))) return 'yes';
        const isOpposite =
          condition.kind === 'constant' || conjunctsOf(condition, false).every((other) => given.has(keyOfTerm(other)));
        return isOpposite ? 'no' : 'unknown';
      }),
    );
  const batch: Batch = { update, waits: [], certain: [update], possible: [] };
  let isAlongside: Answer = 'yes';
  for (const [actions, place] of levels) {
    const gather = (neighbors: Task, add: (action: Action) => void): Answer => {
      let isNear = isAlongside;
      for (const action of neighbors) {
        if (isNear === 'no') break;
        const answer = runs(action);
        if (action.kind === 'wait') isNear = answer === 'yes' ? 'no' : answer === 'no' ? isNear : 'unknown';
        else if (answer === 'yes' && isNear === 'yes') add(action);
        else if (answer !== 'no') batch.possible.push(action);
      }
      return isNear;
    };
    const [before, after] = [actions.slice(0, place), actions.slice(place + 1)].map((part) =>
      part.flatMap((action) => (action.kind === 'start' ? firstBatchOf(action.task) : action)),
    ) as [Task, Task];
    batch.waits.unshift(...before.filter((action) => action.kind === 'wait').filter((wait) => runs(wait) !== 'no'));
    gather(after, (action) => batch.certain.push(action));
    isAlongside = gather(before.toReversed(), (action) => batch.certain.unshift(action));
  }
  return batch;
}
