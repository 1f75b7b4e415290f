import { Command, InvalidArgumentError, Option } from 'commander';
import { RULES } from '../../rules/index.ts';
import { PACKAGE_VERSION } from '../package-info.ts';
import { CONFIG_NAME, LEVELS, PRESETS, ruleNamed, type Level, type Preset } from '../project/config.ts';
import { CONFIDENCES, type Confidence } from '../project/settings.ts';
import { CI_SERVICES, type CiService } from './init/workflows.ts';
import { REPORTERS, type Format } from './reporters/index.ts';
import { printable } from './terminal.ts';

export interface Options {
  format: Format;
  output?: string;
  preset?: Preset;
  rule: Record<string, Level>;
  only?: string[];
  ignore: string[];
  config?: string;
  minConfidence?: Confidence;
  why?: string;
  verbose?: true;
  maxWarnings?: number;
  quiet?: true;
  exitZero?: true;
  fix?: true;
  fixUnsafe?: true;
  diff?: true;
  changed?: string | true;
  /** False with `--no-baseline`. */
  baseline?: string | false;
  updateBaseline?: true;
  pruneBaseline?: true;
  staged?: true;
  color: boolean;
  inlineConfig: boolean;
  reportUnusedDisableDirectives?: true;
  /** Undefined leaves it to the project and the environment. */
  cache?: boolean;
  stdinFilename?: string;
  lsp?: true;
}

export interface Actions {
  check(paths: string[], options: Options): Promise<void>;
  /** Missing where a file or folder is called `init`, so that the word stays a path. */
  init?: ((ci: CiService | undefined) => Promise<void>) | undefined;
  explain(rule: string): void;
  listRules(): void;
}

function addRule(setting: string, rules: Options['rule'] = {}): Options['rule'] {
  const [name = '', given, ...rest] = setting.split('=');
  const level = LEVELS.find((candidate) => candidate === given);
  if (!level || rest.length > 0) throw new InvalidArgumentError('Expected name=off, name=warn or name=error.');
  return { ...rules, [ruleNamed(name, RULES).name]: level };
}

function toCount(text: string): number {
  if (!/^(?:\d+|-1)$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return text === '-1' ? Infinity : Number(text);
}

export function createProgram(actions: Actions): Command {
  const program = new Command('hook-pitfalls')
    .description('Finds React and React Native hook bugs that happen at run time.')
    .argument('[paths...]', 'files, folders, globs, or file:line for one problem (default: ".")')
    .addOption(
      new Option('-f, --format <name>', 'how to write the report').choices(Object.keys(REPORTERS)).default('pretty'),
    )
    .option('--output <file>', 'write the report to a file')
    .addOption(new Option('--preset <name>', 'which rules to run (default: "recommended")').choices(PRESETS))
    .option('--rule <name=level>', 'set a rule to off, warn or error; repeatable', addRule)
    .option('--only <rule>', 'run this rule alone; repeatable', (name, all: string[] = []) => [
      ...all,
      ruleNamed(name, RULES).name,
    ])
    .option('--ignore <pattern>', 'skip files, in .gitignore syntax; repeatable', (pattern, all: string[] = []) => [
      ...all,
      pattern,
    ])
    .option('--config <file>', `use this file instead of the nearest ${CONFIG_NAME}`)
    .addOption(
      new Option('--min-confidence <level>', 'report findings of this confidence or more (default: "medium")').choices(
        CONFIDENCES,
      ),
    )
    .option('--verbose', 'print every problem in full, and list skipped files and unresolved imports')
    .option('--why <file:line>', 'print what each rule concluded about the code there')
    .option('--max-warnings <count>', 'fail when there are more warnings than this', toCount)
    .option('--quiet', 'report errors only')
    .option('--exit-zero', 'exit with 0 even when there are findings')
    .option('--fix', 'apply the edits that cannot change what working code does')
    .option('--fix-unsafe', 'also apply the suggested edit of every other problem')
    .option('--diff', 'print the edits as a patch and write nothing')
    .option('--changed [ref]', 'check only files changed since the merge base with ref (default: the main branch)')
    .addOption(
      new Option('--staged', 'check only staged files, as they are in the index').conflicts([
        'changed',
        'stdinFilename',
      ]),
    )
    .option('--baseline <file>', 'fail only on findings that this file does not list')
    .option('--no-baseline', 'take no notice of the baseline that the config names')
    .addOption(
      new Option('--update-baseline', 'record the findings in the baseline and exit with 0').conflicts([
        'diff',
        'stdinFilename',
      ]),
    )
    .addOption(
      new Option('--prune-baseline', 'drop fixed findings from the baseline, and add none').conflicts([
        'diff',
        'stdinFilename',
        'updateBaseline',
      ]),
    )
    .addOption(
      new Option('--report-unused-disable-directives', 'report comments that silence nothing').conflicts([
        'fix',
        'fixUnsafe',
        'diff',
      ]),
    )
    .option('--no-inline-config', 'take no notice of comments that silence rules or set their level')
    .option('--no-color', 'print no color')
    .option('--cache', 'reuse the results of unchanged files (default: where node_modules exists and CI is not set)')
    .option('--no-cache', 'check every file afresh')
    .addOption(
      new Option('--stdin-filename <path>', 'check standard input as if it were this file').conflicts('changed'),
    )
    .addOption(
      new Option('--lsp', 'run as a language server, on standard input and output').conflicts([
        'fix',
        'fixUnsafe',
        'diff',
        'changed',
        'staged',
        'stdinFilename',
        'why',
        'baseline',
        'updateBaseline',
        'pruneBaseline',
        'output',
      ]),
    )
    // Some editors add this to the command of every language server.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .version(PACKAGE_VERSION, '--version', 'print the version')
    .helpCommand('help [command]', 'print this help')
    .helpOption('-h, --help', 'print this help')
    .addHelpText(
      'after',
      '\nExit code: 0 passed; 1 errors, or too many warnings; 2 bad usage, or a file could not be analyzed.',
    )
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .exitOverride()
    .action((paths: string[], options: Partial<Options> & Pick<Options, 'format' | 'color' | 'inlineConfig'>) =>
      actions.check(paths, { rule: {}, ignore: [], ...options }),
    );
  const { init } = actions;
  if (init)
    program
      .command('init')
      .description('write a config and a baseline, so that only new findings fail')
      .addOption(new Option('--ci <service>', 'also write a workflow').choices(CI_SERVICES))
      .action(({ ci }: { ci?: CiService }) => init(ci));
  program.command('explain').argument('<rule>').description("print a rule's page").action(actions.explain);
  program.command('rules').description('list the rules').action(actions.listRules);
  return program;
}
