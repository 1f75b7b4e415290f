import { cached } from '../../../src/collections.ts';
import { NewNames } from '../../../src/edits/names.ts';
import type { Choices } from '../../../src/edits/release-code.ts';
import { statementAround } from '../../../src/edits/statements.ts';
import type { Node } from '../../../src/syntax/ast.ts';

/** The new names of one edit. What two subscriptions of one block have in common is named once. */
export class Naming extends NewNames {
  private readonly shared = new Map<Node, Map<string, string>>();

  /** `handles` is how many results the edit has to name. */
  constructor(
    scope: Node,
    private readonly handles = 1,
  ) {
    super(scope);
  }

  /** Of several handles, none gets the plain name. */
  handle([plain, ...qualified]: Choices): string {
    const [best = plain, ...others] = this.handles > 1 ? [...qualified, plain] : [plain, ...qualified];
    return this.take(best, ...others);
  }

  /** The name that stands for `code` beside this call. `declare` makes it the first time. */
  sharedName(code: string, call: Node, declare: () => string): string {
    const block = blockOf(statementAround(call) ?? call);
    return cached(
      cached(this.shared, block, () => new Map<string, string>()),
      code,
      declare,
    );
  }
}

/** The block that holds a statement. A branch without braces is a block of its own. */
export const blockOf = (statement: Node): Node =>
  statement.parent?.type === 'BlockStatement' ? statement.parent : statement;
