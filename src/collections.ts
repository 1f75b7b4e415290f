export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The first item for each key, in order. */
export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] {
  const firsts = new Map<unknown, Item>();
  for (const item of items) {
    const key = keyOf(item);
    if (!firsts.has(key)) firsts.set(key, item);
  }
  return [...firsts.values()];
}

/** The first result that is not undefined. */
export function firstOf<Item, Result>(
  items: Iterable<Item>,
  attempt: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** Binary search: the index of the first item that is not `before`. */
export function partitionPoint<Item>(sorted: readonly Item[], before: (item: Item) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (before(sorted[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

interface Store<Key, Result> {
  get(key: Key): Result | undefined;
  has(key: Key): boolean;
  set(key: Key, result: Result): unknown;
}

/** The stored result for a key, computed on first use. */
export function cached<Key, Result>(store: Store<Key, Result>, key: Key, compute: (key: Key) => Result): Result {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Result;
  const result = compute(key);
  store.set(key, result);
  return result;
}

/** A set written as a list of words. */
export const words = (list: string): ReadonlySet<string | undefined> => new Set(list.trim().split(/\s+/));

/** Orders text the same way in every locale. */
export const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** Makes a recursive question give `fallback` when it meets an argument that it is still working on. */
export function withoutCycles<Key, Rest extends unknown[], Result>(
  fallback: NoInfer<Result>,
  ask: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const open = new Set<Key>();
  return (key, ...rest) => {
    if (open.has(key)) return fallback;
    open.add(key);
    try {
      return ask(key, ...rest);
    } finally {
      open.delete(key);
    }
  };
}

/** A function that computes its result on the first call. */
export function lazy<Result>(compute: () => Result): () => Result {
  let known: [Result] | undefined;
  return () => (known ??= [compute()])[0];
}

/** The first items. No later one is computed. */
export function* take<Item>(items: Iterable<Item>, count: number): Generator<Item> {
  let left = count;
  for (const item of items) {
    yield item;
    if (--left <= 0) return;
  }
}

/** Orders two things by lists of doubts, the gravest first. The one without the first doubt that differs comes first. */
export function compareDoubts(ofA: boolean[], ofB: boolean[]): number {
  const first = ofA.findIndex((doubt, index) => doubt !== ofB[index]);
  return first < 0 ? 0 : ofA[first] ? 1 : -1;
}
