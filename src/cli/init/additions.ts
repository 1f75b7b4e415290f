import { basename, join } from 'node:path';
import { firstOf } from '../../collections.ts';
import { NAMESPACE, PACKAGE_NAME } from '../../package-info.ts';
import { isUnderPath, relativePath } from '../../paths.ts';
import { Disk, fieldOf, foldersUpFrom } from '../../project/disk.ts';
import { shellWord } from '../terminal.ts';
import type { PackageManager } from './package-managers.ts';

/** Lines for a file of the user's, which `init` leaves as it is. */
export interface Addition {
  /** A sentence that says where they go. */
  where: string;
  lines: string[];
}

const FLAT_CONFIGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((ending) => `eslint.config.${ending}`);
const LEGACY_CONFIGS = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((ending) => `.eslintrc${ending}`);
const LEGACY_PRESET = `plugin:${NAMESPACE}/legacy-recommended`;

/** What to add to the ESLint config, the git hook and the formatter's list that the project has, unless it is there. */
export class Additions {
  constructor(
    private readonly cwd: string,
    private readonly root: string,
    private readonly disk: Disk,
  ) {}

  forESLint(): Addition | undefined {
    const config = this.nearest([...FLAT_CONFIGS, ...LEGACY_CONFIGS]);
    if (!config) {
      const own = fieldOf(this.disk.json(this.cwd, 'package.json'), 'eslintConfig');
      const where = 'Add this to "extends" in the "eslintConfig" of package.json:';
      return own && !JSON.stringify(own).includes(NAMESPACE) ? { where, lines: [`"${LEGACY_PRESET}"`] } : undefined;
    }
    const { name, shown, text } = config;
    if (text.includes(NAMESPACE)) return undefined;
    if (LEGACY_CONFIGS.includes(name)) {
      const line = /\.ya?ml$/.test(name) ? `- ${LEGACY_PRESET}` : `"${LEGACY_PRESET}",`;
      return { where: `Add this to "extends" in ${shown}:`, lines: [line] };
    }
    const isCommonJs = /\bmodule\.exports\b/.test(text);
    return {
      where: `Add the first line at the top of ${shown}, and the second to the list that it exports:`,
      lines: [
        isCommonJs ? `const hookPitfalls = require('${PACKAGE_NAME}');` : `import hookPitfalls from '${PACKAGE_NAME}';`,
        'hookPitfalls.configs.recommended,',
      ],
    };
  }

  /** Hooks run at the top of the repository. */
  forGitHook({ run }: PackageManager): Addition | undefined {
    const hook = this.nearest([
      '.husky/pre-commit',
      'lefthook.yml',
      '.lefthook.yml',
      '.pre-commit-config.yaml',
      '.git/hooks/pre-commit',
    ]);
    if (!hook || hook.text.includes(NAMESPACE)) return undefined;
    const { name, shown } = hook;
    const check = `${run} --staged`;
    const command = this.cwd === this.root ? check : `(cd ${shellWord(relativePath(this.root, this.cwd))} && ${check})`;
    if (name.includes('lefthook'))
      return {
        where: `Add this to the "commands" of "pre-commit" in ${shown}:`,
        lines: [`${NAMESPACE}:`, `  run: ${JSON.stringify(command)}`],
      };
    if (!name.endsWith('.yaml')) return { where: `Add this line to ${shown}:`, lines: [command] };
    return {
      where: `Add this to "repos" in ${shown}:`,
      lines: [
        '- repo: local',
        '  hooks:',
        `    - id: ${NAMESPACE}`,
        `      name: ${NAMESPACE}`,
        `      entry: ${JSON.stringify(command === check ? check : `sh -c ${shellWord(command)}`)}`,
        '      pass_filenames: false',
        '      language: system',
      ],
    };
  }

  /** The baseline's layout lets two branches merge, and a formatter would undo it. */
  forPrettier(baseline: string): Addition | undefined {
    const list = this.nearest(['.prettierignore']);
    const hasPrettier = list ?? fieldOf(this.disk.json(this.cwd, 'package.json'), 'devDependencies', 'prettier');
    const name = basename(baseline);
    return hasPrettier && !list?.text.includes(name)
      ? { where: `Add this line to ${list?.shown ?? '.prettierignore'}:`, lines: [name] }
      : undefined;
  }

  private nearest(names: string[]): { name: string; shown: string; text: string } | undefined {
    const folders = foldersUpFrom(this.cwd).filter((folder) => isUnderPath(folder, this.root));
    return firstOf(folders, (folder) =>
      firstOf(names, (name) => {
        const text = this.disk.text(folder, name);
        return text === undefined ? undefined : { name, shown: relativePath(this.cwd, join(folder, name)), text };
      }),
    );
  }
}
