import { innerPackages } from '../legacy/undeclared-imports';
import { extesterName } from '../project/dependencies';
import { isCode, type ProjectFile } from './project-files';
import { rules } from './rules';

export interface Difference {
  file: string;
  line: number;
  message: string;
}

const suitePackages = [extesterName, ...innerPackages, '@redhat-developer/locators', 'selenium-webdriver'];
const patchName =
  /(vscode-extension-tester|redhat-developer(\+|__|-)(page-objects|locators)|monaco-page-objects)[^/]*\.patch$/;

/** Whether a file names that package, or a file in it, in quotes. */
export function importsPackage(file: ProjectFile, name: string): boolean {
  return isCode(file) && new RegExp(`['"]${name}['"/]`).test(file.text);
}

function differencesIn(file: ProjectFile, declared: ReadonlySet<string>): Difference[] {
  if (file.name.endsWith('.patch')) {
    const message = "A patch to ExTester's files cannot be applied here, and may fail the install. Remove it.";
    return patchName.test(file.name) ? [{ file: file.name, line: 1, message }] : [];
  }
  const isSuite = suitePackages.some((name) => importsPackage(file, name));
  // Comments are blanked rather than removed, to keep the line numbers.
  const text = file.text.replace(isCode(file) ? /^[ \t]*(\/\/|\/\*(?!.*\*\/.*\S)|\* ).*/gm : /^[ \t]*#.*/gm, '');
  return rules
    .filter(({ scope, onlyWith }) => (isSuite || scope === 'project') && (onlyWith?.test(text) ?? true))
    .flatMap(({ pattern, explain }) =>
      [...text.matchAll(pattern)].flatMap((match) => {
        const message = explain(match.slice(1), { declared });
        return message ? [{ file: file.name, line: text.slice(0, match.index).split('\n').length, message }] : [];
      }),
    )
    .sort((first, second) => first.line - second.line);
}

/** @param declared the packages that the project depends on */
export function findDifferences(files: readonly ProjectFile[], declared: ReadonlySet<string>): Difference[] {
  return files.flatMap((file) => differencesIn(file, declared));
}
