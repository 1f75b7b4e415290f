import type { FileResult } from '../results.ts';
import type { Paint } from '../terminal.ts';
import { github } from './github.ts';
import { gitlab } from './gitlab.ts';
import { html } from './html/report.ts';
import { json } from './json.ts';
import { junit } from './junit.ts';
import { pretty } from './pretty.ts';
import { sarif } from './sarif.ts';
import { unix } from './unix.ts';

export interface Report {
  /** Every file that was checked, or could not be, in path order. */
  results: FileResult[];
  cwd: string;
  paint: Paint;
  /** The columns of the terminal, or Infinity. */
  width: number;
  isVerbose: boolean;
  /** The findings went into the baseline. */
  isRecorded: boolean;
  /** Lines for people, such as what the baseline hid. */
  notes: string[];
}

export const REPORTERS = { pretty, json, sarif, github, gitlab, junit, html, unix } satisfies Record<
  string,
  (report: Report) => string
>;

export type Format = keyof typeof REPORTERS;
