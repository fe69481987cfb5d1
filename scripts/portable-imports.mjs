// Makes the imports in the compiler's output work wherever a package manager puts this package.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'glob';
import { root } from './tools.mjs';

/** The file that an import of a workspace leads to: one of the entry points that it declares, or a path in it. */
function fileOf(workspace, subpath) {
  const folder = path.join(root, 'packages', workspace);
  const { main, exports = {} } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return path.join(folder, exports[`.${subpath}`] ?? (subpath || main));
}

/**
 * The workspaces import each other by name, and are not published. Yarn looks for such names in the registry even if
 * they are listed in `bundleDependencies`, so the compiled files name each other by path instead.
 */
function withRelativeWorkspaces(text, file) {
  return text.replace(/(?<=['"])@extest-ui\/([\w-]+)(\/[\w./-]+)?(?=['"])/g, (_, name, subpath = '') =>
    path.relative(path.dirname(file), fileOf(name, subpath)).replaceAll(path.sep, '/'),
  );
}

/**
 * Two copies of `@types/vscode` clash, so it is a peer dependency, and Yarn does not install those. In a project that
 * lacks it, the `vscode` API is untyped, and all else compiles.
 */
function withOptionalVSCodeTypes(text) {
  return text.replace(/(?<!@ts-ignore\n)^import .* from 'vscode';/gm, '// @ts-ignore\n$&');
}

/** Rewrites the files in place. One that has been rewritten already is not touched. */
export function makeImportsPortable() {
  for (const file of globSync('{.,packages/*}/out/**/*.{js,d.ts}', { cwd: root, absolute: true })) {
    const text = readFileSync(file, 'utf8');
    const portable = withRelativeWorkspaces(file.endsWith('.d.ts') ? withOptionalVSCodeTypes(text) : text, file);
    if (portable !== text) writeFileSync(file, portable);
  }
}
