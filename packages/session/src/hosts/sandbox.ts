const remedies = [
  'On Ubuntu 24.04, allow user namespaces: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0',
  "Or, where you trust the code under test, turn Chromium's sandbox off: --launch_arg=--no-sandbox",
];

/** Whether this output says that Chromium could not set up its sandbox. Some failures name only a source file. */
export function isSandboxFailure(output: string): boolean {
  return /SUID sandbox|No usable sandbox|Failed to move to new namespace|FATAL:\S*(sandbox|zygote|credentials\.cc)/.test(
    output,
  );
}

/** Advice for the user if the output shows a sandbox failure, or else nothing. */
export function sandboxAdvice(output: string): string[] {
  return isSandboxFailure(output) ? remedies : [];
}
