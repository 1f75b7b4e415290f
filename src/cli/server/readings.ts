/** What was last seen of some things on the disk, such as the stamps of files, to tell when one of them changes. */
export class Readings {
  private readonly seen = new Map<string, string>();

  /** An earlier reading stays, since the diagnostics of another file may still rest on it. */
  note(key: string, reading: string): void {
    if (!this.seen.has(key)) this.seen.set(key, reading);
  }

  /** Reads everything again, and tells whether anything differs. */
  update(read: (key: string) => string): boolean {
    let hasChanged = false;
    for (const [key, before] of this.seen) {
      const now = read(key);
      hasChanged ||= now !== before;
      this.seen.set(key, now);
    }
    return hasChanged;
  }
}
