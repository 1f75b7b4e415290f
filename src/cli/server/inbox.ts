import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** The protocol library takes a turn of the event loop to decode a message, and another to hand it over. */
const TURNS_TO_DELIVER = 3;

/** What did not fit into the pipe during a long piece of work gets this share of that time to follow. */
const GRACE_SHARE = 0.1;
const MAX_GRACE_MS = 10;

/** Holds work back until the messages that are on their way have been handled, as they may make it needless. */
export class Inbox {
  private arrivals = 0;
  private graceMs = 0;

  /** Call for each chunk that is read, and for each message that is handled. */
  noteArrival(): void {
    this.arrivals++;
  }

  async whenEmpty<Result>(work: () => Result): Promise<Result> {
    for (let seen = -1; seen !== this.arrivals;) {
      seen = this.arrivals;
      if (this.graceMs >= 1) await sleep(this.graceMs);
      for (let turn = 0; turn < TURNS_TO_DELIVER; turn++) await nextTurn();
    }
    const started = performance.now();
    try {
      return work();
    } finally {
      this.graceMs = Math.min((performance.now() - started) * GRACE_SHARE, MAX_GRACE_MS);
    }
  }
}
