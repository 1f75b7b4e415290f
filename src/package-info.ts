import { fileURLToPath } from 'node:url';
import { name, version } from '../package.json';

export const PACKAGE_NAME: string = name;
export const PACKAGE_VERSION: string = version;
export const NAMESPACE = 'hook-pitfalls';

// Both `src` and `dist` are one level below the package's root.
export const rulePageUrl = (rule: string): URL => new URL(`../docs/rules/${rule}.md`, import.meta.url);
export const builtFile = (file: string): string => fileURLToPath(new URL(`../dist/${file}`, import.meta.url));
