import { cached } from '../../../collections.ts';
import { TESTING_OPERATORS } from '../../../libraries/language.ts';
import { anyOf, fact, type Answer } from '../answers.ts';
import type { Moment, Novelty, Term } from './terms.ts';

// Works out terms as far as they are known. Where the answer hangs on something unknown, `branchesOf` tries both ways,
// and each way remembers what it has assumed, so that `open` and `!open` never both hold.

/** What the model knows of a value. Two with the same id are the same. */
export type Known =
  | { kind: 'constant'; id: string; constant: unknown; isComputed?: true }
  | { kind: 'object'; id: string; fields: Map<string, Known>; rest: Known | undefined; moment: Moment }
  | Symbolic;

export interface Symbolic {
  kind: 'symbol';
  id: string;
  novelty?: Novelty;
  isTruthy?: boolean;
  isBoolean?: boolean;
  from?: { operation: string; inputs: Known[]; follows: boolean };
}

export const knownConstant = (constant: unknown): Known & { kind: 'constant' } => ({
  kind: 'constant',
  id: `${typeof constant}:${String(constant)}`,
  constant,
});

/** One question tries this many ways. Past them the answer is unknown. */
const MAX_BRANCHES = 48;

/** The result of each way through the choices that `run` makes, up to one that is enough. */
export function branchesOf<Result>(
  run: (choose: () => boolean) => Result,
  isEnough: (result: Result) => boolean,
): { results: Result[]; isComplete: boolean } {
  const results: Result[] = [];
  const open: boolean[][] = [[]];
  for (let choices = open.pop(); choices; choices = open.pop()) {
    if (results.length >= MAX_BRANCHES) return { results, isComplete: false };
    const made = choices;
    let next = 0;
    results.push(
      run(() => {
        if (next === made.length) {
          open.push([...made, false]);
          made.push(true);
        }
        return made[next++] as boolean;
      }),
    );
    if (isEnough(results.at(-1) as Result)) break;
  }
  return { results, isComplete: true };
}

/** Gives the leaves of a term their values. */
export type Reader = (leaf: Term & { kind: 'cell' | 'render' }, isSpread: boolean) => Known;

export class Evaluation {
  /** Tells apart what each run of a callback makes. */
  run = 0;
  /** How many terms were worked out. */
  steps = 0;
  private readonly assumed = new Map<string, boolean>();
  private readonly aliases = new Map<string, Known>();

  constructor(private readonly choose: () => boolean) {}

  private readonly shortIds = new Map<string, string>();
  private readonly shorten = (id: string): string => cached(this.shortIds, id, () => `$${this.shortIds.size}`);

  assume(question: string): boolean {
    return cached(this.assumed, question, this.choose);
  }

  holds(conditions: Term[], read: Reader): boolean {
    return conditions.every((condition) => this.isTruthy(this.of(condition, read)));
  }

  of(term: Term, read: Reader, isSpread = false, known?: Map<Term, Known>): Known {
    if (
      isSpread ||
      (term.kind !== 'computed' &&
        term.kind !== 'choice' &&
        term.kind !== 'object' &&
        term.kind !== 'and' &&
        term.kind !== 'or')
    )
      return this.workOut(term, read, isSpread, known);
    // Large terms share their parts.
    const shared = known ?? new Map<Term, Known>();
    return cached(shared, term, () => this.workOut(term, read, false, shared));
  }

  private workOut(term: Term, read: Reader, isSpread: boolean, known: Map<Term, Known> | undefined): Known {
    this.steps++;
    const of = (part: Term): Known => this.of(part, read, isSpread, known);
    switch (term.kind) {
      case 'constant':
        return knownConstant(term.constant);
      case 'cell':
      case 'render':
        return this.settled(read(term, isSpread));
      case 'member':
        return this.fieldOf(of(term.object), term.key);
      case 'not':
        return knownConstant(!this.isTruthy(of(term.operand)));
      case 'and':
      case 'or': {
        const left = of(term.left);
        return this.isTruthy(left) === (term.kind === 'and') ? of(term.right) : left;
      }
      case 'equals':
        return knownConstant(this.areEqual(of(term.left), of(term.right), term.isLoose));
      case 'choice':
        return of(this.isTruthy(of(term.test)) ? term.whenTrue : term.whenFalse);
      case 'object':
        return this.objectOf(term, read, known);
      case 'computed':
        return this.settled(resultOfOperation(term, term.inputs.map(of), this.shorten));
      case 'unknown': {
        const { id, moment, novelty, isTruthy } = term;
        const isRepeated = moment === 'batch';
        return this.settled({
          kind: 'symbol',
          id: isRepeated ? `${id}@${this.run}` : id,
          novelty: isRepeated ? novelty : undefined,
          isTruthy: isTruthy || novelty === 'new',
        });
      }
    }
  }

  /** What a symbol was assumed to be the same as. */
  settled(value: Known): Known {
    const alias = value.kind === 'symbol' && this.aliases.get(value.id);
    return alias ? this.settled(alias) : value;
  }

  /** Whether a value is truthy, as far as that is known or assumed already. */
  truthSoFar(value: Known): boolean | undefined {
    if (value.kind !== 'symbol') return value.kind === 'object' || Boolean(value.constant);
    return value.isTruthy || this.assumed.get(value.id);
  }

  isTruthy(given: Known): boolean {
    const value = this.settled(given);
    return this.truthSoFar(value) ?? this.assume(value.id);
  }

  fieldOf(object: Known, key: string): Known {
    if (object.kind === 'object')
      return this.settled(
        object.fields.get(key) ?? (object.rest ? this.fieldOf(object.rest, key) : knownConstant(undefined)),
      );
    if (object.kind === 'constant')
      return knownConstant(
        typeof object.constant === 'string' && key === 'length' ? object.constant.length : undefined,
      );
    if (this.truthSoFar(object) === false) return knownConstant(undefined);
    const { id, novelty, from } = object;
    return this.settled({
      kind: 'symbol',
      id: `${id}.${key}`,
      novelty: novelty === 'new' ? 'free' : novelty,
      from: from && { operation: `.${key}`, inputs: [object], follows: false },
    });
  }

  /** As `Object.is` would have it. `onAssumption` hears when they are the same only because this way assumes so. */
  areSame(one: Known, other: Known, onAssumption?: () => void): boolean {
    const [a, b] = [this.settled(one), this.settled(other)];
    if (a.id === b.id) return true;
    if (isBoolean(a) && isBoolean(b)) return this.isTruthy(a) === this.isTruthy(b);
    if (surelyDiffer(a, b) || surelyDiffer(b, a)) return false;
    const truths = [this.truthSoFar(a), this.truthSoFar(b)];
    if (truths.includes(true) && truths.includes(false)) return false;
    if (a.kind === 'symbol' && b.kind === 'symbol' && a.from && a.from.operation === b.from?.operation) {
      const { inputs } = b.from;
      const isSame = a.from.inputs.every((input, index) => this.areSame(input, inputs[index] ?? b, onAssumption));
      if (isSame || a.from.follows) return isSame;
    }
    if (!this.assume([a.id, b.id].sort().join('='))) return false;
    onAssumption?.();
    const [symbol, value] = b.kind === 'symbol' && (a.kind !== 'symbol' || truths[1] === undefined) ? [b, a] : [a, b];
    this.aliases.set(symbol.id, value);
    return true;
  }

  /** Whether code that reads the one can behave otherwise than code that reads the other. */
  differ(one: Known, other: Known): Answer {
    const [a, b] = [this.settled(one), this.settled(other)];
    if (a.id === b.id) return 'no';
    if (isBoolean(a) && isBoolean(b)) return fact(this.isTruthy(a) !== this.isTruthy(b));
    if ([a, b].some(({ kind }) => kind === 'symbol') && [a, b].every((value) => this.truthSoFar(value) === false))
      return 'unknown';
    if (a.kind === 'symbol' && b.kind === 'symbol' && a.from && a.from.operation === b.from?.operation) {
      const { inputs } = b.from;
      const answer = anyOf(a.from.inputs.map((input, index) => this.differ(input, inputs[index] ?? b)));
      return answer === 'yes' && !a.from.follows ? 'unknown' : answer;
    }
    if (a.kind === 'constant' || b.kind === 'constant' || (a.kind === 'symbol' && b.kind === 'symbol'))
      return [a, b].some((value) => value.kind === 'symbol' && value.novelty === 'maybe') ? 'unknown' : 'yes';
    const keys = new Set([a, b].flatMap((value) => (value.kind === 'object' ? [...value.fields.keys()] : [])));
    const [restOfA, restOfB] = [a, b].map((value) =>
      value.kind === 'object' ? (value.rest ?? knownConstant(undefined)) : value,
    ) as [Known, Known];
    return anyOf([
      ...[...keys].map((key) => this.differ(this.fieldOf(a, key), this.fieldOf(b, key))),
      this.differ(restOfA, restOfB),
    ]);
  }

  private areEqual(a: Known, b: Known, isLoose: boolean): boolean {
    const isNullish = (value: Known): boolean => value.kind === 'constant' && (value.constant ?? null) === null;
    if (!isLoose || (!isNullish(a) && !isNullish(b))) return this.areSame(a, b);
    return [null, undefined].some((nothing) => this.areSame(isNullish(a) ? b : a, knownConstant(nothing)));
  }

  private objectOf(
    { id, parts, moment }: Term & { kind: 'object' },
    read: Reader,
    shared: Map<Term, Known> | undefined,
  ): Known {
    const fields = new Map<string, Known>();
    let rest: Known | undefined;
    const ids: string[] = [];
    for (const { key, term } of parts) {
      const value = this.of(term, read, key === undefined && term.kind !== 'computed', shared);
      ids.push(value.id);
      if (key !== undefined) fields.set(key, value);
      if (key !== undefined || value.kind === 'constant') continue;
      const unseen = value.kind === 'object' ? value.rest : value;
      if (unseen && (rest || fields.size > 0)) {
        // A spread of something unseen may replace any field, or none.
        const inputs = [unseen, rest ?? unseen, ...fields.values()];
        rest = {
          kind: 'symbol',
          id: `${id}{${ids.join()}}`,
          novelty: 'maybe',
          from: { operation: id, inputs, follows: false },
        };
        fields.clear();
      } else rest ??= unseen;
      if (value.kind === 'object') for (const [name, known] of value.fields) fields.set(name, known);
    }
    return {
      kind: 'object',
      id: moment === 'batch' ? `${id}@${this.run}` : moment === 'module' ? id : this.shorten(`${id}{${ids.join()}}`),
      fields,
      rest,
      moment,
    };
  }
}

const isBoolean = (value: Known): boolean =>
  value.kind === 'constant' ? typeof value.constant === 'boolean' : value.kind === 'symbol' && value.isBoolean === true;

/** For two values with different ids. */
function surelyDiffer(a: Known, b: Known): boolean {
  if (a.kind === 'object') return a.moment === 'batch' || b.kind !== 'symbol';
  if (a.kind === 'constant') return b.kind === 'constant';
  // `count + 1` is not `count`.
  const [first, second] = a.from?.operation === '+' || a.from?.operation === '-' ? a.from.inputs : [];
  return a.novelty === 'new' || (first?.id === b.id && second?.kind === 'constant' && Boolean(second.constant));
}

const ARITHMETIC = new Map<string, (a: number, b: number) => unknown>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['-x', (a) => -a],
  ['*', (a, b) => a * b],
  ['%', (a, b) => a % b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

export const isOperator = (operation: string): boolean => ARITHMETIC.has(operation);

function resultOfOperation(
  { operation, follows, isTruthy }: Term & { kind: 'computed' },
  inputs: Known[],
  shorten: (id: string) => string,
): Known {
  const compute = ARITHMETIC.get(operation);
  const constants = inputs.flatMap((input) =>
    input.kind === 'constant' && typeof input.constant !== 'bigint' ? [input.constant as number] : [],
  );
  if (compute && constants.length === inputs.length)
    return { ...knownConstant(compute(...(constants as [number, number]))), isComputed: true };
  const novelties = inputs.map((input) => (input.kind === 'symbol' ? input.novelty : undefined));
  const novelty = (['new', 'maybe', 'free'] as const).find((each) => novelties.includes(each));
  return {
    kind: 'symbol',
    id: shorten(`${operation}(${inputs.map(({ id }) => id).join()})`),
    novelty: novelty === 'new' && !follows ? 'free' : novelty,
    isTruthy: isTruthy || (follows && novelty === 'new'),
    isBoolean: TESTING_OPERATORS.has(operation),
    from: { operation, inputs, follows },
  };
}
