import { UnavailableError } from '@extest-ui/setup';

export function notInstalled(version: string): UnavailableError {
  return new UnavailableError(
    `VS Code${version === 'latest' ? '' : ` ${version}`} is missing: it has not been set up on this machine.`,
    ['Run "extest get-vscode" or "extest setup-tests" first, or use "extest setup-and-run".'],
  );
}
