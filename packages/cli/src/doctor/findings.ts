import { messageOf } from '@extest-ui/setup';

export interface Finding {
  name: string;
  state: 'ok' | 'note' | 'problem';
  detail: string;
}

export interface Section {
  title: string;
  findings: Finding[];
}

/** Returns what it found, or throws an error that says what is wrong and how to fix it. A note does not stop a run. */
export type Check = () => Found | Promise<Found>;
type Found = string | { note: string } | undefined;

const labels: Record<Finding['state'], string> = { ok: 'ok', note: 'note', problem: 'PROBLEM' };

async function findingOf(name: string, check: Check): Promise<Finding | undefined> {
  try {
    const found = await check();
    if (found === undefined) return undefined;
    return typeof found === 'string'
      ? { name, state: 'ok', detail: found }
      : { name, state: 'note', detail: found.note };
  } catch (error) {
    return { name, state: 'problem', detail: messageOf(error) };
  }
}

/** Runs the checks in order and prints each. One that gives `undefined` does not apply, and is left out. */
export async function runSection(title: string, checks: Record<string, Check>): Promise<Section> {
  console.log(title);
  const findings: Finding[] = [];
  for (const [name, check] of Object.entries(checks)) {
    const finding = await findingOf(name, check);
    if (!finding) continue;
    findings.push(finding);
    console.log(
      `  ${labels[finding.state].padEnd(9)}${name}: ${finding.detail.replaceAll('\n', `\n${' '.repeat(9)}`)}`,
    );
  }
  return { title, findings };
}

export function isHealthy({ findings }: Section): boolean {
  return findings.every(({ state }) => state !== 'problem');
}
