export const sandboxRemedies = [
  'On Ubuntu 24.04, allow user namespaces: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0',
  "Or, where you trust the code under test, turn Chromium's sandbox off: --launch_arg=--no-sandbox",
];

/** What to try if this output says that Chromium could not set up its sandbox. */
export function sandboxAdvice(output: string): string[] {
  return /SUID sandbox|No usable sandbox|Failed to move to new namespace/.test(output) ? sandboxRemedies : [];
}
