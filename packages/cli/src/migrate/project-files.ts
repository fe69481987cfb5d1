import { existsSync } from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isWithin, messageOf, readIfFile, readUserText, storageMarker, warn } from '@extest-ui/setup';
import { globSync, type Path } from 'glob';
import ignore from 'ignore';

export interface ProjectFile {
  /** Relative to the project, with forward slashes. */
  name: string;
  text: string;
}

const code = '**/*.{?(c|m)js,?(c|m)ts,jsx,tsx}';
const settings = ['**/{package,*extester*}.json', '**/*.{yml,yaml,sh,ps1,cmd,bat,patch}', '**/{Jenkinsfile,Makefile}'];
/** Output, downloads and lockfiles, for a project whose `.gitignore` does not name them. */
const generated =
  /^(node_modules|out|dist|coverage|test-resources|VSCode-.*|.*\.app|pnpm-lock\.yaml|\.(git|vscode-test.*|pnp\..*)|.*\.min\.js)$/;

export function isCode({ name }: ProjectFile): boolean {
  return /\.[cm]?[jt]sx?$/.test(name);
}

function gitIgnoreIn(folder: string): ((entry: Path) => boolean)[] {
  const file = path.join(folder, '.gitignore');
  if (!existsSync(file)) return [];
  const rules = ignore().add(readIfFile(file));
  return [
    (entry): boolean => {
      const name = path.relative(folder, entry.fullpath());
      return name !== '' && rules.ignores(entry.isDirectory() ? `${name}/` : name);
    },
  ];
}

/**
 * Reads the project's hand-written sources, scripts and settings. An unreadable file is skipped with a warning.
 * @param root the highest folder whose `.gitignore` applies
 */
export function readProjectFiles(project: string, root: string): ProjectFile[] {
  const gitIgnores = ancestorsOf(project)
    .filter((folder) => isWithin(folder, root))
    .flatMap(gitIgnoreIn);
  const ignored = (entry: Path): boolean =>
    entry.relative() !== '' &&
    (generated.test(entry.name) ||
      /^\.yarn\/(?!patches)/.test(entry.relativePosix()) ||
      gitIgnores.some((matches) => matches(entry)));
  const childrenIgnored = (entry: Path): boolean =>
    ignored(entry) || existsSync(path.join(entry.fullpath(), storageMarker));
  const options = { cwd: project, dot: true, nodir: true, posix: true, ignore: { ignored, childrenIgnored } };
  return globSync([code, ...settings], options)
    .sort()
    .flatMap((name) => {
      try {
        return [{ name, text: readUserText(path.join(project, name), 'file').replace(/\r\n?/g, '\n') }];
      } catch (error) {
        warn(`${name} was not checked. ${messageOf(error)}`);
        return [];
      }
    });
}
