import { CommanderError } from 'commander';
import { causeOf, errorCode } from '../errors.ts';
import { runCheck } from './check-command.ts';
import { explain, listRules } from './explain.ts';
import { createProgram } from './options.ts';
import { needsRelaunch, relaunch } from './run/relaunch.ts';
import { paintFor, warn } from './terminal.ts';

function fail(error: unknown): void {
  if (!(error instanceof CommanderError)) warn(`hook-pitfalls: ${causeOf(error)}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}

// A reader that has had enough, such as `head`, is not an error.
process.stdout.on('error', (error) => errorCode(error) === 'EPIPE' || fail(error));
process.stderr.on('error', () => undefined);

createProgram({
  check: async (paths, options) => {
    const code = needsRelaunch() ? relaunch() : await runCheck(paths, options, process.cwd());
    process.exitCode ??= code;
  },
  explain: (rule) => void process.stdout.write(explain(rule, paintFor(process.stdout))),
  listRules: () => void process.stdout.write(listRules(paintFor(process.stdout))),
})
  .parseAsync()
  .catch(fail);
