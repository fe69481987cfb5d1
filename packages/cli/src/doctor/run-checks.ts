import type { VSCodeInstallation } from '@extest-ui/session';
import { isCommit, UnavailableError } from '@extest-ui/setup';
import type { Options } from '../options/options';
import { findEditor } from './editor-checks';
import { isHealthy, runSection, type Section } from './findings';
import { hostChecks } from './host-checks';
import { machineChecks } from './machine-checks';
import { manifestOf, projectChecks } from './project-checks';

export interface CheckResults {
  sections: Section[];
  /** Whether a run with these very options has all that it needs. */
  canRun: boolean;
  verdict: string;
}

/** Runs and prints all the checks that do not need to start an editor. */
export async function runChecks(options: Options): Promise<CheckResults> {
  const sections = [
    await runSection('This machine', machineChecks(options)),
    await runSection('This folder', projectChecks(options)),
  ];
  const hasBasics = sections.every(isHealthy);
  const hosts: VSCodeInstallation['host'][] = options.host === 'auto' ? ['desktop', 'web'] : [options.host];
  const mayFallBack = options.host === 'auto' && options.quality !== 'insider' && !isCommit(options.codeVersion);
  const ready: string[] = [];
  let chosenHost = hosts[0] as string;
  for (const host of hosts) {
    const editor = findEditor(host, options);
    const section = await runSection(`The ${host} host`, {
      'VS Code': async () => (await editor).description,
      ...hostChecks[host](options, editor),
    });
    sections.push(section);
    if (hasBasics && isHealthy(section)) ready.push(host);
    // A run falls back on the web host only if the desktop build cannot be downloaded, and for no other problem.
    if (mayFallBack && (await editor.catch((error: unknown) => error)) instanceof UnavailableError) chosenHost = 'web';
  }

  if (ready.includes(chosenHost)) {
    const where = manifestOf(options) ? '' : ', given an extension';
    return { sections, canRun: true, verdict: `Tests can run on: ${ready.join(', ')}${where}.` };
  }
  const suggestion = ready.length > 0 ? ` The web host lacks nothing: choose it with --host web.` : '';
  return { sections, canRun: false, verdict: `Tests cannot run until the problems above are fixed.${suggestion}` };
}
