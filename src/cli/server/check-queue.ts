import type { Inbox } from './inbox.ts';

const PAUSE_MS = 300;

/**
 * Decides which open file is checked next. An edited file comes first, and the others, which may depend on it, once
 * the typing pauses. The inbox is emptied before each check, so only a buffer's newest text is checked.
 */
export class CheckQueue {
  private readonly waiting = new Set<string>();
  private isRunning = false;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly inbox: Inbox,
    private readonly openUris: () => Iterable<string>,
    private readonly check: (uri: string) => void,
  ) {}

  opened(uri: string): void {
    this.checkAllSoon();
    this.add([uri]);
  }

  edited(uri: string): void {
    // What was waiting is checked after the pause.
    this.waiting.clear();
    this.checkAllSoon(uri);
    this.add([uri]);
  }

  checkAllSoon(except?: string): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.add([...this.openUris()].filter((uri) => uri !== except)), PAUSE_MS);
  }

  private add(uris: string[]): void {
    for (const uri of uris) this.waiting.add(uri);
    if (!this.isRunning) void this.run();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.waiting.size > 0)
      await this.inbox.whenEmpty(() => {
        const [uri = ''] = this.waiting;
        if (this.waiting.delete(uri)) this.check(uri);
      });
    this.isRunning = false;
  }
}
