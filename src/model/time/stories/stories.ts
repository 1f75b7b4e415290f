import { cached, compareDoubts } from '../../../collections.ts';
import { contains } from '../../../syntax/ast.ts';
import type { Site } from '../../values/frame.ts';
import { allOf, type Answer } from '../answers.ts';
import { actionsIn, type Wait } from '../tasks/actions.ts';
import { writersOfCell, type Routine, type Writer } from '../tasks/routines.ts';
import { branchesOf, type Known } from '../terms/evaluation.ts';
import { idOf, keyOfTerm } from '../terms/terms.ts';
import type { Placement } from '../tree/placement.ts';
import { isChangeOf, mayChange, type Copy, type Presumptions } from './copies.ts';
import { MAX_WRITERS, Scene, updatesOf } from './scene.ts';
import { Turn, type Change, type Happening } from './turn.ts';
import { keyOfWorld, type World } from './worlds.ts';

// Looks for a batch that leaves a copy out of date. It starts from the first render, plays each event that can come
// next, and goes on from each new world that this leads to. Three questions are put to each batch:
//
//   Can it run while the reader is mounted?   Does it change the part that is read?   Does the copy outlive it?
//
// If no world has a batch without a "no", the copy is never out of date.

/** A batch to which no question says "no". */
export interface Story {
  /** What starts the task. */
  cause: Pick<Routine, 'kind' | 'site' | 'isShared'>;
  /** The wait that the batch comes after. */
  wait: Pick<Wait, 'arrival' | 'site'> | undefined;
  /** The setter call or the assignment. */
  write: Site;
  runs: Answer;
  changes: Answer;
  outlives: Answer;
  /** Whether it takes listed state that is set to what it holds already, which the code does not show. */
  assumesSameValue: boolean;
  /** Whether a component above the reader makes the change, and a condition that is not followed lets the reader in. */
  isAboveGate: boolean;
  /** Whether the same task has to run twice. */
  isRepeat: boolean;
  /** Whether the copy is of an empty value, as before something is loaded. */
  wasEmpty: boolean;
  /** The fields that are read and may differ. A value that is read as a whole is the empty name. */
  changedFields: string[];
  /** Whether one of them surely differs. */
  hasNewField: boolean;
}

export const happens = ({ runs, changes, outlives }: Story): Answer => allOf([runs, changes, outlives]);

export interface Outcome {
  /** "Can the copy be out of date?" */
  answer: Answer;
  /** Missing where the answer is no, or a bound was reached. */
  story?: Story;
  /** Whether it is so only for the callers that the project has today. */
  restsOnCallers?: boolean;
}

/** One search works out this many terms, and this many more for a better story once it has one. */
const MAX_STEPS = 5000;
const MORE_STEPS = 300;
const STEPS_OF_A_TURN = 10;

/** One question looks at this many routines, and at this many more once it has a story. */
const MAX_ROUTINES = 12;
const MORE_ROUTINES = 1;

const knownOutcomes = new WeakMap<Placement, Map<string, Outcome>>();

/** Many reads of a value ask the same, and are answered once. */
export function outcomeOf(copy: Copy, presumptions?: Presumptions): Outcome {
  const { cell, changedAt, reader, value, renewedBy, conditions, isEndedBy, heldIn, placement } = copy;
  const terms = [[value], renewedBy, conditions, presumptions?.gates, presumptions?.conditions].map((list) =>
    list?.map((term) => keyOfTerm(term)).join(),
  );
  const key = [
    cell.id,
    ...[reader, changedAt, isEndedBy, heldIn?.[0]].map((part) => part && idOf(part)),
    ...terms,
    !presumptions,
  ].join(' ');
  return cached(
    cached(knownOutcomes, placement, () => new Map<string, Outcome>()),
    key,
    () => findOutcome(copy, presumptions),
  );
}

function findOutcome(copy: Copy, presumptions: Presumptions | undefined): Outcome {
  const { cell } = copy;
  let found = writersOfCell(cell, cell.kind === 'store' ? 'project' : 'placement');
  let rough = byEachWriter(copy, presumptions, found.writers);
  let restsOnCallers = rough.story?.cause.kind === 'unseen' && rough.story.runs !== 'yes' && found.hasDistantUsers;
  if (restsOnCallers) {
    found = writersOfCell(cell, 'project');
    rough = byEachWriter(copy, presumptions, found.writers);
  }
  restsOnCallers ||= cell.kind === 'store';
  if (!rough.story || cell.kind === 'outside' || rough.story.cause.isShared) return { ...rough, restsOnCallers };
  // The story may need a world that cannot come about, which only playing from the first render tells.
  const exact =
    found.writers.length <= MAX_WRITERS
      ? search(
          new Scene(
            copy,
            presumptions,
            found.writers.flatMap((writer) => writer.routines()),
            true,
          ),
        )
      : undefined;
  if (exact?.story || exact?.answer === 'no') return { ...exact, restsOnCallers };
  const story: Story = { ...rough.story, runs: rough.isGated ? 'unknown' : rough.story.runs };
  return { answer: happens(story), story };
}

/** Puts the three questions to the batches of each writer, whatever the world in which they run. */
function byEachWriter(
  copy: Copy,
  presumptions: Presumptions | undefined,
  all: Writer[],
): Outcome & { isGated?: boolean } {
  const { changedAt } = copy;
  const writers = all.filter(({ node }) => !changedAt || (node && contains(changedAt, node)));
  const seen = new Set<string>();
  let best: Outcome & { isGated?: boolean } = { answer: writers.length === 0 && changedAt ? 'unknown' : 'no' };
  let routinesLeft = MAX_ROUTINES;
  for (const writer of writers) {
    for (const routine of writer.routines()) {
      if (seen.has(routine.id)) continue;
      seen.add(routine.id);
      // After a wait, `{ ...old, title }` may bring back fields that have changed meanwhile.
      const mayUndo = !presumptions && actionsIn(routine.task).some(({ kind }) => kind === 'wait');
      if (!updatesOf(routine).some((update) => (mayUndo ? isChangeOf : mayChange)(update, copy))) continue;
      if (routinesLeft-- <= 0) return best.story ? best : { answer: 'unknown' };
      const scene = new Scene(copy, presumptions, [routine], false);
      const { answer, story } = search(scene);
      const isGated = scene.hangsOnState && !routine.isShared;
      if (story ? !best.story || compareStories(story, best.story) < 0 : answer === 'unknown' && !best.story)
        best = { answer, story, isGated };
      if (best.answer === 'yes') return best;
      if (best.story)
        routinesLeft = Math.min(routinesLeft, best.story.assumesSameValue ? 3 * MORE_ROUTINES : MORE_ROUTINES);
      if (best.story && routinesLeft === 0) return best;
    }
  }
  return best;
}

function search(scene: Scene): Outcome {
  const worlds = new Map<string, World>([
    ['', { values: new Map(), waiting: new Map(), isEnded: false, past: new Set() }],
  ]);
  let best: Story | undefined;
  let stepsLeft = MAX_STEPS;
  let isCut = false;
  for (const [key, world] of worlds) {
    for (const happening of key === '' && scene.isExact ? [{}] : happeningsIn(world, scene)) {
      const { results, isComplete } = branchesOf(
        (choose): Way | undefined => {
          const turn = new Turn(scene, world, choose);
          const way = turn.play(happening) ? { turn, world: turn.world, changes: turn.isOutOfDate() } : undefined;
          stepsLeft -= turn.evaluation.steps + STEPS_OF_A_TURN;
          return way;
        },
        (way) =>
          !scene.isExact &&
          way !== undefined &&
          (way.changes === 'no' ? way.world.waiting.size > 0 : !way.turn.assumesSameValue),
      );
      const ways = results.filter((way) => way !== undefined);
      isCut ||= !isComplete || ways.some(({ turn }) => turn.isUnfinished);

      for (const way of ways) {
        if (scene.isExact || way.world.waiting.size > 0) cached(worlds, keyOfWorld(way.world), () => way.world);
        const story = way.changes !== 'no' && storyOf(way, ways, world, scene);
        if (!story || (best && compareStories(story, best) >= 0)) continue;
        best = story;
        if (!story.assumesSameValue && !way.turn.assumesSamePart) stepsLeft = Math.min(stepsLeft, MORE_STEPS);
      }
      const isBest = best && happens(best) === 'yes' && (best.cause.kind === 'handler' || !scene.isExact);
      if (isBest || stepsLeft <= 0) return { answer: best ? happens(best) : 'unknown', story: best };
    }
  }
  return { answer: best ? happens(best) : isCut ? 'unknown' : 'no', story: best };
}

const happeningsIn = ({ waiting }: World, scene: Scene): Happening[] => [
  ...scene.players
    .filter(({ isSpontaneous }) => isSpontaneous && (scene.isExact || waiting.size === 0))
    .map((player) => ({ player })),
  ...[...waiting.keys()].map((wait) => ({ player: scene.batches.get(wait)?.player, wait })),
];

interface Way {
  turn: Turn;
  world: World;
  changes: Answer;
}

function storyOf({ turn, changes }: Way, ways: Way[], world: World, scene: Scene): Story {
  const { player, wait, update, isSure } = turn.change as Change;
  const { routine } = player;
  const { reader, placement } = scene.copy;
  const isInReader = routine.placement
    .renderersAbove(routine.site.frame)
    .some(({ unit }) => unit === placement.componentAround(reader));
  // What an effect loads may well be there before a condition that is not followed lets the reader in.
  const isBeside =
    routine.mounting.isFollowed && scene.mounting.isFollowed && !(routine.kind !== 'handler' && scene.hasUntrackedGate);
  const isOwnWrite =
    scene.copy.heldIn?.some((fn) => contains(fn, update.site.node)) && update.site.frame.file === reader.file;
  // A store or a library tells a mounted subscriber of each change, whoever makes it.
  const isSubscribed = routine.isShared && placement.top === reader && scene.reader.conditions.length === 0;
  const effects = [...turn.effects].join();
  const mayBeRenewed = ways.some(
    ({ turn: other }) =>
      other.changeWhileMounted?.update === update && !other.outlived(update) && [...other.effects].join() !== effects,
  );
  const isEmpty = (value: Known | undefined): boolean =>
    value?.kind === 'constant' ||
    (value?.kind === 'object' && !value.rest && [...value.fields.values()].every(isEmpty));
  return {
    cause: routine,
    wait,
    write: update.site,
    runs: (isSure && (isInReader || isBeside)) || isOwnWrite || isSubscribed ? 'yes' : 'unknown',
    changes,
    outlives: turn.assumesSameValue || turn.assumesSamePart || turn.mayUpdateUnseen || mayBeRenewed ? 'unknown' : 'yes',
    assumesSameValue: turn.assumesSameValue,
    isAboveGate: !isInReader && !routine.isShared && scene.hasUntrackedGate,
    isRepeat: world.past.has(player) && !wait,
    wasEmpty: isEmpty(turn.copied),
    changedFields: turn.changedFields,
    hasNewField: turn.hasNewField,
  };
}

/** The story that takes least for granted comes first. */
function compareStories(a: Story, b: Story): number {
  const doubts = (story: Story): boolean[] => [
    story.assumesSameValue,
    happens(story) !== 'yes',
    story.isRepeat,
    story.cause.kind === 'unseen',
    story.cause.kind !== 'handler',
  ];
  return compareDoubts(doubts(a), doubts(b));
}
