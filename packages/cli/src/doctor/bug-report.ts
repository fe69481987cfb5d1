// Writes the file for a bug report, which is the only file that `doctor --launch` leaves behind.
import { existsSync, mkdtempSync } from 'node:fs';
import { release, tmpdir } from 'node:os';
import path from 'node:path';
import { hasDisplay, Storage } from '@extest-ui/session';
import { holdsFormat, messageOf, SetupError, writeAtomically } from '@extest-ui/setup';
import type { Options } from '../options/options';
import type { CheckResults } from './run-checks';
import { redactor } from './redaction';
import type { TrialLaunch } from './trial-launch';

const format = 'extest-ui doctor';
const fileName = 'extest-doctor.json';

export interface BugReportInput {
  options: Options;
  /** The version of extest-ui. */
  version: string;
  checkResults: CheckResults;
  launch: TrialLaunch;
  passed: boolean;
}

/** Builds the report. Options are copied one by one, so that an option that is added later cannot leak a secret. */
function contentOf({ options, version, checkResults, launch, passed }: BugReportInput): object {
  const { host, codeVersion, quality, codePath, display, windowSize, launchArgs, settings, grid, context } = options;
  const launchValues = Object.fromEntries(
    launchArgs.map((arg, index) => [`${index}.${arg.split('=')[0]}`, arg.replace(/^-[^=]*=?/, '')]),
  );
  const redact = redactor(process.env, { settings, launchValues, grid });
  const withoutSecrets = <T extends { detail: string }>(row: T): T => ({ ...row, detail: redact(row.detail) });
  return {
    format,
    version: 1,
    passed,
    createdAt: new Date().toISOString(),
    extest: version,
    machine: {
      platform: process.platform,
      release: release(),
      arch: process.arch,
      node: process.version,
      isRoot: process.getuid?.() === 0,
      hasDisplay: hasDisplay(),
    },
    options: {
      host,
      codeVersion,
      quality,
      codePath: codePath && redact(codePath),
      display,
      windowSize,
      offline: context.http.network.offline,
      hasProxy: Boolean(context.http.network.httpsProxy),
      hasGrid: Boolean(grid),
      launchArgs: launchArgs.map((arg) => redact(/^--?[\w-]+/.exec(arg)?.[0] ?? '<hidden>')),
      settings: Object.keys(settings).map(redact),
    },
    editor: launch.editor,
    checks: checkResults.sections.map(({ title, findings }) => ({ title, findings: findings.map(withoutSecrets) })),
    trials: launch.trials.map(withoutSecrets),
    logs: Object.fromEntries(Object.entries(launch.logs).map(([name, text]) => [name, redact(text).split(/\r?\n/)])),
  };
}

function inStorage({ options, checkResults }: BugReportInput): string {
  const findings = checkResults.sections.flatMap(({ findings }) => findings);
  if (findings.some(({ name, state }) => name === 'Storage' && state === 'problem'))
    throw new Error('The storage folder cannot be used.');
  const storage = Storage.of(options);
  storage.create();
  return storage.pathOf(fileName);
}

/** Writes the report, and resolves to its path. If the storage folder is what is broken, it tries other folders. */
export async function writeBugReport(input: BugReportInput): Promise<string> {
  const text = `${JSON.stringify(contentOf(input), undefined, 2)}\n`;
  const places = [
    (): string => inStorage(input),
    (): string => path.join(mkdtempSync(path.join(tmpdir(), 'extest-doctor-')), fileName),
    (): string => path.resolve(fileName),
  ];
  const failures: string[] = [];
  for (const place of places) {
    try {
      const file = place();
      if (existsSync(file) && !holdsFormat(file, format)) throw new Error(`${file} is not from the doctor.`);
      await writeAtomically(file, text);
      return file;
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  throw new SetupError('The file for a bug report cannot be written anywhere.', failures);
}
