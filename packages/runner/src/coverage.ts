import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type SessionOptions, VSBrowser } from '@extest-ui/session';
import { isWithin, makeTemporaryFolder, runProcess } from '@extest-ui/setup';

type Folders = Pick<SessionOptions, 'project' | 'storage' | 'extensionsFolder'>;

interface V8Coverage {
  result: { url: string }[];
}

/** V8's coverage of the extension host, reported by c8. */
export class Coverage {
  readonly #folder = makeTemporaryFolder('coverage');

  /** What the editor needs in its environment. */
  get environment(): Record<string, string> {
    return { NODE_V8_COVERAGE: this.#folder };
  }

  /** Has the running extension host write down what it has so far. */
  async collect(): Promise<void> {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- this runs in the extension host
    await VSBrowser.instance.evaluate(() => (require('node:v8') as { takeCoverage(): void }).takeCoverage());
  }

  /** Runs c8's own command, so that the project's c8 config applies. */
  async report({ project, storage, extensionsFolder }: Folders): Promise<void> {
    await this.#keepOnly((file) => ![storage, extensionsFolder].some((folder) => isWithin(file, folder)));
    const args = [require.resolve('c8/bin/c8.js'), 'report', '--temp-directory', this.#folder, '--clean=false'];
    process.stdout.write(
      await runProcess({ name: 'The coverage report', command: process.execPath, args, cwd: project }),
    );
  }

  /** Other extensions may be installed inside the project, where c8 would take them for its code. */
  async #keepOnly(isWanted: (file: string) => boolean): Promise<void> {
    for (const name of await readdir(this.#folder)) {
      const file = path.join(this.#folder, name);
      // A process that was killed as it wrote leaves half a file.
      const data = await readFile(file, 'utf8')
        .then((text) => JSON.parse(text) as V8Coverage)
        .catch(() => ({ result: [] }));
      const result = data.result.filter(({ url }) => url.startsWith('file:') && isWanted(fileURLToPath(url)));
      await writeFile(file, JSON.stringify({ ...data, result }));
    }
  }
}
