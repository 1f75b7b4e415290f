import { kindOf } from '../../src/model/react/components.ts';
import { isProps, readsIn } from '../../src/model/react/reads.ts';
import type { Cleanup } from '../../src/model/resources/cleanups.ts';
import { pathFromHandle } from '../../src/model/resources/releases.ts';
import { overlap } from '../../src/model/resources/sameness.ts';
import type { Started } from '../../src/model/resources/started.ts';
import { anyOf, type Answer } from '../../src/model/time/answers.ts';
import { canHold, completion, conditionsAt, conditionsOnStack, followFrom } from '../../src/model/time/conditions.ts';
import { guardReadsAt, isShutOutBy } from '../../src/model/time/flags.ts';
import { allRuns, stackOf, type Step } from '../../src/model/time/runs.ts';
import { LOCAL_TERMS, type Terms } from '../../src/model/time/terms/builder.ts';
import { all, conjunctsOf, leavesOf, or, type Term } from '../../src/model/time/terms/terms.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import type { Argument } from '../../src/model/values/subscriptions.ts';
import {
  ANY_ELEMENT,
  isNode,
  memberOf,
  pathOf,
  prefixesOf,
  rootOf,
  valueOf,
  type Value,
} from '../../src/model/values/values.ts';
import { endOf, invocationOf, startOf, targetOf, type Call, type Node } from '../../src/syntax/ast.ts';
import { guardsOf, type Exit } from '../../src/syntax/control-flow.ts';

// "Is there a run in which the start happens and the release does not?", as far as conditions decide that:
//
//   if (isLive) start(); return () => { if (!isLive) stop(); };      `!isLive` does not follow from `isLive`

/** A release that hangs on a condition. */
export interface Hindrance {
  /** `yes`: some props or state start it and skip the release. `unknown`: a variable, a ref or a call decides. */
  answer: Exclude<Answer, 'no'>;
  release: Step<Call>;
}

export function hindranceTo(
  started: Started,
  { site, releases }: Pick<Cleanup, 'site' | 'releases'>,
): Hindrance | undefined {
  const [release] = releases;
  const terms = LOCAL_TERMS;
  const conditionsOf = (call: Step<Call>): Term[] => withoutOwnTests(call, started, terms);
  if (!release || releases.some((call) => conditionsOf(call).length === 0)) return undefined;
  const given = [...conditionsOnStack(started, terms), ...conditionsAt(site, terms)];
  const answer = followFrom(conjunctsOf(releases.map((call) => all(conditionsOf(call))).reduce(or)), given);
  return answer === 'yes' ? undefined : { answer: answer === 'no' ? 'yes' : 'unknown', release };
}

/** Tests of the handle, the target or the listener only ask whether there is something to release, or how. */
function withoutOwnTests(release: Step<Call>, started: Started, terms: Terms): Term[] {
  const stack = stackOf(release);
  const own = new Set(
    stack
      .flatMap(guardReadsAt)
      .filter((read) => concerns(valueOf(read.node, read.frame), started))
      .flatMap((read) => leavesOf(terms.at(read))),
  );
  const isLoopOrFailure = (condition: Term): boolean =>
    leavesOf(condition).every((leaf) => leaf.kind === 'unknown' && leaf.isOfControlFlow);
  return conditionsOnStack(release, terms).filter(
    (condition) => !isLoopOrFailure(condition) && !leavesOf(condition).some((leaf) => own.has(leaf)),
  );
}

/** Whether nothing but a test of its own handle stands before a release, or before the cleanup that holds it. */
export function isUnconditional(release: Site<Call>, started: Started): boolean {
  const { node } = release.frame.unit;
  const holder = release.frame.unit.parent && { node, frame: release.frame.enclosing(release.frame.unit.parent) };
  const isOwnTest = ({ frame }: Site, test: Node): boolean =>
    readsIn({ node: test, frame }).every(({ value }) => concerns(value, started));
  return [release, ...(holder && !kindOf(holder.frame) ? [holder] : [])].every((site) =>
    guardsOf(site.node, site.frame.unit).every(({ test }) => isOwnTest(site, test)),
  );
}

function concerns(value: Value, started: Started): boolean {
  const isPart = (part: Argument | undefined): boolean =>
    part !== undefined && !isProps(value) && (overlap(value, part.value) || prefixesOf(part.value).includes(value));
  return (
    pathFromHandle(value, started) !== undefined ||
    prefixesOf(value).some((list) => pathFromHandle(memberOf(list, ANY_ELEMENT), started) !== undefined) ||
    isPart(started.target) ||
    isPart(started.listener) ||
    started.node.arguments.some((node) => overlap(value, valueOf(node, started.frame)))
  );
}

/** Whether the effect can leave by this exit once it has started the subscription. */
export function canFollow(exit: Exit, started: Started, body: Frame): boolean {
  const terms = LOCAL_TERMS;
  const isEnd = exit.node.type === 'BlockStatement';
  const own = isEnd
    ? [completion({ node: exit.node, frame: body }, terms)]
    : conditionsAt({ node: exit.node, frame: body }, terms);
  if (canHold([...conditionsOnStack(started, terms), ...own]) === 'no') return false;
  // A test of the handle, or of a variable or a ref, may mean that nothing was started, as in `if (!subscription) return`.
  const before = stackOf(started).flatMap(guardReadsAt);
  const entry = valueOf((stackOf(started).at(-1) as Step).node, body);
  return (isEnd ? body.unit.returns : [exit.node])
    .flatMap((node) => guardReadsAt({ node, frame: body }))
    .filter((read) => !before.some(({ node }) => node === read.node))
    .map(({ node }) => valueOf(node, body))
    .every(
      (value) =>
        pathFromHandle(value, started) === undefined &&
        !(started.target && overlap(value, started.target.value)) &&
        value.kind !== 'variable' &&
        rootOf(value) !== entry &&
        !(pathOf(value).keys.includes('current') && before.some(({ node, frame }) => valueOf(node, frame) === value)),
    );
}

/** "Does the cleanup keep a start that comes after a wait from happening?" */
export function isCalledOff(started: Started, release: Step<Call>): Answer {
  const writes = allRuns((stackOf(release).at(-1) as Step).frame).flatMap(({ frame }) =>
    frame.unit.writes.map((node) => ({ node, frame })),
  );
  return anyOf(
    stackOf(started).map((step): Answer => {
      const wait = step.frame.unit.awaits.findLast((each) => endOf(each) <= startOf(step.node));
      const isAfterWait = ({ node }: Site): boolean =>
        wait ? startOf(node) >= endOf(wait) : step.run.timing !== 'now';
      const byFlag = isShutOutBy(step, writes, isAfterWait);
      const isWritten = (value: Value): boolean =>
        writes.some(({ node, frame }) => valueOf(targetOf(node), frame) === value);
      // A signal, a field or a function may know of the cleanup too.
      const mayKnow = (read: Site): boolean => {
        const value = valueOf(read.node, read.frame);
        const { root, keys } = pathOf(value);
        return (
          !isWritten(value) &&
          (invocationOf(read.node) !== undefined ||
            keys.includes('aborted') ||
            keys.includes('current') ||
            isNode(root, 'ClassBody'))
        );
      };
      return byFlag === 'no' && guardReadsAt(step).filter(isAfterWait).some(mayKnow) ? 'unknown' : byFlag;
    }),
  );
}
