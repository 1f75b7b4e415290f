import { partitionPoint } from '../collections.ts';

/** Both count from 1, in UTF-16 code units, as in ESLint. */
export interface Position {
  line: number;
  column: number;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (LINE_BREAK.lastIndex = 0; LINE_BREAK.test(text);) this.starts.push(LINE_BREAK.lastIndex);
  }

  positionOf(offset: number): Position {
    const line = partitionPoint(this.starts, (start) => start <= offset);
    return { line, column: offset - (this.starts[line - 1] ?? 0) + 1 };
  }

  /** Where a line starts; the end of the text for a line past the last. */
  offsetOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  textOf(line: number): string {
    return this.text.slice(this.offsetOf(line), this.offsetOf(line + 1)).replace(LINE_BREAK, '');
  }
}
