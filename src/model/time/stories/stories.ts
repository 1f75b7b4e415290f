import { cached, compareDoubts } from '../../../collections.ts';
import { contains } from '../../../syntax/ast.ts';
import type { Site } from '../../values/frame.ts';
import { allOf, type Answer } from '../answers.ts';
import { actionsIn, type Action, type Wait } from '../tasks/actions.ts';
import { routinesWriting, type Distance, type Routine } from '../tasks/routines.ts';
import { branchesOf, type Known } from '../terms/evaluation.ts';
import { idOf, keyOfTerm } from '../terms/terms.ts';
import type { Placement } from '../tree/placement.ts';
import { MAX_TRACKED, Scene, isChangeOf, type Copy, type Presumptions } from './scene.ts';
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
  cause: Pick<Routine, 'kind' | 'site'>;
  /** The wait that the batch comes after. */
  wait: Pick<Wait, 'arrival' | 'site'> | undefined;
  /** The setter call or the assignment. */
  write: Site;
  runs: Answer;
  changes: Answer;
  outlives: Answer;
  /** Whether it takes listed state that is set to what it holds already, which the code does not show. */
  assumesSameValue: boolean;
  /** Whether the same task has to run twice. */
  isRepeat: boolean;
  /** Whether the copy is of an empty value, as before something is loaded. */
  wasEmpty: boolean;
  /** The fields that are read and may differ. A value that is read as a whole is the empty name. */
  changedFields: string[];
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
const MAX_STEPS = 8000;
const MORE_STEPS = 1500;
const STEPS_OF_A_TURN = 10;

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
  const { cell, changedAt } = copy;
  const isTheChange = (action: Action): boolean => action.kind === 'set' && isChangeOf(action, copy);
  if (changedAt && !routinesWriting(cell, 'own').routines.some(({ task }) => actionsIn(task).some(isTheChange)))
    return { answer: 'unknown' };
  // Most questions are settled by the cell in question alone.
  let distance: Distance = 'placement';
  let scene = new Scene(copy, presumptions, distance, 1);
  let rough = search(scene);
  if (rough.story?.cause.kind === 'unseen' && scene.hasDistantUsers && cell.kind !== 'store') {
    scene = new Scene(copy, presumptions, (distance = 'project'), 1);
    rough = search(scene);
  }
  const restsOnCallers = distance === 'project';
  if (rough.answer === 'no' || !scene.couldTrackMore) return { ...rough, restsOnCallers };
  const exact = search(new Scene(copy, presumptions, distance, MAX_TRACKED));
  if (exact.story || exact.answer === 'no') return { ...exact, restsOnCallers };
  // The story may need a world that cannot come about.
  return { answer: 'unknown', story: rough.story && { ...rough.story, runs: 'unknown' } };
}

function search(scene: Scene): Outcome {
  const worlds = new Map<string, World>([
    ['', { values: new Map(), waiting: new Map(), isEnded: false, past: new Set() }],
  ]);
  let best: Story | undefined;
  let stepsLeft = MAX_STEPS;
  let isCut = false;
  for (const [key, world] of worlds) {
    for (const happening of key === '' ? [{}] : happeningsIn(world, scene)) {
      const { results, isComplete } = branchesOf((choose): Way | undefined => {
        const turn = new Turn(scene, world, choose);
        const way = turn.play(happening) ? { turn, world: turn.world, changes: turn.isOutOfDate() } : undefined;
        stepsLeft -= turn.evaluation.steps + STEPS_OF_A_TURN;
        return way;
      });
      const ways = results.filter((way) => way !== undefined);
      isCut ||= !isComplete;

      for (const way of ways) {
        cached(worlds, keyOfWorld(way.world), () => way.world);
        const story = way.changes !== 'no' && storyOf(way, ways, world, scene);
        if (!story || (best && compareStories(story, best) >= 0)) continue;
        best = story;
        if (!story.assumesSameValue) stepsLeft = Math.min(stepsLeft, MORE_STEPS);
      }
      const isBest = best && happens(best) === 'yes' && best.cause.kind === 'handler';
      if (isBest || stepsLeft <= 0) return { answer: best ? happens(best) : 'unknown', story: best };
    }
  }
  return { answer: best ? happens(best) : isCut ? 'unknown' : 'no', story: best };
}

const happeningsIn = ({ waiting }: World, scene: Scene): Happening[] => [
  ...scene.players.filter(({ isSpontaneous }) => isSpontaneous).map((player) => ({ player })),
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
    isRepeat: world.past.has(player) && !wait,
    wasEmpty: isEmpty(turn.copied),
    changedFields: turn.changedFields,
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
