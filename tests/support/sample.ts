import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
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

/** A copy of a sample that finds its packages in the checkout. */
export function copySample(name: string) {
  const project = makeFolder({}, 'my sample');
  const filter = (file: string) => !/[\\/](out|node_modules|baselines|storybook-static)$/.test(file);
  cpSync(path.join(root, 'samples', name), project, { recursive: true, filter });
  symlinkSync(path.join(root, 'node_modules'), path.join(project, '..', 'node_modules'), 'junction');
  return project;
}
