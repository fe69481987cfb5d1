import { readFileSync, writeFileSync } from 'node:fs';
import { runProcess, withProgress } from '@extest-ui/setup';
import type { PackageManager } from '../project/package-manager';

/**
 * The arguments and variables undo two defaults: in CI the lockfile is frozen, and under `NODE_ENV=production`
 * development dependencies are left out.
 */
const installArguments = {
  npm: ['install', '--include=dev', '--no-audit', '--no-fund'],
  pnpm: ['install', '--no-frozen-lockfile'],
  yarn: ['install'],
  bun: ['install'],
};
const installVariables = { NODE_ENV: undefined, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' };

const remedies: readonly (readonly [failure: RegExp, remedy: string])[] = [
  [
    /ERESOLVE[^]*peer\w* vscode-extension-tester@/,
    'Another package wants ExTester as a peer. Add "overrides": { "vscode-extension-tester": "$vscode-extension-tester" } to package.json.',
  ],
  [
    /ERR_PNPM_IGNORED_BUILDS/,
    'We need none of the scripts of esbuild, keytar and @vscode/vsce-sign. Refuse them in pnpm-workspace.yaml, under allowBuilds or ignoredBuiltDependencies.',
  ],
  [
    /The engine "node" is incompatible/,
    'Yarn 1 takes the newest release of each package, whatever Node.js it wants. Use a newer Node.js, or set YARN_IGNORE_ENGINES=true.',
  ],
];

function adviceOn(output: string): string[] {
  const advice = remedies.flatMap(([failure, remedy]) => (failure.test(output) ? [remedy] : []));
  return [...advice, 'package.json and the lockfile are as they were.'];
}

/**
 * Writes the manifests, and runs an install. If it fails or is interrupted, restores them and the lockfile.
 * @param manifests the new text of each file
 */
export async function installWith(manager: PackageManager, manifests: ReadonlyMap<string, string>): Promise<void> {
  const { name, root, lockfile } = manager;
  const files = [...manifests.keys(), ...(lockfile ? [lockfile] : [])];
  const before = files.map((file) => [file, readFileSync(file)] as const);
  const restore = (): void => before.forEach(([file, bytes]) => writeFileSync(file, bytes));
  // An exit listener covers both a failure and Ctrl-C, and runs only after the package manager has been stopped.
  process.on('exit', restore);
  for (const [file, text] of manifests) writeFileSync(file, text);
  await withProgress(`Installing with ${name}`, () =>
    runProcess({
      name: `${name} install`,
      command: name,
      args: installArguments[name],
      cwd: root,
      env: { ...process.env, ...installVariables },
      advise: adviceOn,
    }),
  );
  process.off('exit', restore);
}
