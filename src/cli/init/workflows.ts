import { relativePath } from '../../paths.ts';
import { shellWord } from '../terminal.ts';
import type { PackageManager } from './package-managers.ts';

export const CI_SERVICES = ['github', 'gitlab'] as const;

export type CiService = (typeof CI_SERVICES)[number];

const NODE_VERSION = 22;

/** What gets the package manager, on a machine that has Node, npm and the first Yarn. */
function setUpOf({ name, version, needsCorepack }: PackageManager): string[] {
  if (needsCorepack) return ['corepack enable'];
  if (name === 'pnpm') return [`npm install --global pnpm@${version}`];
  return name === 'bun' ? ['npm install --global bun'] : [];
}

/** A folder's name is the user's text, so it is quoted. `${{` would be evaluated by GitHub even then. */
const folderText = (root: string, folder: string): string =>
  JSON.stringify(relativePath(root, folder) || '.').replaceAll('${{', () => "${{ '${{' }}");

export function githubWorkflow(manager: PackageManager, root: string, cwd: string): string {
  const step = (command: string, folder = root): string =>
    `      - run: ${command}\n${folder === root ? '' : `        working-directory: ${folderText(root, folder)}\n`}`;
  const steps = [
    ...setUpOf(manager).map((command) => step(command)),
    step(manager.install, manager.home),
    step(`${manager.run} --format github`, cwd),
  ];
  return `name: hook-pitfalls
on: pull_request
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${NODE_VERSION}
${steps.join('')}`;
}

export function gitlabJob(manager: PackageManager, root: string, cwd: string): string {
  const goTo = (folder: string, from: string): string[] =>
    folder === from ? [] : [JSON.stringify(`cd ${shellWord(relativePath(from, folder))}`)];
  const script = [
    ...setUpOf(manager),
    ...goTo(manager.home, root),
    manager.install,
    ...goTo(cwd, manager.home),
    `${manager.run} --format gitlab --output "$CI_PROJECT_DIR/gl-code-quality-report.json"`,
  ];
  return `hook-pitfalls:
  image: node:${NODE_VERSION}
  script:
${script.map((command) => `    - ${command}\n`).join('')}  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
`;
}
