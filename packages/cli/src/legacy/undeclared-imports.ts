import Module, { register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readIfFile } from '@extest-ui/setup';

type Resolve = (request: string, ...rest: unknown[]) => string;

/** The package that holds ExTester's page objects, under its present name and the one that it had before version 8. */
export const innerPackages: readonly string[] = ['@redhat-developer/page-objects', 'monaco-page-objects'];
const pageObjects = require.resolve('@extest-ui/page-objects');

/**
 * Maps a request to the module that we provide for it, if any: our page objects for ExTester's inner package, and our
 * own copy of Selenium, so that its classes are those of the running driver.
 */
function redirect(request: string): string | undefined {
  if (innerPackages.includes(request)) return pageObjects;
  return /^selenium-webdriver(\/|$)/.test(request) ? request : undefined;
}

const esmHook = `
let parentURL;
export const initialize = (data) => void (parentURL = data);
export function resolve(request, context, next) {
  if (${JSON.stringify(innerPackages)}.includes(request)) return next(${JSON.stringify(pathToFileURL(pageObjects).href)}, context);
  return next(request, /^selenium-webdriver(\\/|$)/.test(request) ? { ...context, parentURL } : context);
}`;

function mayBeEsm(project: string, patterns: readonly string[]): boolean {
  const manifest = path.join(project, 'package.json');
  return patterns.some((pattern) => /m[jt]s/.test(pattern)) || /"type"\s*:\s*"module"/.test(readIfFile(manifest));
}

let isInstalled = false;

/** Hooks module resolution for ExTester suites, which import ExTester's dependencies without declaring them. */
export function resolveUndeclaredImports(project: string, patterns: readonly string[]): void {
  if (isInstalled) return;
  isInstalled = true;
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest): string => {
    const target = redirect(request);
    return target ? resolve.call(loader, target, module, false) : resolve.call(loader, request, parent, ...rest);
  };
  // A hook for `import` costs a thread, so it is only for projects that need it.
  if (mayBeEsm(project, patterns))
    register(`data:text/javascript,${encodeURIComponent(esmHook)}`, { data: pathToFileURL(__filename).href });
}
