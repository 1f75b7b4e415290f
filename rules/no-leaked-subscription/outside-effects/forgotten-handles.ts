import { firstOf } from '../../../src/collections.ts';
import { guess, medium, type Reason } from '../../../src/engine/verdict.ts';
import { LOOPS } from '../../../src/libraries/subscriptions.ts';
import { renderersOf } from '../../../src/model/react/components.ts';
import { bodiesOf, effectsOf } from '../../../src/model/react/effects.ts';
import { stateSetAt } from '../../../src/model/react/state.ts';
import { attemptAt } from '../../../src/model/resources/releases.ts';
import { allRuns, callsOf, immediateRuns, runsInRender, stackOf, type Step } from '../../../src/model/time/runs.ts';
import { calleeApi } from '../../../src/model/values/api.ts';
import { isDependency, usesOfFunction } from '../../../src/model/values/flow.ts';
import { Frame, framesWithin, type Site } from '../../../src/model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../../../src/model/values/origins.ts';
import { SourceFile, perFrame } from '../../../src/model/values/source-file.ts';
import { describe, subscriptionAt, type Subscription } from '../../../src/model/values/subscriptions.ts';
import { valueOf } from '../../../src/model/values/values.ts';
import {
  callReceiving,
  closest,
  consumerOf,
  contains,
  endOf,
  invocationOf,
  isCall,
  isHookName,
  lastName,
  startOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
  type Write,
} from '../../../src/syntax/ast.ts';
import { runsOncePerMount } from '../owned-targets.ts';

// A variable of the render is made anew by each render, so a handler of a later render finds no handle in it:
//
//   let timer; const onType = (text) => { setText(text); clearTimeout(timer); timer = setTimeout(search); };

export interface ForgottenHandle {
  started: Subscription;
  /** The declaration of the variable. */
  variable: Site;
  /** The release that reads the variable of another render. */
  release: Site<Call>;
  /** A setter that runs once it has started, so that a render comes in between. */
  update: Site<Call> | undefined;
}

export const FORGOTTEN_REASONS: Reason<ForgottenHandle>[] = [
  guess(
    'no-render-between',
    'Its handle is in a variable of the render, but no update is seen to come before the release.',
    ({ update }) => !update,
  ),
  medium(
    'handle-forgotten',
    'Its handle is in a variable of the render, and the component renders again before the release.',
  ),
];

export const forgottenHandlesOf = (file: SourceFile): ForgottenHandle[] =>
  renderersOf(file).flatMap((owner) =>
    framesWithin(owner)
      .slice(1)
      .flatMap((frame) => frame.unit.writes.flatMap((write) => forgottenAt({ node: write, frame }, owner) ?? [])),
  );

function forgottenAt({ node, frame }: Site<Write>, owner: Frame): ForgottenHandle | undefined {
  if (node.type !== 'AssignmentExpression' || node.left.type !== 'Identifier') return undefined;
  const call = unwrap(node.right);
  const slot = isCall(call) && valueOf(node.left, frame);
  if (!slot || slot.kind !== 'variable' || slot.binding.unit !== owner.unit) return undefined;
  const timer = LOOPS.get(calleeApi({ node: call, frame }));
  const started = timer
    ? describe({ node: call, frame }, { ...timer, noun: 'timer' })
    : subscriptionAt({ node: call, frame });
  if (!started) return undefined;

  const isStart = (step: Step): boolean => step.node === started.node;
  const releasesIn = (body: Frame): Step<Call>[] =>
    callsOf(immediateRuns(body)).filter(
      (each) =>
        owner.file.scopes.referencesIn(each.node).some((name) => valueOf(name, each.frame.at(name)) === slot) &&
        !contains(each.node, node) &&
        attemptAt(each, started) === 'released',
    );
  const handlers = handlersOfEachRender(owner);
  const effects = effectsOf(owner.file).filter((effect) => effect.owner === owner && !effect.isWrapped);
  const starters = [...handlers, ...effects.flatMap(bodiesOf)].filter((body) => callsOf(allRuns(body)).some(isStart));
  // A cleanup that is made once has the variable of the first render.
  const cleanups = starters.some((body) => handlers.includes(body))
    ? effects.filter(runsOncePerMount).flatMap(bodiesOf).flatMap(returnedBy).flatMap(functionsOf).map(bodyOf)
    : [];
  const release = firstOf(starters.length > 0 ? [...handlers, ...cleanups] : [], (body) =>
    releasesIn(body).find((each) => each.frame.unit !== frame.unit || endOf(each.node) <= startOf(node)),
  );
  if (!release) return undefined;
  // A timeout has ended by the time that its own callback sets state.
  const update = starters
    .flatMap((body) => callsOf(allRuns(body)))
    .find((each) => stateSetAt(each) && !(timer && stackOf(each).slice(1).some(isStart)));
  return { started, variable: { node: slot.binding.id, frame: owner }, release, update };
}

/** The functions that each render makes anew, and gives to an element or returns. */
const handlersOfEachRender = perFrame((owner): Frame[] =>
  framesWithin(owner)
    .slice(1)
    .filter(
      ({ unit, outer }) =>
        runsInRender((outer as Frame).unit, owner) &&
        !isGivenToMemo(outer as Frame, owner) &&
        usesOfFunction(unit.node as FunctionNode, owner.file).some(
          (use) => isHandedOut(use) && !isGivenToMemo(owner.at(use), owner),
        ),
    ),
);

const isHandedOut = (use: Node): boolean =>
  consumerOf(use).type === 'JSXAttribute' ||
  (!invocationOf(use) &&
    !isDependency(use) &&
    closest(use, (part) => part.type === 'ReturnStatement' || isCall(part))?.type === 'ReturnStatement');

const isGivenToMemo = (frame: Frame, owner: Frame): boolean =>
  frame !== owner &&
  (isHookName(lastName(callReceiving(frame.unit.node)?.callee ?? frame.unit.node)) ||
    isGivenToMemo(frame.outer as Frame, owner));
