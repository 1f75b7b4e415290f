import { CommanderError } from 'commander';
import { causeOf } from '../errors.ts';
import { runCheck } from './check-command.ts';
import { explain, listRules } from './explain.ts';
import { createProgram } from './options.ts';
import { needsRelaunch, relaunch } from './run/relaunch.ts';
import { paintFor, warn } from './terminal.ts';

/** Does what a command line asks, and returns the exit code. */
export async function runCommand(args: string[], cwd: string): Promise<number> {
  let code = 0;
  const program = createProgram({
    check: async (paths, options) => {
      code = needsRelaunch() ? relaunch() : await runCheck(paths, options, cwd);
    },
    explain: (rule) => void process.stdout.write(explain(rule, paintFor(process.stdout))),
    listRules: () => void process.stdout.write(listRules(paintFor(process.stdout))),
  });
  try {
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    warn(`hook-pitfalls: ${causeOf(error)}`);
    return 2;
  }
}
