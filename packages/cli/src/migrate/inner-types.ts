// Our entry point declares the types of ExTester's inner packages. A TypeScript project that imports only those
// packages needs a declaration file that imports the entry point.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '@extest-ui/setup';
import { innerPackages } from '../legacy/undeclared-imports';
import { extesterName } from '../project/dependencies';
import { importsPackage } from './differences';
import type { ProjectFile } from './project-files';

export const innerTypes = `// Declares the packages that came along with ExTester.\nimport '${extesterName}';\n`;

/** The declaration files that are missing: one for each TypeScript project, beside a source that needs it. */
export function missingInnerTypes(project: string, files: readonly ProjectFile[]): string[] {
  const folderOf = ({ name }: ProjectFile): string => path.dirname(path.join(project, name));
  const programOf = (file: ProjectFile): string | undefined =>
    ancestorsOf(folderOf(file)).find((folder) => existsSync(path.join(folder, 'tsconfig.json')));
  const sources = files.filter(({ name }) => /\.[cm]?tsx?$/.test(name));
  const entryPoint = new RegExp(`(from|import)\\s*['"]${extesterName}['"]`);
  const served = new Set(sources.filter(({ text }) => entryPoint.test(text)).map(programOf));
  const missing: string[] = [];
  for (const file of sources.filter((source) => innerPackages.some((name) => importsPackage(source, name)))) {
    if (!served.has(programOf(file))) missing.push(path.join(folderOf(file), 'page-objects.extest.d.ts'));
    served.add(programOf(file));
  }
  return missing.filter((file) => !existsSync(file));
}
