import { readManifest, runProcess, SetupError, withProgress } from '@extest-ui/setup';
import { packageManagerOf } from './package-manager';

/** Whether the test files that these patterns match may be a compiler's output. */
export function areCompiled(patterns: readonly string[]): boolean {
  return !patterns.some((pattern) => /[.,{][cm]?ts\}?$/.test(pattern));
}

/** Runs scripts of the project's `package.json` with its own package manager. */
export async function runBuildScripts(project: string, names: readonly string[] = []): Promise<void> {
  for (const name of names) {
    if (!Object.hasOwn(readManifest(project).scripts ?? {}, name))
      throw new SetupError(`--build_script: the package.json in ${project} has no script "${name}".`);
    const script = { name: `The script "${name}"`, command: packageManagerOf(project).name, args: ['run', name] };
    await withProgress('Building', () => runProcess({ ...script, cwd: project }));
  }
}
