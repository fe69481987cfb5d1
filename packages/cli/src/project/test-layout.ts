// Chooses where a first test can go without breaking the project's own build and unit tests.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { isPlainObject, type Manifest, readUserObject } from '@extest-ui/setup';
import { dependenciesOf } from './dependencies';

export interface TestLayout {
  /** Relative to the project, with forward slashes. */
  folder: string;
  /** What follows the test's name, such as `test.ts`. */
  suffix: string;
  syntax: 'typescript' | 'esm' | 'commonjs';
}

/** The compiler options in `tsconfig.json` itself, without those of the files that it extends. */
function compilerOptionsOf(project: string): Record<string, unknown> | undefined {
  const file = path.join(project, 'tsconfig.json');
  if (!existsSync(file)) return undefined;
  const { compilerOptions } = readUserObject(file, 'TypeScript config');
  return isPlainObject(compilerOptions) ? compilerOptions : {};
}

/**
 * The folder in which a TypeScript test is safe to add, if any. A file outside `rootDir` fails the build. With no
 * `rootDir`, the compiler uses the sources' common folder, so a file outside that would move every output file,
 * including the extension's `main`.
 */
function sourceFolderOf(project: string): string | undefined {
  const options = compilerOptionsOf(project);
  if (!options) return undefined;
  const source = path.join(project, 'src');
  if (typeof options.rootDir !== 'string')
    return existsSync(source) && readdirSync(source).some((name) => /(?<!\.d)\.[cm]?tsx?$/.test(name))
      ? 'src'
      : undefined;
  const rootDir = path.posix.join(options.rootDir.replaceAll('\\', '/'), '.');
  if (/^(\.\.?\/?)+$/.test(rootDir)) return existsSync(source) ? 'src' : '.';
  return /^(\.\.|\/)|[:$]/.test(rootDir) ? undefined : rootDir;
}

export function testLayoutOf(project: string, manifest: Manifest & { type?: string }): TestLayout {
  const uses = (pattern: RegExp): boolean => dependenciesOf(manifest).some(({ name }) => pattern.test(name));
  // The global types of Jest and Jasmine would clash with Mocha's `describe` and `it`, so the test is JavaScript.
  const source = uses(/^@types\/(jest|jasmine)$/) ? undefined : sourceFolderOf(project);
  // Jest and Vitest would pick up any `*.test.*` file as one of their own tests.
  const kind = uses(/^(jest|vitest)$/) ? 'ui' : 'test';
  return source
    ? { folder: path.posix.join(source, 'ui-test'), suffix: `${kind}.ts`, syntax: 'typescript' }
    : { folder: 'ui-test', suffix: `${kind}.js`, syntax: manifest.type === 'module' ? 'esm' : 'commonjs' };
}
