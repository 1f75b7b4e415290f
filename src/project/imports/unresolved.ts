import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_SPECIFIER } from '../../libraries/conventions.ts';
import { fieldOf, statOf, type Disk } from '../disk.ts';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const ASSET = /\.(?:json|css|s[ac]ss|less|svg|png|jpe?g|gif|webp|mdx?|graphql|gql|wasm|glsl|vue|ya?ml)$|[?:]/;

/** Whether an import that could not be resolved seems to be of the project's own code, and not of a package. */
export function seemsOwnCode(disk: Disk, folder: string, specifier: string): boolean {
  if (ASSET.test(specifier) || isBuiltin(specifier)) return false;
  if (!PACKAGE_SPECIFIER.test(specifier)) return true;
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
  const homes = disk.foldersWith(folder, 'package.json');
  const isPackage = homes.some(
    (home) =>
      DEPENDENCY_FIELDS.some((field) => fieldOf(disk.json(home, 'package.json'), field, name)) ||
      statOf(join(home, 'node_modules', name)),
  );
  // An undeclared name is an alias if the project has a folder for it.
  const stem = name.replace(/^@|\/.*/g, '');
  return !isPackage && homes.some((home) => [home, join(home, 'src')].some((place) => disk.namesIn(place).has(stem)));
}
