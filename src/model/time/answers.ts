/** What the model says to a question. */
export type Answer = 'yes' | 'no' | 'unknown';

/** An answer that leaves no doubt. A proof takes nothing else. */
export type Certain = Exclude<Answer, 'unknown'>;

/** For what the tree or a table says outright. */
export const fact = (holds: boolean): Certain => (holds ? 'yes' : 'no');

/** "Is it certainly so?" */
export const surely = (answer: Answer): Certain => fact(answer === 'yes');

/** "Is it certainly not so?" */
export const surelyNot = (answer: Answer): Certain => fact(answer === 'no');

export const anyOf = (answers: Answer[]): Answer =>
  answers.includes('yes') ? 'yes' : answers.includes('unknown') ? 'unknown' : 'no';

export const allOf = (answers: Answer[]): Answer =>
  answers.includes('no') ? 'no' : answers.includes('unknown') ? 'unknown' : 'yes';
