import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { readUserObject, say, SetupError, warn } from '@extest-ui/setup';
import { aliasEdits, aliasFor, type Edit, editedManifests } from '../migrate/alias';
import { type Difference, findDifferences, importsPackage } from '../migrate/differences';
import { innerTypes, missingInnerTypes } from '../migrate/inner-types';
import { installWith } from '../migrate/install';
import { readProjectFiles } from '../migrate/project-files';
import { dependenciesOf, extesterName, installedManifest, isThisPackage, ownName } from '../project/dependencies';
import { packageManagerOf, warnOfPlugAndPlay } from '../project/package-manager';

export interface MigrateRequest {
  project: string;
  /** The version of this package. */
  version: string;
  /** The command's arguments: at most one, a version, tarball or URL to install instead of `version`. */
  args: readonly string[];
}

function report(differences: readonly Difference[]): void {
  say(differences.length > 0 ? 'Known to differ from ExTester:' : 'Nothing was found that is known to differ.');
  for (const line of new Set(differences.map(({ file, line, message }) => `${file}:${line}: ${message}`)))
    console.log(line);
}

function describe({ file, keys, value }: Edit, project: string): string {
  const place = path.relative(project, file);
  const key = keys.join(' > ');
  return value === undefined ? `Removed ${key} from ${place}` : `Set ${key} to "${value}" in ${place}`;
}

function isOtherInstalled(project: string): boolean {
  return (installedManifest(project, extesterName)?.name ?? ownName) !== ownName;
}

/** Lists what is known to differ in an ExTester suite, and installs this package under ExTester's name. */
export async function migrate({ project, version, args }: MigrateRequest): Promise<void> {
  const [source, stray] = args;
  if (stray) throw new SetupError(`migrate takes one source, but was also given "${stray}".`);
  const file = path.join(project, 'package.json');
  const dependencies = dependenciesOf(readUserObject(file, 'manifest'));
  const listed = dependencies.filter(({ name }) => name === extesterName);
  if (listed.length === 0) {
    throw new SetupError(`${file} does not depend on ${extesterName}.`, [
      'Run this in the folder of the package that does. For a first test, there is "extest init".',
    ]);
  }
  const beside = dependencies.find(({ name }) => name === ownName);
  const isAliased = listed.every((dependency) => isThisPackage(project, dependency));
  const alias = source || !isAliased ? aliasFor(source ?? beside?.range ?? `^${version}`, project) : undefined;
  const manager = packageManagerOf(project);
  const files = readProjectFiles(project, manager.root);
  const needsAlias = alias !== undefined && listed.some(({ range }) => range !== alias);
  const edits = needsAlias ? aliasEdits(project, manager, listed, alias) : [];
  // A second copy under our own name is removed. Only the copy that runs the tests is connected to the editor, and
  // either copy could end up providing the `extest` command.
  const importer = beside && files.find((each) => importsPackage(each, ownName));
  if (beside && !importer) edits.push({ file, keys: [beside.section, ownName], value: undefined });
  const manifests = editedManifests(edits);

  // Reported before the install, because a patch to ExTester's files may make the install fail.
  report(findDifferences(files, new Set(dependencies.map(({ name }) => name))));
  if (importer)
    warn(
      `${importer.name} imports ${ownName}. Import ${extesterName} everywhere and run this again: two copies cannot share an editor.`,
    );
  if (edits.length > 0 || isOtherInstalled(project)) await installWith(manager, manifests);
  else say(`${extesterName} already stands for ${ownName} in package.json`);
  for (const edit of edits) say(describe(edit, project));
  for (const declarations of missingInnerTypes(project, files)) {
    writeFileSync(declarations, innerTypes, { flag: 'wx' });
    say(`Created ${path.relative(project, declarations)}`);
  }
  warnOfPlugAndPlay(manager);

  if (isOtherInstalled(project)) {
    throw new SetupError(`What ${manager.name} has installed as ${extesterName} is not ${ownName}.`, [
      `Check the source that package.json names, remove any override or resolution of ${extesterName}, and run this again.`,
    ]);
  }
}
