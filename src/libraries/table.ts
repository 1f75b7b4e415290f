/** The last name of every row of every table: a call of any other name is in none of them. */
export const LAST_NAMES = new Set<string | undefined>();

/**
 * Expands a row's key into API names: `react:{useRef,useMemo}` gives `react:useRef` and `react:useMemo`.
 * A name is `family:path`, where `()` in the path stands for a call's result.
 */
function expand(pattern: string): string[] {
  const choice = /\{([^}]*)\}/.exec(pattern);
  if (!choice) return [pattern];
  return (choice[1] ?? '').split(',').flatMap((option) => expand(pattern.replace(choice[0], option.trim())));
}

/** A table whose last names are too common to show that a call is worth following. */
export function unnamedTable<Row>(rows: Record<string, Row>): ReadonlyMap<string | undefined, Row> {
  return new Map(Object.entries(rows).flatMap(([pattern, row]) => expand(pattern).map((name) => [name, row] as const)));
}

function named<Names extends { keys(): Iterable<string | undefined> }>(names: Names): Names {
  for (const name of names.keys()) LAST_NAMES.add(lastNameOf(name));
  return names;
}

export const table = <Row>(rows: Record<string, Row>): ReadonlyMap<string | undefined, Row> =>
  named(unnamedTable(rows));

export const apis = (...patterns: string[]): ReadonlySet<string | undefined> =>
  named(new Set(patterns.flatMap(expand)));

export const lastNameOf = (api = ''): string | undefined => /(\w+)(?:\(\))*$/.exec(api)?.[1];
