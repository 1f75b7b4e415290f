import fs from 'node:fs';
import { join } from 'node:path';
import { RULES } from '../../../rules/index.ts';
import { firstOf } from '../../collections.ts';
import { NAMESPACE, PACKAGE_NAME } from '../../package-info.ts';
import { relativePath } from '../../paths.ts';
import { Configs } from '../../project/config-files.ts';
import { CONFIG_NAME } from '../../project/config.ts';
import { Disk, fieldOf, repositoryRoot, statOf } from '../../project/disk.ts';
import { writeOrFail } from '../files/write.ts';
import { applyBaseline } from '../gate/apply-baseline.ts';
import { Baseline } from '../gate/baseline.ts';
import { revisionOf } from '../gate/revision.ts';
import type { Options } from '../options.ts';
import { problemsIn } from '../problems.ts';
import type { FileResult } from '../results.ts';
import { collect, jobOf } from '../run/collect.ts';
import { PROSE_WIDTH, inert, plural, printable, wrap } from '../terminal.ts';
import { Additions, type Addition } from './additions.ts';
import { packageManagerOf } from './package-managers.ts';
import { githubWorkflow, gitlabJob, type CiService } from './workflows.ts';

const BASELINE_NAME = 'hook-pitfalls-baseline.json';

const DEFAULTS: Options = { format: 'json', rule: {}, ignore: [], color: false, inlineConfig: true };

/** Turns the gate on. It asks nothing, and leaves every file that exists as it is. Returns the exit code. */
export async function runInit(ci: CiService | undefined, cwd: string, width: number): Promise<number> {
  const disk = new Disk();
  const root = repositoryRoot(cwd);
  const manager = packageManagerOf(cwd, root, disk);
  const nameOf = (path: string): string => relativePath(cwd, path);
  const config = new Configs(disk, RULES).at(cwd);
  const baseline = config?.baseline ?? join(cwd, BASELINE_NAME);
  const said: string[] = [];
  const additions: (Addition | undefined)[] = [];

  function create(path: string, content: string): void {
    const isNew = !fs.lstatSync(path, { throwIfNoEntry: false });
    if (isNew) writeOrFail(path, content);
    said.push(isNew ? `Wrote ${nameOf(path)}.` : `Kept ${nameOf(path)} as it is.`);
  }

  // The check comes first, so that a folder without sources is left untouched.
  const recorded = statOf(baseline) ? undefined : await record(baseline, cwd);
  const [above] = disk.foldersWith(cwd, CONFIG_NAME);
  if (!config?.baseline && above === cwd)
    additions.push({
      where: `The gate is on once you add this to ${CONFIG_NAME}:`,
      lines: [`"baseline": "${BASELINE_NAME}",`],
    });
  else if (!config?.baseline) create(join(cwd, CONFIG_NAME), configText(cwd, above, disk));

  if (!recorded) said.push(`Kept ${nameOf(baseline)} as it is.`);
  else {
    const problems = problemsIn(recorded);
    const high = problems.filter(({ lead }) => lead.confidence === 'high').length;
    said.push(
      `Wrote ${nameOf(baseline)}, which accepts ${plural(problems.length, 'problem')}${high > 0 ? `, ${high} of high confidence` : ''}.`,
    );
    if (problems.length > 0)
      additions.unshift({ where: 'To see what it accepts, run:', lines: [`${manager.run} --no-baseline`] });
  }

  if (ci === 'github') create(join(root, '.github/workflows/hook-pitfalls.yml'), githubWorkflow(manager, root, cwd));
  if (ci === 'gitlab') {
    const [main, own] = ['.gitlab-ci.yml', '.gitlab/hook-pitfalls.yml'];
    const text = disk.text(root, main);
    const isMain = text === undefined || text.includes(`${NAMESPACE}:`);
    create(join(root, isMain ? main : own), gitlabJob(manager, root, cwd));
    if (!isMain && !text.includes(own))
      additions.push({ where: `Add this to "include" in ${nameOf(join(root, main))}:`, lines: [`- local: ${own}`] });
  }
  if (!isDeclared(cwd, disk)) said.push(`${PACKAGE_NAME} is not in your package.json. CI needs it there.`);

  const own = new Additions(cwd, root, disk);
  additions.push(own.forESLint(), own.forGitHook(manager), own.forPrettier(baseline));
  const failures = (recorded ?? []).flatMap(({ filePath, fatal }) =>
    fatal ? `${nameOf(filePath)}:${fatal.line}: ${fatal.message}` : [],
  );
  const ending =
    failures.length > 0
      ? {
          where: 'The check fails until these files are mended, or listed under "ignore" in the config:',
          lines: failures,
        }
      : { where: 'Commit the new files. This command then fails only on new errors:', lines: [manager.run] };
  const prose = (text: string): string[] => wrap(printable(text), Math.min(width, PROSE_WIDTH));
  const blocks = [...additions, ending].flatMap((addition) =>
    addition ? [[...prose(addition.where), ...addition.lines.map((line) => `  ${printable(line)}`)]] : [],
  );
  process.stdout.write(
    `${[said.flatMap(prose), ...blocks].map((lines) => lines.map(inert).join('\n')).join('\n\n')}\n`,
  );
  return failures.length > 0 ? 2 : 0;
}

/** Writes a baseline with all of today's findings, and returns them. */
async function record(path: string, cwd: string): Promise<FileResult[]> {
  const options = { ...DEFAULTS, baseline: path, updateBaseline: true as const, cache: false };
  const revision = revisionOf(undefined, options, cwd);
  const collected = await collect(
    [],
    options,
    { job: jobOf(options, undefined, undefined), changes: undefined, revision },
    cwd,
  );
  await applyBaseline(new Baseline(path, 'update', revision.disk), collected, options, cwd);
  return collected.results;
}

/** `above` is a folder further up whose config must go on applying here. */
function configText(cwd: string, above: string | undefined, disk: Disk): string {
  const schema = firstOf(disk.foldersWith(cwd, 'node_modules'), (home) => {
    const path = join(home, 'node_modules', PACKAGE_NAME, 'schema.json');
    return statOf(path) && path;
  });
  const pathTo = (path: string): string => relativePath(cwd, path).replace(/^(?!\.\.)/, './');
  const config = {
    $schema: schema && pathTo(schema),
    extends: above && pathTo(join(above, CONFIG_NAME)),
    baseline: BASELINE_NAME,
  };
  return `${JSON.stringify(config, undefined, 2)}\n`;
}

const isDeclared = (cwd: string, disk: Disk): boolean =>
  disk
    .foldersWith(cwd, 'package.json')
    .some((home) =>
      ['dependencies', 'devDependencies'].some((field) =>
        fieldOf(disk.json(home, 'package.json'), field, PACKAGE_NAME),
      ),
    );
