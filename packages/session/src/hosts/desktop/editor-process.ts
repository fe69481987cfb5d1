import { type ProcessOptions, say, Subprocess } from '@extest-ui/setup';
import type { LaunchRequest } from '../host';
import { isSandboxFailure } from '../sandbox';

const startTimeout = 120_000;
const sandboxOff = '--no-sandbox';

/** Remembered, so that a restart does not try Chromium's sandbox again. */
let sandboxHasFailed = false;

export interface EditorProcess {
  process: Subprocess;
  /** The host and port of its debugging port. */
  address: string;
}

/**
 * Starts the editor with Chromium's sandbox, and again without it if the sandbox fails. Ubuntu 24.04 and most
 * containers deny the sandbox to a downloaded program, and trying is the only reliable test.
 */
export async function startEditorProcess(
  options: ProcessOptions,
  { adopt, atEnd }: Pick<LaunchRequest, 'adopt' | 'atEnd'>,
): Promise<EditorProcess> {
  const args = sandboxHasFailed ? [sandboxOff, ...options.args] : options.args;
  const running = new Subprocess({ ...options, args });
  // The exit of an adopted process fails the whole launch, which would rule out the retry. So adopt it once it is up.
  atEnd(() => void running.stop(0));
  try {
    const address = await running.waitForOutput(/DevTools listening on ws:\/\/([\d.]+:\d+)\//, startTimeout);
    return { process: adopt(running), address };
  } catch (error) {
    await running.stop(0);
    if (process.platform !== 'linux' || args.includes(sandboxOff) || !isSandboxFailure(running.output)) throw error;
  }
  say("This system does not let the editor set up Chromium's sandbox, so it runs without one.");
  sandboxHasFailed = true;
  return startEditorProcess(options, { adopt, atEnd });
}
