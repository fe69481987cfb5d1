import { existsSync } from 'node:fs';
import path from 'node:path';
import { isPlainObject, readUserObject, warn, workspaceRootOf } from '@extest-ui/setup';

const managers = {
  bun: { lockfiles: ['bun.lock', 'bun.lockb'], add: 'bun add --dev', exec: 'bun run' },
  pnpm: { lockfiles: ['pnpm-lock.yaml'], add: 'pnpm add --save-dev', exec: 'pnpm exec' },
  yarn: { lockfiles: ['yarn.lock'], add: 'yarn add --dev', exec: 'yarn run' },
  npm: { lockfiles: ['npm-shrinkwrap.json', 'package-lock.json'], add: 'npm install --save-dev', exec: 'npx' },
};

type Name = keyof typeof managers;

export interface PackageManager {
  name: Name;
  /** The command that adds a development dependency. */
  add: string;
  /** The command that runs a dependency's executable. */
  exec: string;
  /** The folder to install in: the root of a monorepo, or else the project. */
  root: string;
  lockfile: string | undefined;
}

const names = Object.keys(managers) as Name[];

function lockfileOf(name: Name, folder: string): string | undefined {
  return managers[name].lockfiles.map((file) => path.join(folder, file)).find(existsSync);
}

/** @param text such as `pnpm@10.1.0`, or the user agent `pnpm/10.1.0 ...` */
function nameIn(text: unknown): Name | undefined {
  return names.find((name) => typeof text === 'string' && text.split(/[@/]/)[0] === name);
}

function declaredIn(folder: string): Name | undefined {
  const file = path.join(folder, 'package.json');
  const { packageManager, devEngines } = existsSync(file) ? readUserObject(file, 'manifest') : ({} as never);
  const engine = isPlainObject(devEngines) ? devEngines.packageManager : undefined;
  return nameIn(packageManager) ?? nameIn(isPlainObject(engine) ? engine.name : undefined);
}

/**
 * Detects the package manager from the manifest, or else the lockfile, or else the one that has started this process.
 */
export function packageManagerOf(project: string, env: NodeJS.ProcessEnv = process.env): PackageManager {
  const lockedIn = (folder: string): Name[] => names.filter((name) => lockfileOf(name, folder));
  // A project with its own lockfile is not part of a monorepo, even if it is inside one's folder.
  const root = lockedIn(project).length > 0 ? project : workspaceRootOf(project);
  const locked = lockedIn(root);
  const running = nameIn(env.npm_config_user_agent);
  const name =
    declaredIn(root) ??
    // Some projects have the lockfiles of two package managers.
    locked.find((each) => each === running) ??
    locked[0] ??
    running ??
    'npm';
  return { name, add: managers[name].add, exec: managers[name].exec, root, lockfile: lockfileOf(name, root) };
}

/**
 * Warns of Yarn's Plug'n'Play, which keeps our files in a zip archive where the editor's processes cannot read them.
 */
export function warnOfPlugAndPlay({ root }: PackageManager): void {
  if (existsSync(path.join(root, '.pnp.cjs')))
    warn(
      `Tests cannot run under Yarn's Plug'n'Play. Add "nodeLinker: node-modules" to .yarnrc.yml, and run "yarn install".`,
    );
}
