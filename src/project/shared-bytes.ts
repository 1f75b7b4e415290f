/** Memory that all threads see. Pages that nothing is written to cost only address space. */
export interface SharedMemory {
  /** The bytes in use, and then each file's start plus one and its end. Zero means that it is not there yet. */
  places: Int32Array;
  bytes: SharedArrayBuffer;
}

/** Files past this total are read again when they are needed again. */
const CAPACITY = 128 * 1024 * 1024;

export const memoryFor = (fileCount: number): SharedMemory => ({
  places: new Int32Array(new SharedArrayBuffer(4 * (1 + 2 * fileCount))),
  bytes: new SharedArrayBuffer(CAPACITY),
});

/** The content of a run's files, so that each is read from the disk once, however many threads and imports need it. */
export class SharedBytes {
  private readonly slots: Map<string, number>;

  constructor(
    files: string[],
    private readonly memory: SharedMemory,
  ) {
    this.slots = new Map(files.map((path, index) => [path, 1 + 2 * index]));
  }

  get(path: string): Buffer | undefined {
    const { places, bytes } = this.memory;
    const slot = this.slots.get(path);
    const end = slot && Atomics.load(places, slot + 1);
    if (!end) return undefined;
    const start = Atomics.load(places, slot) - 1;
    return Buffer.from(bytes, start, end - start);
  }

  set(path: string, content: Buffer): void {
    const { places, bytes } = this.memory;
    const slot = this.slots.get(path);
    if (!slot || Atomics.load(places, 0) > CAPACITY) return;
    const start = Atomics.add(places, 0, content.length);
    // Of two threads that have read the file at once, the first to claim its slot stores it.
    if (start + content.length > CAPACITY || Atomics.compareExchange(places, slot, 0, start + 1) !== 0) return;
    new Uint8Array(bytes).set(content, start);
    Atomics.store(places, slot + 1, start + content.length);
  }
}
