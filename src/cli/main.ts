import { causeOf, errorCode } from '../errors.ts';
import { runCommand } from './command.ts';
import { warn } from './terminal.ts';

process.stdout.on('error', (error) => {
  // A reader that has had enough, such as `head`, is not an error.
  if (errorCode(error) === 'EPIPE') return;
  warn(`hook-pitfalls: ${causeOf(error)}`);
  process.exitCode = 2;
});
process.stderr.on('error', () => undefined);

void runCommand(process.argv.slice(2), process.cwd()).then((code) => (process.exitCode ??= code));
