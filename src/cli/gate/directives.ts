import type { Lines } from '../../syntax/lines.ts';
import type { Comment } from '../../syntax/parse.ts';

interface Directive {
  kind: string;
  /** Empty for all rules. */
  rules: string[];
  comment: Comment;
}

const DIRECTIVE = /^\s*eslint(-disable-next-line|-disable-line|-disable|-enable|)(?:\s|$)/;

/** ESLint's comments: `eslint-disable` in all its forms, and `eslint rule: off`. */
export class Directives {
  private readonly directives: Directive[] = [];

  constructor(
    comments: Comment[],
    private readonly lines: Lines,
  ) {
    for (const comment of comments) {
      const [body = ''] = comment.value.split(/\s-{2,}\s/);
      const match = DIRECTIVE.exec(body);
      const kind = match?.[1];
      if (!match || kind === undefined || (comment.type === 'Line' && !kind.endsWith('line'))) continue;
      const list = body.slice(match[0].length);
      const rules =
        kind === ''
          ? Array.from(list.matchAll(/([\w/-]+)['"]?\s*:\s*\[?\s*['"]?(?:off|0)\b/g), (off) => off[1] ?? '')
          : list
              .split(',')
              .map((name) => name.trim().replace(/^(['"])(.*)\1$/, '$2'))
              .filter(Boolean);
      if (kind !== '' || rules.length > 0) this.directives.push({ kind, rules, comment });
    }
  }

  silences(ruleId: string, offset: number): boolean {
    const lineAt = (place: number): number => this.lines.positionOf(place).line;
    let isDisabled = false;
    for (const { kind, rules, comment } of this.directives) {
      if (rules.length > 0 && !rules.includes(ruleId)) continue;
      if (kind === '') return true;
      if (kind === '-disable-next-line' && lineAt(comment.end) + 1 === lineAt(offset)) return true;
      if (
        kind === '-disable-line' &&
        lineAt(comment.start) === lineAt(offset) &&
        lineAt(comment.end) === lineAt(offset)
      )
        return true;
      if (!kind.endsWith('line') && comment.start <= offset) isDisabled = kind === '-disable';
    }
    return isDisabled;
  }
}
