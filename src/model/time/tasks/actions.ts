import { cached } from '../../../collections.ts';
import type { Node } from '../../../syntax/ast.ts';
import type { Site } from '../../values/frame.ts';
import type { Cell, Term } from '../terms/terms.ts';

// A task is all that one run of a callback does, in order, with its helpers followed. Its waits split it into batches:
//
//   setBusy(true); const doc = await load(); setDoc(doc); setBusy(false);      set | wait | set, set

/** What ends a wait. `callback` is a call by a function that cannot be read. */
export type Arrival = 'response' | 'timer' | 'listener' | 'callback';

interface Common {
  site: Site;
  conditions: () => Term[];
  /** For code of an earlier render: the cells of which it still has the latest value. */
  current: Pick<Set<string>, 'has'> | undefined;
}

export interface Update extends Common {
  /** The `then`, `catch` or `finally` call whose callback makes it. */
  link?: Node;
  kind: 'set';
  cell: Cell;
  value: () => Term;
}

export interface Wait extends Common {
  kind: 'wait';
  arrival: Arrival;
  /** Whether what follows it can run again and again. */
  repeats: boolean;
}

export type Action =
  | Update
  | Wait
  /** A call that is not followed. With `mayUpdate` it is of a prop or a hook's function, which may set state. */
  | (Common & { kind: 'call'; mayUpdate: boolean })
  /** Runs a task up to its first wait, and goes on without it. */
  | (Common & { kind: 'start'; task: Task });

export type Task = Action[];

const knownActions = new WeakMap<Task, Action[]>();

/** The actions of a task, and of the tasks that it starts. */
export const actionsIn = (task: Task): Action[] =>
  cached(knownActions, task, () =>
    task.flatMap((action) => (action.kind === 'start' ? actionsIn(action.task) : action)),
  );

/** What a task does before it waits for anything. */
export function firstBatchOf(task: Task): Task {
  const wait = task.findIndex(({ kind }) => kind === 'wait');
  return task
    .slice(0, wait < 0 ? undefined : wait)
    .flatMap((action) => (action.kind === 'start' ? firstBatchOf(action.task) : action));
}
