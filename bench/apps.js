import fs from 'node:fs';
import { join, resolve } from 'node:path';

/** Opens each file of each app in which one of the rules may find something. `sources` are the project's modules. */
export function* filesToCheck(sources, appsFolder, candidates) {
  const { RULES, Project, ruleFilterFor, isSourceName, readSource, unlessFileError } = sources;
  for (const app of fs.readdirSync(appsFolder).filter((name) => fs.statSync(join(appsFolder, name)).isDirectory())) {
    const project = new Project({ rules: RULES });
    for (const name of fs.readdirSync(join(appsFolder, app), { recursive: true }).filter(isSourceName)) {
      const path = resolve(appsFolder, app, name);
      const opened = unlessFileError(() => {
        const text = readSource(path)?.text ?? '';
        const rules = candidates.filter(ruleFilterFor(path, text, {}, project));
        return rules.length > 0 && { file: project.open(path, text).file, rules, name: `${app}/${name}` };
      });
      if (opened) yield opened;
      project.trim();
    }
  }
}
