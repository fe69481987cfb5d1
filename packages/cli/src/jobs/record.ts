// `extest record`.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type Dialect, Recorder } from '@extest-ui/page-objects/capture';
import { logEvent } from '@extest-ui/runner';
import type { Session } from '@extest-ui/session';
import { codeOf, readIfFile, readManifest, runEnding, say, SetupError } from '@extest-ui/setup';
import { ExtensionState } from '../live/extension-state';
import type { GivenOptions } from '../options/given';
import { projectOf, resolveOptions } from '../options/options';
import { installedName, ownName } from '../project/dependencies';
import { testLayoutOf } from '../project/test-layout';
import { open } from './from-source';

/** `a.test.ts`, `a-2.test.ts`, and so on. */
function numbered(file: string, number: number): string {
  return number === 1 ? file : path.join(path.dirname(file), path.basename(file).replace(/^\.?[^.]*/, `$&-${number}`));
}

/** The test file, which is rewritten as the recording grows. If someone else edits it, a new file is started. */
class RecordingFile {
  path: string | undefined;
  #text: string | undefined;

  constructor(private readonly wanted: string) {}

  write(text: string): void {
    if (text === this.#text) return;
    if (this.path && readIfFile(this.path) === this.#text) writeFileSync(this.path, text);
    else {
      const edited = this.path;
      this.path = this.#create(text);
      if (edited) say(`${edited} has been changed by somebody else, so the recording goes on in ${this.path}.`);
    }
    this.#text = text;
  }

  #create(text: string): string {
    mkdirSync(path.dirname(this.wanted), { recursive: true });
    for (let number = 1; ; number++) {
      try {
        writeFileSync(numbered(this.wanted, number), text, { flag: 'wx' });
        return numbered(this.wanted, number);
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
    }
  }
}

function chooseFile(project: string, named: string | undefined): { file: string; dialect: Dialect } {
  const manifest: ReturnType<typeof readManifest> & { type?: string } = readManifest(project);
  const { folder, suffix } = testLayoutOf(project, manifest);
  const file = named ? path.resolve(named) : path.join(project, folder, `recorded.${suffix}`);
  if (!/\.[cm]?[jt]s$/.test(file))
    throw new SetupError(`record writes a .ts or a .js file, which "${named}" is not.`, [
      'To open a folder or a file in the editor, use -r.',
    ]);
  if (named && existsSync(file)) throw new SetupError(`${file} exists already, and record never overwrites a file.`);
  const isEsm = file.endsWith('.mjs') || (file.endsWith('.js') && manifest.type === 'module');
  const syntax = file.endsWith('ts') ? 'typescript' : isEsm ? 'esm' : 'commonjs';
  const packageName = installedName(project, manifest) ?? ownName;
  return { file, dialect: { packageName, syntax } };
}

async function untilStopped(session: Session, recorder: Recorder, save: () => void): Promise<void> {
  try {
    while (!recorder.isStopped && !runEnding.aborted) {
      await recorder.poll();
      save();
    }
  } catch (error) {
    // Closing the window ends the recording, and is not an error.
    const windows = await session.window.engineDriver.getAllWindowHandles().catch(() => []);
    if (windows.length > 0 && !runEnding.aborted) throw error;
  }
}

export async function record([named, another]: readonly string[], given: GivenOptions): Promise<void> {
  if (another) throw new SetupError(`record takes one file, but was also given "${another}".`);
  const { file, dialect } = chooseFile(projectOf(given), named);
  const output = new RecordingFile(file);
  const title = path.basename(file).replace(/(\.(test|spec|ui))?\.\w+$/, '');
  const options = resolveOptions(given);
  const { eventsFile } = options;
  const recorder = new Recorder(dialect, say);
  const save = (): void => {
    if (recorder.script.lines.length > 0) output.write(recorder.script.render(title));
  };
  let hasFinished = false;
  const finish = (): void => {
    if (hasFinished) return;
    hasFinished = true;
    recorder.finish();
    save();
    if (!output.path) return say('Nothing has been recorded, so no file was written.');
    logEvent(eventsFile, { type: 'recorded', file: output.path });
    say(`The test is in ${path.relative('.', output.path)}.`);
    if (recorder.script.hasGaps)
      say('It lacks the steps that are marked "Not recorded". Write those before you rely on it.');
    if (!recorder.script.hasAssertion) say('It asserts nothing yet, so it shows only that its steps can be taken.');
  };
  await new ExtensionState(options).build({ mayBuild: !given.fromSource });
  await open(given, async (session) => {
    runEnding.addEventListener('abort', finish);
    await recorder.poll();
    say(
      'Recording. "Assert", at the bottom of the window, adds a check on the thing that you click next, and "Locate" shows its expression.',
    );
    say('To end, click "Stop", close the window, or press Ctrl-C.');
    await untilStopped(session, recorder, save).finally(finish);
  });
}
