/** A mistake in the command line, the configuration or a stored file. Its message is meant for the user. */
export class UsageError extends Error {}

/** A reason why one file cannot be analysed. */
export class FileError extends Error {
  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ELOOP: 'it is a loop of symbolic links',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** `Unknown rule "x". Did you mean "y"?`, or the valid names if none is close. */
export function unknownName(what: string, name: string, valid: readonly string[]): string {
  const [nearest = ''] = valid.toSorted((a, b) => editDistance(name, a) - editDistance(name, b));
  const isClose = editDistance(name, nearest) <= Math.max(2, nearest.length / 3);
  return `Unknown ${what} ${JSON.stringify(name)}. ${isClose ? `Did you mean "${nearest}"?` : `Expected one of: ${valid.join(', ')}.`}`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const letter of a.toLowerCase().slice(0, 100)) {
    const next = [(row[0] ?? 0) + 1];
    for (let index = 0; index < b.length; index++) {
      const swap = (row[index] ?? 0) + Number(letter !== b[index]?.toLowerCase());
      next.push(Math.min(swap, (row[index + 1] ?? 0) + 1, (next[index] ?? 0) + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

export function unlessFileError<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

export const OUT_OF_STACK = 'The code is too deeply nested or chained to analyze';

/** Why a file could not be analyzed, for its reader. */
export function failureText(error: unknown): string {
  if (error instanceof FileError) return error.message;
  return error instanceof RangeError
    ? OUT_OF_STACK
    : `The analysis failed, which is a bug in hook-pitfalls: ${causeOf(error)}`;
}
