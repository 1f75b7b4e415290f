import { accessOn, isCall, targetOf, unwrap, type Call, type Node, type Write } from '../../syntax/ast.ts';
import { guardsOf } from '../../syntax/control-flow.ts';
import { someNode } from '../../syntax/search.ts';
import type { Site } from '../values/frame.ts';
import { subscriptionAt } from '../values/subscriptions.ts';
import { valueOf, type Value } from '../values/values.ts';
import type { Answer } from './answers.ts';
import { canHold, conditionsAt } from './conditions.ts';
import { LOCAL_TERMS } from './terms/builder.ts';
import { equality, unknownTerm } from './terms/terms.ts';

// A flag is a variable or a ref that a condition reads and that other code assigns:
//
//   let ignore = false; load().then(() => { if (!ignore) start(); }); return () => { ignore = true; };

/** The names, and their members, that the conditions on the way to a site read. */
export const guardReadsAt = ({ node, frame }: Site): Site[] =>
  guardsOf(node, frame.unit)
    .flatMap(({ test }) => [...frame.file.scopes.referencesIn(test), ...thisIn(test)])
    .flatMap(withMembers)
    .map((part) => ({ node: part, frame }));

/** What the conditions on the way to a site read, and its function also assigns: the "done" of `if (done) return; done = true;` */
export function flagsSetAround(site: Site): Value[] {
  const { frame } = site;
  const written = frame.unit.writes.map((write) => valueOf(targetOf(write), frame));
  return guardReadsAt(site)
    .map(({ node }) => valueOf(node, frame))
    .filter((value) => written.includes(value));
}

/** "Once these writes have run, is the site out of reach?" Only the reads that pass `counts` come after them. */
export function isShutOutBy(site: Site, writes: Site<Write>[], counts: (read: Site) => boolean = () => true): Answer {
  const terms = LOCAL_TERMS;
  const held = guardReadsAt(site)
    .filter(counts)
    .flatMap((read) => {
      const write = writes.findLast(
        ({ node, frame }) => valueOf(targetOf(node), frame) === valueOf(read.node, read.frame),
      );
      if (!write) return [];
      const { node, frame } = write;
      const given = node.type === 'AssignmentExpression' && node.operator === '=' ? unwrap(node.right) : undefined;

      if (given && isCall(given))
        return [isTruthyResult({ node: given, frame }) ? terms.at(read) : unknownTerm('batch')];
      return [given ? equality(terms.at(read), terms.at({ node: given, frame })) : unknownTerm('batch')];
    });
  if (held.length === 0) return 'no';
  if (canHold([...held, ...conditionsAt(site, terms)]) === 'no') return 'yes';
  return held.every((term) => term.kind === 'equals' && term.right.kind === 'constant') ? 'no' : 'unknown';
}

/** "While this flag holds something truthy, is the site out of reach?" */
export function isShutOutWhileSet(site: Site, flag: Value): Answer {
  const held = guardReadsAt(site)
    .filter(({ node, frame }) => valueOf(node, frame) === flag)
    .map((read) => LOCAL_TERMS.at(read));
  return held.length > 0 && canHold([...held, ...conditionsAt(site)]) === 'no' ? 'yes' : 'no';
}

/** An instance, or the handle of a subscription. */
const isTruthyResult = (call: Site<Call>): boolean =>
  call.node.type === 'NewExpression' || (subscriptionAt(call)?.api.returns ?? 'nothing') !== 'nothing';

function withMembers(node: Node): Node[] {
  const access = accessOn(node);
  return [node, ...(access ? withMembers(access) : [])];
}

function thisIn(test: Node): Node[] {
  const found: Node[] = [];
  someNode(test, (node) => {
    if (node.type === 'ThisExpression') found.push(node);
    return false;
  });
  return found;
}
