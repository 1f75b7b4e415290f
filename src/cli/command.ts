import { CommanderError, type Command } from 'commander';
import { join } from 'node:path';
import { causeOf } from '../errors.ts';
import { statOf } from '../project/disk.ts';
import { runCheck } from './check-command.ts';
import { explain, listRules } from './explain.ts';
import { runInit } from './init/init.ts';
import { createProgram, type Options } from './options.ts';
import { needsRelaunch, relaunch } from './run/relaunch.ts';
import { serve } from './server/serve.ts';
import { columnsOf, paintFor, plain, warn, type Paint } from './terminal.ts';

/** Does what a command line asks, and returns the exit code. */
export async function runCommand(args: string[], cwd: string): Promise<number> {
  let code = 0;
  const paint = (): Paint => (program.opts<Options>().color ? paintFor(process.stdout) : plain);
  const program: Command = createProgram({
    check: async (paths, options) => {
      if (needsRelaunch()) code = relaunch();
      else if (options.lsp) serve(options, cwd);
      else code = await runCheck(paths, options, cwd);
    },
    init: statOf(join(cwd, 'init'))
      ? undefined
      : async (ci) => void (code = needsRelaunch() ? relaunch() : await runInit(ci, cwd, columnsOf(process.stdout))),
    explain: (rule) => void process.stdout.write(explain(rule, paint(), columnsOf(process.stdout))),
    listRules: () => void process.stdout.write(listRules(paint(), columnsOf(process.stdout))),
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
