import { cached } from '../../../src/collections.ts';
import { insertAt, repair, replace, type Edit, type Repair } from '../../../src/edits/edits.ts';
import { namesInCode } from '../../../src/edits/names.ts';
import type { Choices, ReleaseCode } from '../../../src/edits/release-code.ts';
import { insertAfter, insertBefore, startsItsLine, statementAround } from '../../../src/edits/statements.ts';
import { styleOf } from '../../../src/edits/style.ts';
import type { SubscriptionApi } from '../../../src/libraries/subscriptions.ts';
import { flagsSetAround } from '../../../src/model/time/flags.ts';
import { timingOf } from '../../../src/model/time/runs.ts';
import type { Instance } from '../../../src/model/values/classes.ts';
import { Frame } from '../../../src/model/values/frame.ts';
import { functionsOf } from '../../../src/model/values/origins.ts';
import { memberOf } from '../../../src/model/values/values.ts';
import {
  contains,
  endOf,
  isFunction,
  wrapped,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { guardsOf, loopAround } from '../../../src/syntax/control-flow.ts';
import { someName } from '../../../src/syntax/search.ts';
import type { Unmanaged } from '../outside-effects/unmanaged.ts';
import { MENDED_IN_PLACE } from './cleanups.ts';
import { Naming } from './naming.ts';
import { keepHandle, startingTogether, stopperNames } from './nested.ts';
import { releaseCodeFor, releasingApiOf } from './releases.ts';
import { extendFunction, functionLines, indented, linesOf, removeCall } from './undoing.ts';

// Releases in `componentWillUnmount` what `componentDidMount` starts at once. A handle goes into a field, and so does a
// function that releases what only the method can see:
//
//   const onMove = throttle(this.move); add('move', onMove); this.stopListening = () => remove('move', onMove);

/** A subscription of a class that can be released, and the statement that starts it. */
interface Member {
  found: Unmanaged;
  code: ReleaseCode;
  statement: Node;
}

/** The names of one edit, with the fields that it adds. */
class Fields extends Naming {
  readonly declarations: string[] = [];
  private readonly added = new Set<string>();

  constructor(
    private readonly members: TSESTree.ClassBody,
    scope: Node,
    private readonly isCrowded: boolean,
  ) {
    super(scope);
  }

  forHandle([plain, ...qualified]: Choices, type: string): string {
    return this.field(this.isCrowded ? [...qualified, plain] : [plain, ...qualified], type);
  }

  field(choices: string[], type: string): string {
    const isFree = (name: string): boolean =>
      !this.added.has(name) && !someName(this.members, (other) => other.toLowerCase() === name.toLowerCase());
    let name = choices.find(isFree);
    for (let number = 2; !name; number++) name = [`${choices[0]}${number}`].find(isFree);
    this.added.add(name);
    this.declarations.push(`private ${name}?: ${type};`);
    return `this.${name}`;
  }
}

const repairsByClass = new WeakMap<Unmanaged[], Map<Frame, Repair | undefined>>();

/** One edit for all that the method starts. `all` has the findings of the file. */
export function classRepair(found: Unmanaged, all: Unmanaged[]): Repair | undefined {
  if (!isMendable(found)) return undefined;
  const repairs = cached(repairsByClass, all, () => new Map<Frame, Repair | undefined>());
  const shared = cached(repairs, found.body, () =>
    repairFor(all.filter((other) => other.body === found.body && isMendable(other))),
  );
  return shared ?? repairFor([found]);
}

function isMendable({ started, body, event, ref, flaw, component: { self } }: Unmanaged): boolean {
  if (event || ref || !flaw || 'unit' in self) return false;
  const isMounting = functionsOf(memberOf(self, 'componentDidMount')).some(({ node }) => node === body.unit.node);
  const api = releasingApiOf(started, started);
  return (
    isMounting &&
    (flaw.cause === 'class-keeps' || MENDED_IN_PLACE.has(flaw.cause)) &&
    started.frame === body &&
    timingOf(started) === 'now' &&
    !loopAround(started.node) &&
    flagsSetAround(started).length === 0 &&
    api !== undefined &&
    releaseCodeFor({ started, call: started }, new Naming(body.unit.node)) !== undefined
  );
}

/** The type of a field for the handle, where it can be written without an import. */
function typeOfHandle({ returns, release, handlePath, noun }: SubscriptionApi): string | undefined {
  if (returns === 'function') return '() => void';
  if (returns === 'object') return handlePath ? undefined : `{ ${release}(): void }`;
  return noun === 'interval' ? 'ReturnType<typeof setInterval>' : undefined;
}

function repairFor(all: Unmanaged[]): Repair | undefined {
  const [{ body, component }] = all as [Unmanaged];
  const { file } = body;
  const members = (component.self as Instance).node;
  const fields = new Fields(members, body.unit.node, all.length > 1);
  const items = all.flatMap((found): Member[] => {
    const { started } = found;
    const type = typeOfHandle(releasingApiOf(started, started) as SubscriptionApi);
    const code = releaseCodeFor({ started, call: started }, fields, (choices) =>
      type ? fields.forHandle(choices, type) : fields.handle(choices),
    );
    const statement = statementAround(started.node);
    return code && statement ? [{ found, code, statement }] : [];
  });
  if (items.length < all.length) return undefined;

  const parts: (Edit | Edit[] | undefined)[] = [];
  const calls = new Map(items.map((item) => [item, item.code.call]));
  const hidden = items.filter((item) => !isVisibleOutside(item));
  for (const item of items) if (!hidden.includes(item)) parts.push(keepHandle(item.found.started, item.code, {}));
  for (const group of startingTogether(hidden, file)) {
    const stop = fields.field(stopperNames((group[0] as Member).found.started), '() => void');
    const after = functionLines(
      group.map(({ code }) => ({ code: code.call })),
      `${stop} = `,
      ';',
    );
    for (const item of group) {
      parts.push(keepHandle(item.found.started, item.code, { after: item === group.at(-1) ? after : [] }));
      calls.set(item, `${stop}?.()`);
    }
  }
  const { declarations } = fields;
  const [firstMember] = members.body as [TSESTree.ClassElement];
  const isDeclared = styleOf(file).isTypeScript && declarations.length > 0;
  const lastField = members.body[members.body.findIndex((member) => !isPlainField(member)) - 1];
  return repair('Release it in `componentWillUnmount`', [
    !isDeclared
      ? []
      : lastField
        ? insertAfter(lastField, declarations, file)
        : insertBefore(firstMember, [...declarations, ''], file),
    ...parts,
    ...unmountingEdits(calls, all[0] as Unmanaged),
  ]);
}

const isPlainField = (member: Node): boolean =>
  member.type === 'PropertyDefinition' && !(member.value && isFunction(member.value));

/** Whether another method can make the call as it is, and may make it whichever way the mounting went. */
function isVisibleOutside({ found: { started, body }, code }: Member): boolean {
  if (code.newHandle?.startsWith('this.')) return true;
  const isLocal = (name: string): boolean => body.file.scopes.lookUp(name, started.node)?.unit === body.unit;
  return (
    code.edits.length === 0 &&
    !code.newHandle &&
    guardsOf(started.node, body.unit).length === 0 &&
    !namesInCode(code.call).some(isLocal)
  );
}

/** Each call takes the place of the one that fails, or else is added. */
function unmountingEdits(calls: Map<Member, string>, { body, component }: Unmanaged): (Edit | undefined)[] {
  const { file } = body;
  const [unmounting, ...others] = component.cleanups;
  const edits: (Edit | undefined)[] = [];
  const placed = new Set<string>();
  for (const [{ found }, call] of calls) {
    const failed = found.flaw?.cause === 'class-keeps' ? undefined : found.flaw?.evidence;
    if (!failed) continue;
    const isPlain =
      failed.frame.unit.node === unmounting?.node && guardsOf(failed.node, failed.frame.unit).length === 0;
    if (!isPlain) edits.push(undefined);
    else edits.push(placed.has(call) ? removeCall(failed.node, file) : replace(wrapped(failed.node), call));
    placed.add(call);
  }
  const added = [...calls.values()].filter((code) => !placed.has(code)).map((code) => ({ code }));
  if (added.length === 0) return edits;
  if (unmounting) {
    const isOwn = others.length === 0 && contains(component.site.node, unmounting.node);
    return isOwn ? [...edits, ...extendFunction(unmounting.node, [], added, file)] : [undefined];
  }
  const mounting = body.unit.node as FunctionNode;
  const member = mounting.parent as TSESTree.MethodDefinition;
  const head = `${member.override ? 'override ' : ''}componentWillUnmount()${mounting.returnType ? ': void' : ''} {`;
  return [
    startsItsLine(member, file)
      ? insertAfter(member, ['', head, ...indented(linesOf(added)), '}'], file)
      : insertAt(endOf(member), ` ${head} ${linesOf(added).join(' ')} }`),
  ];
}
