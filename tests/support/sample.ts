import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { makeFolder, root } from './files';

export function edit(file: string, from: string, to: string) {
  const text = readFileSync(file, 'utf8');
  if (!text.includes(from)) throw new Error(`${file} does not contain ${from}`);
  writeFileSync(file, text.replaceAll(from, to));
}

/** A copy of the hello-world sample outside the checkout, which knows our package by that name. */
export function copyHelloWorld(packageName: string) {
  const project = makeFolder({}, 'mon répertoire');
  cpSync(path.join(root, 'samples', 'hello-world'), project, {
    recursive: true,
    filter: (file) => !/[\\/](out|node_modules)$/.test(file),
  });
  const test = path.join(project, 'src', 'ui-test', 'hello-world.test.ts');
  edit(test, "'extest-ui'", `'${packageName}'`);
  edit(path.join(project, 'package.json'), '"extest-ui"', `"${packageName}"`);
  return { project, test };
}
